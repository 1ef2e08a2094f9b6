#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "structure/symmetry/partition.hpp"
#include "structure/symmetry/permutation.hpp"

namespace tutti {

/// Guesses the symmetry that takes one partition to another of the same shape, on the assumption
/// that a literal stays where it is if it has the same cell in both.
///
/// The other literals are told apart by which of those they share clauses with. So two columns of a
/// matrix are matched up in a pass over their own clauses, where refinement would have to
/// individualise row after row.
class LocalMatch {
public:
    LocalMatch(const FormulaGraph& graph, Workspace& workspace)
        : graph_(graph), workspace_(workspace), slots_(graph.vertices(), no_slot) {}

    /// The two were equal at `mark`. Returns nothing if the literals cannot be told apart.
    std::optional<Permutation> guess(const Partition& left, const Partition& right,
                                     std::size_t mark);

private:
    static constexpr std::uint32_t no_slot = UINT32_MAX;
    using Colours = std::vector<std::uint64_t>;               // by slot
    using Keys = std::vector<std::pair<std::uint64_t, Lit>>;  // in order

    void collect_moving(const Partition& left, const Partition& right, std::size_t mark);
    std::optional<Permutation> match(std::array<Colours, 2> colours);
    void refine(std::array<Colours, 2>& colours);
    [[nodiscard]] Keys keys_of(const Colours& colours) const;

    const FormulaGraph& graph_;
    Workspace& workspace_;
    std::vector<Vertex> moving_;  // by slot: literals, then their clauses and variables
    std::size_t literals_ = 0;
    std::vector<std::uint32_t> slots_;  // by vertex
};

}  // namespace tutti
