#pragma once

#include "simplify/workspace.hpp"

// Reasoning that resolution cannot do in polynomial time. It works from the clauses alone, whatever
// their order, signs and numbering. It writes no DRAT, so it must not run while a proof is written.
namespace tutti {

/// Recovers XOR constraints, and finds the units, equivalences or contradiction that they imply.
void reason_about_parity(Workspace& workspace, Ticks budget);

/// Refutes the formula if it holds a pigeonhole problem.
void refute_by_counting(Workspace& workspace, Ticks budget);

}  // namespace tutti
