#pragma once

#include <algorithm>

#include "search/branching/heap_brancher.hpp"

namespace tutti {

/// The step size of CHB and LRB, which falls a little with each conflict.
class StepSize {
public:
    explicit StepSize(const Options& options) : options_(options), value_(options.step_first) {}

    void on_conflict() { value_ = std::max(options_.step_last, value_ - options_.step_fall); }
    [[nodiscard]] double blend(double score, double reward) const {
        return (1 - value_) * score + value_ * reward;
    }

private:
    const Options& options_;
    double value_;
};

/// Conflict history-based branching (Liang, Ganesh, Poupart and Czarnecki 2016). An assigned
/// variable is rewarded by how recently a conflict analysis met it.
class Chb final : public HeapBrancher {
public:
    using HeapBrancher::HeapBrancher;

    void grow(std::uint32_t variables) override {
        HeapBrancher::grow(variables);
        last_met_.grow(variables, 0);
    }
    void renumber(const Origins& origins) override {
        HeapBrancher::renumber(origins);
        tutti::renumber(last_met_, origins);
    }

    void on_propagated(Lits assigned, bool conflict) override {
        const double multiplier = conflict ? 1.0 : 0.9;
        for (const Lit lit : assigned) {
            const double reward =
                multiplier / static_cast<double>(conflicts_ - last_met_[lit.var()] + 1);
            heap_.set_score(lit.var(), step_.blend(score(lit.var()), reward));
        }
        // Each reward moves a variable in the heap, which in a large one misses the cache.
        const Ticks slowdown = std::clamp<Ticks>(heap_.variables() >> 15, 1, 8);
        view_.clock.charge(slowdown * cost::reward * assigned.size());
    }

    void on_conflict(const Lesson& lesson) override {
        ++conflicts_;
        step_.on_conflict();
        for (const Var var : lesson.met) last_met_[var] = conflicts_;
    }

    [[nodiscard]] Analyzer::ReasonSide reason_side(double /*sparsity*/) const override {
        return Analyzer::ReasonSide::none;
    }

private:
    VarMap<std::uint64_t> last_met_;
    std::uint64_t conflicts_ = 0;
    StepSize step_{view_.options};
};

}  // namespace tutti
