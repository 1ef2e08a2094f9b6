#pragma once

#include <array>
#include <span>

#include "structure/circuit/gate_graph.hpp"

namespace tutti::circuit {

/// A gate as a function of up to three earlier nodes.
struct Lut {
    std::array<Var, 3> leaves;  ///< in rising order
    std::uint8_t size;
    /// Bit m is the value when leaf i has bit i of m. It ignores the leaves beyond `size`.
    std::uint8_t table;

    [[nodiscard]] std::span<const Var> operands() const { return std::span(leaves).first(size); }
};

/// Gives each gate that the roots need a `Lut`, so that those reached from the roots have a small
/// sum of `costs`. A full adder becomes two, however many gates it had.
VarMap<Lut> map_to_luts(const GateGraph& graph, std::span<const Signal> roots,
                        const VarMap<float>& costs);

}  // namespace tutti::circuit
