#pragma once

#include <span>
#include <vector>

#include "structure/circuit/gate_graph.hpp"
#include "structure/circuit/kernels.hpp"

namespace tutti::circuit {

/// Instructions that find the lanes in which all filters hold, for a caller that counts through
/// the graph's first inputs, the **loop** inputs. The others differ from lane to lane.
///
/// A gate's **level** is the lowest loop input that it depends on, or their number if there is
/// none. The instructions are sorted by falling level. So when the count changes inputs 0 to i,
/// only those from `entries[i]` on must run again. The program stops as soon as no lane is left.
struct Program {
    /// Input i is expected in block i, and is never overwritten.
    Program(GateGraph graph, std::span<const Signal> filters, std::uint32_t loop_inputs);

    /// The last is a `stop`. Its first operand has the lanes that passed.
    std::vector<Instruction> instructions;

    /// For each level, its first instruction.
    std::vector<std::size_t> entries;
    std::uint32_t blocks = 0;
};

}  // namespace tutti::circuit
