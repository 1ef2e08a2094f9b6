#include "search/reduce/reducer.hpp"

#include "base/math.hpp"
#include "base/radix_sort.hpp"
#include "search/costs.hpp"

namespace tutti {

void Reducer::reduce(Tiers tiers) {
    review_imports();
    std::vector<ClauseRef> learnt;
    for (const ClauseRef ref : core_.clauses.recent()) {
        Clause& clause = core_.clauses[ref];
        if (!clause.redundant || clause.garbage || clause.probation) continue;
        if (clause.lease > 0) --clause.lease;
        learnt.push_back(ref);
    }
    core_.clock.charge(cost::moved_clause * learnt.size());
    ++core_.counters.reductions;
    choose(learnt, tiers);
}

void Reducer::review_imports() {
    lock_reasons();
    for (const ClauseRef ref : core_.clauses.recent()) {
        Clause& clause = core_.clauses[ref];
        if (!clause.probation || clause.garbage) continue;
        if (clause.lease > 0) --clause.lease;
        if (clause.lease == 0) discard(ref);
    }

    // On a large formula the garbage collection would cost more than the imports that it frees.
    constexpr Ticks search_per_review = 40;
    review_at_imports_ = core_.counters.imported + core_.options.probation_volume;
    review_at_ticks_ = core_.clock.now() + search_per_review * core_.clauses.collection_cost(
                                                                   core_.trail.variables(), false);
}

/// A reason is in use at this very moment.
void Reducer::lock_reasons() {
    for (const Lit lit : core_.trail.lits().subspan(core_.trail.root_size()))
        if (const Reason reason = core_.trail.reason(lit);
            reason.is_long() && core_.clauses[reason.ref()].redundant)
            core_.clauses[reason.ref()].locked = true;
}

void Reducer::shed() {
    std::vector<Candidate> candidates;
    for (const ClauseRef ref : core_.clauses.recent())
        if (const Clause& clause = core_.clauses[ref]; clause.redundant && !clause.garbage)
            candidates.push_back({clause.lbd, ref});
    discard_worst(candidates, 2.0 / 3);
}

void Reducer::discard(ClauseRef ref) {
    if (core_.clauses[ref].locked) return;
    core_.clauses.discard(ref);
    ++core_.counters.reduced_clauses;
}

void Reducer::discard_worst(std::vector<Candidate>& candidates, double share) {
    radix_sort(candidates, [](const Candidate& candidate) { return ~candidate.badness; });
    for (const Candidate& candidate : std::span(candidates).first(scaled(candidates.size(), share)))
        discard(candidate.ref);
}

}  // namespace tutti
