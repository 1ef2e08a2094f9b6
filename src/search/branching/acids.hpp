#pragma once

#include "search/branching/heap_brancher.hpp"

namespace tutti {

/// Average conflict-index decision scores (Biere and Froehlich 2015). A variable met in analysis
/// moves halfway to the number of the conflict, so nothing ever needs to decay.
class Acids final : public HeapBrancher {
public:
    using HeapBrancher::HeapBrancher;

    void on_conflict(const Lesson& lesson) override {
        ++conflicts_;
        for (const Var var : lesson.met) heap_.set_score(var, (score(var) + conflicts_) / 2);
    }
    [[nodiscard]] Analyzer::ReasonSide reason_side(double /*sparsity*/) const override {
        return Analyzer::ReasonSide::none;
    }

private:
    double conflicts_ = 0;
};

}  // namespace tutti
