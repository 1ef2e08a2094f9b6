#pragma once

#include <memory>

#include "formula/cardinality_clauses.hpp"
#include "formula/parity_clauses.hpp"
#include "simplify/round/workspace.hpp"

// Reasoning that resolution cannot do in polynomial time. It works from the clauses, and but for
// large counters whatever their order, signs and numbering. Parity and counting write DRAT with
// extension variables, and do nothing under a proof that may have none.
namespace tutti {

/// The XOR constraints that are worth propagating in search, in permanent variables.
struct SearchParities {
    Parities rows;
    std::shared_ptr<const ProvedParities> proved;  ///< the same under a proof, if there are any
};

/// Recovers XOR constraints, and finds the units, equivalences or contradiction that they imply.
/// With `may_project`, which needs a single call, it also eliminates the variables that only they
/// have. It freezes the variables of the rows that it returns.
SearchParities reason_about_parity(Workspace& workspace, bool may_project, Ticks budget);

/// What the clauses alone do not tell, in the variables of a workspace.
struct CountingHints {
    /// Propagation must enforce them, and none of their variables may have been eliminated.
    std::vector<Cardinality> constraints;
    /// The user's number of each variable, or 0. Variables beyond these have none.
    std::vector<std::uint32_t> numbers;
};

/// Refutes the formula if it holds a pigeonhole problem. Where the pigeons just fit, it finds units
/// and, if allowed, the clauses which say that no place is left over.
void reason_by_counting(Workspace& workspace, bool may_add_clauses, Ticks budget,
                        const CountingHints& hints = {});

/// Tries parity and counting in a later round, for units, equivalences or a refutation.
void revisit_structure(Workspace& workspace, Ticks budget);

}  // namespace tutti
