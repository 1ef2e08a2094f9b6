#include "search/vivify_schedule.hpp"

#include <array>

#include "base/math.hpp"
#include "search/vivifier.hpp"

namespace tutti {

void VivifySchedule::run(Tiers tiers) {
    std::array<std::vector<ClauseRef>, 3> by_tier;
    for (const ClauseRef ref : core_.clauses.recent()) {
        const Clause& clause = core_.clauses[ref];
        if (!clause.redundant || clause.garbage || clause.probation) continue;
        by_tier[clause.lbd <= tiers.core ? 0 : clause.lbd <= tiers.middle ? 1 : 2].push_back(ref);
    }

    // What one tier leaves of its share goes to the next.
    constexpr std::array cumulative_shares{0.4, 0.85, 1.0};
    const Ticks start = core_.clock.now();
    const Ticks budget = scaled(start - last_round_, core_.options.vivify_effort);
    Vivifier vivifier(core_);
    for (std::size_t tier = 0; tier < by_tier.size(); ++tier) {
        const Ticks end = start + scaled(budget, cumulative_shares[tier]);
        if (core_.clock.now() >= end) continue;
        const Vivifier::Tally tally =
            vivifier.vivify(std::move(by_tier[tier]), end - core_.clock.now());
        core_.counters.vivify_checked += tally.checked;
        core_.counters.vivify_shortened += tally.shortened;
        core_.counters.vivify_removed += tally.removed;
    }
    last_round_ = core_.clock.now();
    due_at_ = core_.counters.conflicts +
              scaled(core_.options.vivify_interval, std::sqrt(static_cast<double>(++rounds_)));
}

}  // namespace tutti
