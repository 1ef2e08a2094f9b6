#pragma once

#include <memory>

#include "simplify/round/workspace.hpp"

namespace tutti {

/// Makes a workspace of a generation and its additions. `tried` is as the last one left it.
std::unique_ptr<Workspace> reopen(RoundContext& context, const Generation& base, Tried tried);

/// Makes the units and binary clauses among some lemmas part of the formula, and returns the long
/// ones in the workspace's variables. The lemmas are permanent and in the proof, and `map` is that
/// of the workspace's generation.
ClauseList absorb(Workspace& workspace, const VariableMap& map, const ClauseList& lemmas);

}  // namespace tutti
