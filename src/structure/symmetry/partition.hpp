#pragma once

#include <span>
#include <vector>

#include "structure/symmetry/formula_graph.hpp"

namespace tutti {

/// An ordered partition of a graph's vertices that is kept equitable: all vertices of a cell have
/// equally many neighbours in any other cell (McKay 1981). A symmetry can map a vertex only within
/// its cell. Cells are ranges of one array, and are named by where they start; where that is does
/// not depend on how the vertices are numbered.
class Partition {
public:
    using Cell = std::uint32_t;

    Partition(const FormulaGraph& graph, Workspace& workspace);

    /// Gives a vertex a cell of its own, and refines. Returns a hash of the splits, which is the
    /// same for two vertices that a symmetry exchanges.
    std::uint64_t individualize(Vertex vertex);

    /// `undo` takes back the splits that were made since a `mark`.
    [[nodiscard]] std::size_t mark() const { return splits_.size(); }
    void undo(std::size_t mark);
    /// The cells that were cut off since a mark. Every vertex that has changed cells is in one.
    [[nodiscard]] std::span<const Cell> cells_since(std::size_t mark) const {
        return std::span(splits_).subspan(mark);
    }

    [[nodiscard]] Cell cell_of(Vertex vertex) const { return cell_of_[vertex]; }
    [[nodiscard]] std::span<const Vertex> members(Cell cell) const {
        return {order_.data() + cell, sizes_[cell]};
    }
    [[nodiscard]] std::span<const Vertex> peers(Vertex vertex) const {
        return members(cell_of(vertex));
    }
    [[nodiscard]] bool alone(Vertex vertex) const { return sizes_[cell_of(vertex)] == 1; }
    [[nodiscard]] bool alike(Lit a, Lit b) const {
        return cell_of(a.index()) == cell_of(b.index());
    }

private:
    void add_cell(std::span<const Vertex> vertices);
    void enqueue(Cell cell);
    void touch(Vertex vertex);
    void split(Cell cell);
    std::uint64_t refine();

    const FormulaGraph& graph_;
    Workspace& workspace_;
    std::vector<Vertex> order_;
    std::vector<std::uint32_t> positions_;  // by vertex
    std::vector<Cell> cell_of_;             // by vertex
    std::vector<std::uint32_t> sizes_;      // by cell
    std::vector<Cell> splits_;              // each was cut off the cell before it

    // The state of a refinement.
    std::vector<Cell> queue_;
    std::vector<Flag> queued_;            // by cell
    std::vector<std::uint32_t> counts_;   // by vertex: its neighbours in the splitting cell
    std::vector<std::uint32_t> touched_;  // by cell: so many vertices at its end have a count
    std::vector<Cell> touched_cells_;
    std::vector<Vertex> splitter_;
    std::uint64_t trace_ = 0;
};

}  // namespace tutti
