#include "structure/symmetry/partition.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "base/random.hpp"

namespace tutti {

Partition::Partition(const FormulaGraph& graph, Workspace& workspace)
    : graph_(graph),
      workspace_(workspace),
      positions_(graph.vertices()),
      cell_of_(graph.vertices()),
      sizes_(graph.vertices()),
      queued_(graph.vertices(), false),
      counts_(graph.vertices(), 0),
      touched_(graph.vertices(), 0) {
    // Variables without a clause could be exchanged at will, to no purpose.
    order_.reserve(graph.vertices());
    std::vector<Vertex> cell;
    for (const Lit lit : all_lits(graph.variables()))
        if (!graph.occurs(lit.var())) add_cell(std::array{lit.index()});
        else cell.push_back(lit.index());
    add_cell(cell);
    for (const Vertex end : {3 * graph.variables(), graph.vertices()}) {
        cell.resize(end - order_.size());
        std::iota(cell.begin(), cell.end(), size32(order_));
        add_cell(cell);
    }
    refine();
    splits_.clear();
}

void Partition::add_cell(std::span<const Vertex> vertices) {
    if (vertices.empty()) return;
    const Cell cell = size32(order_);
    sizes_[cell] = size32(vertices);
    for (const Vertex vertex : vertices) {
        cell_of_[vertex] = cell;
        positions_[vertex] = size32(order_);
        order_.push_back(vertex);
    }
    enqueue(cell);
}

void Partition::enqueue(Cell cell) {
    if (!std::exchange(queued_[cell], true)) queue_.push_back(cell);
}

std::uint64_t Partition::individualize(Vertex vertex) {
    trace_ = 0;
    touch(vertex);
    for (const Cell cell : touched_cells_) split(cell);
    touched_cells_.clear();
    return refine();
}

void Partition::touch(Vertex vertex) {
    const Cell cell = cell_of_[vertex];
    if (sizes_[cell] == 1 || counts_[vertex]++ > 0) return;
    if (touched_[cell]++ == 0) touched_cells_.push_back(cell);
    const std::uint32_t place = cell + sizes_[cell] - touched_[cell];
    const Vertex displaced = std::exchange(order_[place], vertex);
    order_[positions_[displaced] = positions_[vertex]] = displaced;
    positions_[vertex] = place;
}

/// Cuts a cell by the counts of its vertices. Unless the cell is waiting to split others, its
/// largest part need not: the rest tell what it would (Hopcroft 1971).
void Partition::split(Cell cell) {
    const std::uint32_t end = cell + sizes_[cell];
    const std::uint32_t first = end - std::exchange(touched_[cell], 0);
    const auto by_count = [&](Vertex a, Vertex b) { return counts_[a] < counts_[b]; };
    if (!std::is_sorted(order_.begin() + first, order_.begin() + end, by_count))
        std::stable_sort(order_.begin() + first, order_.begin() + end, by_count);

    Cell part = cell;
    for (std::uint32_t place = first, previous = 0; place < end; ++place) {
        const Vertex vertex = order_[place];
        const std::uint32_t count = std::exchange(counts_[vertex], 0);
        if (std::exchange(previous, count) != count && place != cell) {
            sizes_[part] = place - part;
            splits_.push_back(part = place);
            trace_ = scramble(trace_ + (std::uint64_t{count} << 32 | place));
        }
        positions_[vertex] = place;
        cell_of_[vertex] = part;
    }
    sizes_[part] = end - part;

    Cell spared = cell;
    for (part = cell; part < end && !queued_[cell]; part += sizes_[part])
        if (sizes_[part] > sizes_[spared]) spared = part;
    for (part = cell; part < end; part += sizes_[part])
        if (part != spared) enqueue(part);
}

std::uint64_t Partition::refine() {
    for (std::size_t head = 0; head < queue_.size(); ++head) {
        queued_[queue_[head]] = false;
        const std::span<const Vertex> cell = members(queue_[head]);
        splitter_.assign(cell.begin(), cell.end());
        std::size_t edges = 0;
        for (const Vertex vertex : splitter_) {
            for (const Vertex neighbour : graph_.neighbours(vertex)) touch(neighbour);
            edges += graph_.neighbours(vertex).size();
        }
        std::sort(touched_cells_.begin(), touched_cells_.end());
        for (const Cell touched : touched_cells_) split(touched);
        workspace_.charge(cost::clause_read * (1 + touched_cells_.size()) +
                          2 * cost::occurrence * edges);
        touched_cells_.clear();
    }
    queue_.clear();
    return trace_;
}

void Partition::undo(std::size_t mark) {
    for (; splits_.size() > mark; splits_.pop_back()) {
        const Cell cell = splits_.back();
        const Cell before = cell_of_[order_[cell - 1]];
        for (const Vertex vertex : members(cell)) cell_of_[vertex] = before;
        sizes_[before] += sizes_[cell];
        workspace_.charge(1 + sizes_[cell]);
    }
}

}  // namespace tutti
