#include "search/reduce/reducer.hpp"

#include "base/math.hpp"
#include "base/radix_sort.hpp"
#include "search/costs.hpp"

namespace tutti {

void Reducer::reduce(Tiers tiers) {
    // A reason is in use at this very moment.
    for (const Lit lit : core_.trail.lits().subspan(core_.trail.root_size()))
        if (const Reason reason = core_.trail.reason(lit);
            reason.is_long() && core_.clauses[reason.ref()].redundant)
            core_.clauses[reason.ref()].locked = true;

    std::vector<ClauseRef> learnt;
    for (const ClauseRef ref : core_.clauses.recent()) {
        Clause& clause = core_.clauses[ref];
        if (!clause.redundant || clause.garbage) continue;
        if (clause.lease > 0) --clause.lease;
        // An imported clause gets one whole interval in which to be used.
        if (clause.probation && clause.lease == 0) discard(ref);
        else if (!clause.probation) learnt.push_back(ref);
    }
    core_.clock.charge(cost::moved_clause * learnt.size());
    ++core_.counters.reductions;
    choose(learnt, tiers);
}

void Reducer::shed() {
    std::vector<Candidate> candidates;
    for (const ClauseRef ref : core_.clauses.recent())
        if (const Clause& clause = core_.clauses[ref]; clause.redundant && !clause.garbage)
            candidates.push_back({clause.lbd, ref});
    discard_worst(candidates, 2.0 / 3);
    ++core_.counters.sheddings;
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
