#pragma once

#include <vector>

#include "base/random.hpp"
#include "structure/circuit/circuit.hpp"

namespace tutti::circuit {

/// The part of a circuit that nearly every assignment fails on: a few of its clauses, the
/// **filters**, and the gates that they need. Only what passes them is checked against the rest.
///
/// Its inputs are the circuit's in another order. An input that fewer gates depend on comes
/// earlier, and should change more often.
struct Sieve {
    /// Chooses the filters by simulating random assignments.
    Sieve(const Circuit& circuit, Random& random, const Charge& charge);

    GateGraph graph;
    /// True in every model. Those that rule out most for their gates come first.
    std::vector<Signal> filters;
    /// For each input, its index in the circuit.
    std::vector<std::uint32_t> origins;
};

}  // namespace tutti::circuit
