#pragma once

#include "search/branching/heap_brancher.hpp"

namespace tutti {

/// The original VSIDS (Moskewicz, Madigan, Zhao, Zhang and Malik 2001). Each literal counts the
/// clauses that hold it, the best literal is decided with its sign, and all counters are halved
/// periodically. A variable's place in the heap is that of its better literal.
class Chaff final : public HeapBrancher {
public:
    using HeapBrancher::HeapBrancher;

    void grow(std::uint32_t variables) override {
        const KeyRange<Var> fresh(heap_.variables(), variables);
        const bool first_time = heap_.variables() == 0;
        heap_.grow(variables);
        counters_.grow(variables);
        for (const Var var : fresh)
            for (double& counter : counters_[var])
                counter = 1e-6 * unit_ * view_.random.fraction();  // breaks ties
        if (first_time)
            view_.clauses.for_each(variables, false, [&](Lits clause) {
                for (const Lit lit : clause) counter_of(lit) += unit_;
            });
        for (const Var var : fresh) update(var);
    }
    void renumber(const Origins& origins) override {
        HeapBrancher::renumber(origins);
        tutti::renumber(counters_, origins);
    }

    [[nodiscard]] Value phase(Var var) const override {
        return counters_[var][0] > counters_[var][1] ? Value::yes : Value::no;
    }
    [[nodiscard]] Analyzer::ReasonSide reason_side(double /*sparsity*/) const override {
        return Analyzer::ReasonSide::none;
    }

    void on_conflict(const Lesson& lesson) override {
        for (const Lit lit : lesson.clause) {
            counter_of(lit) += unit_;
            update(lit.var());
        }
        if (++conflicts_ % view_.options.chaff_interval == 0) halve();
    }

    [[nodiscard]] double counter(Lit lit) const {
        return counters_[lit.var()][lit.negative() ? 1 : 0] / unit_;
    }

private:
    double& counter_of(Lit lit) { return counters_[lit.var()][lit.negative() ? 1 : 0]; }
    void update(Var var) { heap_.set_score(var, std::max(counters_[var][0], counters_[var][1])); }

    /// Doubling what counts as one halves every counter without touching it.
    void halve() {
        ++view_.counters.chaff_halvings;
        unit_ *= 2;
        if (unit_ < 0x1p500) return;
        heap_.scale(1 / unit_);
        for (std::array<double, 2>& pair : counters_)
            for (double& counter : pair) counter /= unit_;
        unit_ = 1;
    }

    VarMap<std::array<double, 2>> counters_;
    double unit_ = 1;
    std::uint64_t conflicts_ = 0;
};

}  // namespace tutti
