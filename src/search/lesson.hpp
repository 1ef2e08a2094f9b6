#pragma once

#include <vector>

#include "search/propagator.hpp"

namespace tutti {

/// What the analysis of one conflict found. Heuristics read it before the backjump.
struct Lesson {
    /// An antecedent that the resolvent subsumed: it does not need its implied literal.
    struct Strengthening {
        ClauseRef ref;
        Lit pivot;
    };

    Conflict conflict{};
    /// The asserting literal, then the others by falling level.
    std::vector<Lit> clause;
    Lbd lbd = 0;
    /// Every variable of the antecedents, level 0 aside, once.
    std::vector<Var> met;
    /// Variables that were not met, but stand in the reason of a literal of the clause.
    std::vector<Var> reason_side;
    /// The long redundant clauses that were resolved, the conflict among them.
    std::vector<ClauseRef> antecedents;
    std::vector<Strengthening> strengthenings;
};

}  // namespace tutti
