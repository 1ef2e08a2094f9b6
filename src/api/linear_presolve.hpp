#pragma once

#include "api/user_formula.hpp"
#include "formula/query.hpp"

namespace tutti {

/// What the first call allows to be done with the solution of its XOR constraints.
struct PresolveRights {
    bool under_proof;
    bool may_lose_models;
};

/// Solves the XOR constraints before they are cut into clauses, which a dense system has millions
/// of. If that settles all that they have to say, its answer stands in for those clauses or, where
/// that is not allowed, becomes the first phases. Throws `Stopped`.
void presolve_xors(UserFormula& formula, const Query& query, PresolveRights rights,
                   const StopSignal& stop);

}  // namespace tutti
