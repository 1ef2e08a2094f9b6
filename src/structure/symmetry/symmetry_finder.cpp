#include "structure/symmetry/symmetry_finder.hpp"

#include <utility>

namespace tutti {

SymmetryFinder::SymmetryFinder(Workspace& workspace, const FormulaGraph& graph,
                               Partition& partition, SymmetryCheck& check, SymmetryBudget& budget)
    : workspace_(workspace),
      graph_(graph),
      check_(check),
      budget_(budget),
      left_(partition),
      right_(partition),
      match_(graph, workspace) {
    workspace.charge(cost::occurrence * graph.vertices());
}

void SymmetryFinder::pin(Lit lit) {
    left_.individualize(lit.index());
    right_.individualize(lit.index());
}

std::optional<Permutation> SymmetryFinder::find(Lit from, Lit to) {
    // A graph that is regular without being symmetric must not use up the whole budget.
    constexpr Ticks failure_penalty = 7;
    if (!left_.alike(from, to)) return std::nullopt;
    const Ticks start = workspace_.now();
    const std::size_t mark = scanned_ = left_.mark();
    std::optional<Permutation> found = search(from, to, mark);
    left_.undo(mark);
    right_.undo(mark);
    for (std::vector<Vertex>& list : unsettled_) list.clear();
    if (found && (*found)(from) == to) return found;
    budget_.forfeit(failure_penalty * (workspace_.now() - start));
    return std::nullopt;
}

/// A guess reads all that differs so far, and so is made ever more rarely.
std::optional<Permutation> SymmetryFinder::search(Lit from, Lit to, std::size_t mark) {
    if (!exchange(from.index(), to.index())) return std::nullopt;
    for (std::uint64_t steps = 1, next_guess = 1; !budget_.spent(); ++steps) {
        const bool guesses = steps == next_guess;
        if (guesses) {
            if (std::optional<Permutation> found = checked_guess(mark)) return found;
            next_guess *= 16;
        }
        const std::optional<Vertex> vertex = next_unsettled();
        if (!vertex) return guesses ? std::nullopt : checked_guess(mark);
        if (!settle(*vertex)) break;
    }
    return std::nullopt;
}

std::optional<Permutation> SymmetryFinder::checked_guess(std::size_t mark) {
    std::optional<Permutation> guess = match_.guess(left_, right_, mark);
    if (!guess) return std::nullopt;
    // The graph still has the variables that were fixed since it was built.
    drop_retired_variables(*guess, workspace_);
    return check_.holds(*guess) ? std::move(guess) : std::nullopt;
}

/// Demands that one vertex is mapped to the other. Changes nothing if the two split differently.
bool SymmetryFinder::pair_up(Vertex from, Vertex to) {
    const std::size_t mark = left_.mark();
    const std::uint64_t trace = left_.individualize(from);
    if (right_.individualize(to) == trace && left_.mark() == right_.mark()) return true;
    left_.undo(mark);
    right_.undo(mark);
    return false;
}

/// The same, and the other way round as well if that can be: a swap moves least.
bool SymmetryFinder::exchange(Vertex from, Vertex to) {
    if (!pair_up(from, to)) return false;
    if (left_.cell_of(to) == right_.cell_of(from) && !left_.alone(to)) pair_up(to, from);
    return true;
}

/// A vertex that has to move, but has no image yet.
std::optional<Vertex> SymmetryFinder::next_unsettled() {
    const auto unsettled = [&](Vertex vertex) {
        return left_.cell_of(vertex) != right_.cell_of(vertex) && !left_.alone(vertex);
    };
    std::size_t visited = 0;
    for (const Partition* side : {&right_, &left_})
        for (const Partition::Cell cell : side->cells_since(scanned_))
            for (const Vertex vertex : side->members(cell)) {
                ++visited;
                if (unsettled(vertex))
                    unsettled_[graph_.is_literal(vertex) ? 0 : 1].push_back(vertex);
            }
    scanned_ = left_.mark();
    workspace_.charge(2 * cost::occurrence * visited);
    for (std::vector<Vertex>& list : unsettled_)
        for (; !list.empty(); list.pop_back())
            if (unsettled(list.back())) return list.back();
    return std::nullopt;
}

/// Gives a vertex an image, among those that have to move too.
bool SymmetryFinder::settle(Vertex vertex) {
    constexpr std::size_t most_tries = 8;
    const Partition::Cell cell = left_.cell_of(vertex);
    std::vector<Vertex> images;
    std::size_t visited = 0;
    for (const Vertex image : right_.members(cell)) {
        ++visited;
        if (left_.cell_of(image) != cell) images.push_back(image);
        if (images.size() == most_tries) break;
    }
    workspace_.charge(cost::occurrence * visited);
    for (const Vertex image : images)
        if (!budget_.spent() && exchange(vertex, image)) return true;
    return false;
}

}  // namespace tutti
