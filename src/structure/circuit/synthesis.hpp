#pragma once

#include <vector>

#include "base/tick_clock.hpp"
#include "structure/circuit/gate_graph.hpp"

namespace tutti::circuit {

/// A conjunction of signals.
using Cube = std::vector<Signal>;

/// Makes few gates for a function that is true on the cubes of `on` and false elsewhere. If `off`
/// has cubes, they cover at least that rest, and where they meet `on` the function may be anything.
/// Adds its work to `ticks`.
Signal synthesise(GateGraph& graph, std::vector<Cube> on, std::vector<Cube> off, Ticks& ticks);

}  // namespace tutti::circuit
