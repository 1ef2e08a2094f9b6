#pragma once

#include <vector>

#include "structure/symmetry/clause_set.hpp"
#include "structure/symmetry/permutation.hpp"

namespace tutti {

inline void drop_retired_variables(Permutation& map, const Workspace& workspace) {
    std::erase_if(map.moves, [&](const auto& move) { return !workspace.active(move.first); });
}

/// Decides whether a map is a symmetry of the workspace as it stands. This check alone makes it
/// one: the search that proposes the map may be as rash as it likes.
class SymmetryCheck {
public:
    explicit SymmetryCheck(Workspace& workspace);

    /// Whether it permutes the variables that it moves, and the image of every clause is a clause.
    bool holds(const Permutation& candidate);

private:
    static std::size_t place_of(ClauseRef ref) { return ClauseHeap::offset(ref); }
    [[nodiscard]] Lit image_of(Lit lit) const { return images_[lit.var()] ^ lit.negative(); }
    void collect_clauses_of(Lit lit);
    bool images_are_clauses();

    Workspace& workspace_;
    VarMap<Lit> images_;  // the identity between two checks
    std::vector<ClauseRef> moved_;
    std::vector<bool> seen_;  // by place: whether a clause is in `moved_`
    ClauseSet set_;
};

}  // namespace tutti
