// Vivification of irredundant clauses (Piette, Hamadi and Sais 2008), with the worker's vivifier.

#include "search/vivifier.hpp"
#include "simplify/techniques.hpp"

namespace tutti {

void vivify_irredundant(Core& owner, Ticks budget) {
    std::vector<ClauseRef> candidates;
    for (const ClauseRef ref : owner.clauses.all())
        if (!owner.clauses[ref].redundant && !owner.clauses[ref].garbage) candidates.push_back(ref);

    // A generation does not remember which clauses were tried, so each round takes a random run of
    // about as many as its budget can pay for.
    constexpr Ticks cheapest_try = 1000;
    const std::size_t affordable = budget / cheapest_try;
    if (affordable < candidates.size()) {
        std::rotate(candidates.begin(), candidates.begin() + owner.random.below(size32(candidates)),
                    candidates.end());
        candidates.resize(affordable);
    }
    const Vivifier::Tally tally = Vivifier(owner).vivify(std::move(candidates), budget);
    owner.counters.vivified_irredundant += tally.shortened + tally.removed;
}

}  // namespace tutti
