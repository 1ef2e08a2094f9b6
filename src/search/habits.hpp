#pragma once

#include "search/branching/brancher.hpp"
#include "search/phase/phases.hpp"
#include "search/recollection.hpp"

// A worker's phases and variable order, to and from a `Recollection`.
namespace tutti {

/// The phases and the brancher must have their variables from `map`.
void note_habits(const VariableMap& map, const Phases& phases, PhaseRule rule,
                 const Brancher& brancher, Recollection& into);

/// For a worker that has loaded `map`, and not yet searched. Returns the order in its variables.
std::vector<Var> take_habits(const Recollection& from, const VariableMap& map, Phases& phases);

}  // namespace tutti
