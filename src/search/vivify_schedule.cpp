#include "search/vivify_schedule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/math.hpp"
#include "search/vivifier.hpp"

namespace tutti {

/// Multiples of the golden ratio are evenly spread, however many there are.
VivifySchedule::VivifySchedule(Core& core, std::uint64_t stream)
    : core_(core),
      learnt_due_(core.options.vivify_interval),
      formula_due_(core.options.simplify && core.options.vivify_irredundant &&
                           core.options.simplify_interval > 0
                       ? core.options.simplify_interval / 2
                       : no_limit),
      place_(static_cast<double>(stream * 0x9e3779b97f4a7c15 >> 11) * 0x1p-53) {}

void VivifySchedule::run(Tiers tiers) {
    if (learnt_due()) vivify_learnt(tiers);
    else attend_to_formula();
}

/// Finding the clauses and ordering them takes a pass over the formula, which must stay cheap.
void VivifySchedule::attend_to_formula() {
    constexpr double share = 0.025;
    const Ticks interval = core_.options.simplify_interval;
    const Ticks wait =
        std::max(interval / 2, std::min<Ticks>(interval / 1000, 1500) *
                                   (core_.generation->size + core_.generation->additions.size()));
    const Ticks searched = core_.search_ticks() - formula_left_at_;
    if (searched >= wait) {
        if (formula_backoff_.ready())
            formula_backoff_.report(
                vivify_formula(scaled(searched, share * core_.options.simplify_effort)));
        formula_left_at_ = core_.search_ticks();
    }
    formula_due_ = formula_left_at_ + wait;
    conflicts_then_ = core_.counters.conflicts;
}

/// Takes as many clauses as the budget would have paid for last time. Returns whether it shortened
/// or removed any.
bool VivifySchedule::vivify_formula(Ticks budget) {
    std::vector<ClauseRef> refs;
    for (const ClauseRef ref : core_.clauses.all())
        if (!core_.clauses[ref].redundant && !core_.clauses[ref].garbage) refs.push_back(ref);
    core_.clock.charge(2 * refs.size());
    const std::size_t all = refs.size();
    if (all == 0) return false;
    std::rotate(refs.begin(), refs.begin() + static_cast<std::ptrdiff_t>(scaled(all, place_)),
                refs.end());
    refs.resize(std::min<std::size_t>(all, 1 + budget / ticks_per_try_));
    place_ += static_cast<double>(refs.size()) / static_cast<double>(all);
    place_ -= std::floor(place_);

    const Ticks start = core_.clock.now();
    const Vivifier::Tally tally = Vivifier(core_).vivify(std::move(refs), budget + budget / 2);
    ticks_per_try_ = 1 + (core_.clock.now() - start) / (1 + tally.checked);
    core_.counters.vivified_irredundant += tally.shortened + tally.removed;
    return tally.shortened + tally.removed > 0;
}

void VivifySchedule::vivify_learnt(Tiers tiers) {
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
        core_.counters.vivify_shortened += tally.shortened;
    }
    last_round_ = core_.clock.now();
    learnt_due_ = core_.counters.conflicts +
                  scaled(core_.options.vivify_interval, std::sqrt(static_cast<double>(++rounds_)));
}

}  // namespace tutti
