#pragma once

#include "rounds/snapshot.hpp"
#include "search/core.hpp"
#include "simplify/round/context.hpp"

namespace tutti {

/// The irredundant clauses as a worker has strengthened them, with the units and binary clauses
/// that it has learnt or imported. It must be at level 0. Clauses that it answers for in the proof
/// get a second copy there, which belongs to the next generation.
Snapshot take_snapshot(const Core& core, RoundContext& context);

}  // namespace tutti
