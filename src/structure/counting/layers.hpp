#pragma once

#include <vector>

#include "formula/cardinality_clauses.hpp"
#include "structure/counting/pigeons.hpp"

// From cardinality constraints to pigeons and holes. At most k of n literals are true just if at
// least n - k of their negations are, so each constraint may play either part.
namespace tutti {

/// Constraints that share no variable. Models mostly come as a few such families: one constraint
/// for each shift, one for each nurse, one for each nurse and day.
using Layer = std::vector<const Cardinality*>;

/// Puts each constraint into the first of a few layers that has room for it.
std::vector<Layer> layers_of(const std::vector<Cardinality>& constraints, Workspace& workspace);

/// The constraints of a layer as pigeons, whose literals are kept in `storage`.
Flock flock_of(const Layer& layer, std::uint32_t variables, ClauseList& storage);

/// The part of each constraint that bounds the literals of several pigeons, if it has one.
std::vector<Cardinality> bounds_on(const Flock& flock, const Layer& layer);

/// Takes each bound in turn unless it crosses an earlier one, so that any two are nested or apart.
Holes nest(const std::vector<const Cardinality*>& bounds, Workspace& workspace);

}  // namespace tutti
