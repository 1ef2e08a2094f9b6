#pragma once

#include "search/branching/vsids.hpp"

namespace tutti {

/// VSIDS in which only the variables of the learnt clause gain, as in Chaff (named so by Liang,
/// Ganesh, Zulkoski, Zaman and Czarnecki 2015).
class ClauseVsids final : public Vsids {
public:
    using Vsids::Vsids;

    void on_conflict(const Lesson& lesson) override {
        for (const Lit lit : lesson.clause) bump(lit.var());
        decay(view_.options.decay);
    }
    [[nodiscard]] Analyzer::ReasonSide reason_side(double /*sparsity*/) const override {
        return Analyzer::ReasonSide::none;
    }
};

}  // namespace tutti
