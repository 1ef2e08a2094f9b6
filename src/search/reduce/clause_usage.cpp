#include "search/reduce/clause_usage.hpp"

#include <numeric>
#include <utility>

#include "search/costs.hpp"

namespace tutti {

Lbd ClauseUsage::current_lbd(const Clause& clause) {
    const std::uint64_t stamp = ++stamp_;
    Lbd lbd = 0;
    for (const Lit lit : clause)
        lbd += std::exchange(level_stamps_[core_.trail.level(lit)], stamp) != stamp ? 1U : 0U;
    core_.clock.charge(clause.size);
    return std::min<Lbd>(lbd + 1, clause.lbd);
}

void ClauseUsage::on_used(std::span<const ClauseRef> antecedents) {
    if (level_stamps_.size() <= core_.trail.level()) level_stamps_.resize(core_.trail.level() + 1);
    for (const ClauseRef ref : antecedents) {
        Clause& clause = core_.clauses[ref];
        clause.lease = Clause::max_lease;
        if (clause.probation) ++core_.counters.imported_used;
        clause.probation = false;
        if (clause.lbd > 2) clause.set_lbd(current_lbd(clause));
        ++uses_[clause.lbd];
    }
}

Tiers ClauseUsage::tiers() const {
    const std::uint64_t total = std::accumulate(uses_.begin(), uses_.end(), std::uint64_t{0});
    if (total == 0) return {};
    const auto covering = [&](std::uint64_t wanted) {
        Lbd lbd = 0;
        for (std::uint64_t covered = uses_[0]; covered < wanted;) covered += uses_[++lbd];
        return lbd;
    };
    return {covering(total / 2), covering(total - total / 10)};
}

}  // namespace tutti
