#pragma once

#include "checkpoint/checkpoint.hpp"

namespace tutti {

/// Names a part that breaks an invariant which the solver relies on, such as that a variable
/// exists, or returns null. Whether the clauses follow from the formula, only a proof can show.
const char* flaw_in(const Checkpoint& checkpoint);

}  // namespace tutti
