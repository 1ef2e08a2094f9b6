#pragma once

#include <algorithm>

#include "base/backoff.hpp"
#include "search/core.hpp"
#include "search/reduce/clause_usage.hpp"

namespace tutti {

/// When clauses are vivified, and which: the learnt ones by tiers, and the irredundant ones in
/// turn.
class VivifySchedule {
public:
    /// Workers with different `stream`s begin at different places of the formula.
    VivifySchedule(Core& core, std::uint64_t stream);

    [[nodiscard]] bool due() const { return learnt_due() || formula_due(); }

    /// The trail must be at level 0.
    void run(Tiers tiers);
    /// Begins the wait for the learnt clauses' turn again.
    void put_off() {
        last_round_ = core_.clock.now();
        learnt_due_ =
            std::max(learnt_due_, core_.counters.conflicts + core_.options.vivify_interval);
    }

private:
    [[nodiscard]] bool learnt_due() const {
        return core_.options.vivify_interval > 0 && core_.counters.conflicts >= learnt_due_;
    }
    /// It restarts the search, which would never end without a conflict in between.
    [[nodiscard]] bool formula_due() const {
        return core_.search_ticks() >= formula_due_ && core_.counters.conflicts > conflicts_then_;
    }
    void vivify_learnt(Tiers tiers);
    void attend_to_formula();
    bool vivify_formula(Ticks budget);

    Core& core_;
    std::uint64_t learnt_due_;  // in conflicts
    std::uint64_t rounds_ = 0;
    Ticks last_round_ = 0;

    Ticks formula_due_;  // in search ticks, as is the next
    Ticks formula_left_at_ = 0;
    std::uint64_t conflicts_then_ = 0;
    Backoff formula_backoff_;
    /// How far round the formula it is, from 0 to 1. Generations keep their clauses in order.
    double place_;
    Ticks ticks_per_try_ = 2000;
};

}  // namespace tutti
