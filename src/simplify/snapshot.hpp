#pragma once

#include "search/core.hpp"

namespace tutti {

/// What a later round starts from: the irredundant clauses as its owner has strengthened them,
/// with the units and binary clauses that it has learnt or imported.
struct Snapshot {
    /// The owner must be at level 0, with its garbage collected. Clauses that the owner answers
    /// for in the proof get a second copy there, which belongs to the next generation.
    explicit Snapshot(Core& owner);

    ClausePieces clauses;
    ClauseList good_learnt;  ///< may subsume or strengthen the others
};

}  // namespace tutti
