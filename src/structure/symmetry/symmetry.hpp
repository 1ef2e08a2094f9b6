#pragma once

#include "simplify/round/workspace.hpp"

// Symmetry breaking adds clauses that leave at least one of each set of symmetric models. That is
// sound only if no later call follows. docs/symmetry.md has the methods and the argument.
//
// `budget` is what the search for symmetry may cost. A formula that turns out to be full of it
// earns more.
namespace tutti {

/// For the first round. Under a proof, which must be SR, only unit propagation and substitution may
/// have written to it so far: a checker applies each witness to every clause that it holds.
void break_symmetries(Workspace& workspace, Ticks budget);

/// For later rounds, and never under a proof. It only fixes literals.
void fix_new_symmetries(Workspace& workspace, Ticks budget);

}  // namespace tutti
