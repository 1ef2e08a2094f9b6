#pragma once

#include <array>
#include <optional>
#include <vector>

#include "structure/symmetry/budget.hpp"
#include "structure/symmetry/local_match.hpp"
#include "structure/symmetry/symmetry_check.hpp"

namespace tutti {

/// Finds a symmetry that maps one given literal to another, by individualisation and refinement
/// (McKay 1981). It refines two partitions side by side, and looks only at where they differ, so a
/// symmetry that moves little costs little (Darga, Sakallah and Markov 2008).
///
/// A choice that splits both alike is never taken back, so some symmetries may be missed.
class SymmetryFinder {
public:
    /// The partition must be the graph's. It is left as it is found, except by `pin`.
    SymmetryFinder(Workspace& workspace, const FormulaGraph& graph, Partition& partition,
                   SymmetryCheck& check, SymmetryBudget& budget);

    /// A symmetry of the workspace as it stands, which fixes all pinned literals.
    std::optional<Permutation> find(Lit from, Lit to);

    void pin(Lit lit);

private:
    std::optional<Permutation> search(Lit from, Lit to, std::size_t mark);
    std::optional<Permutation> checked_guess(std::size_t mark);
    bool pair_up(Vertex from, Vertex to);
    bool exchange(Vertex from, Vertex to);
    std::optional<Vertex> next_unsettled();
    bool settle(Vertex vertex);

    Workspace& workspace_;
    const FormulaGraph& graph_;
    SymmetryCheck& check_;
    SymmetryBudget& budget_;
    Partition& left_;
    Partition right_;  // equal to the left one between two searches
    LocalMatch match_;
    std::array<std::vector<Vertex>, 2> unsettled_;  // literals, and other vertices
    std::size_t scanned_ = 0;                       // the mark up to which those were collected
};

}  // namespace tutti
