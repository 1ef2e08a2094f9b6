#pragma once

#include <memory>

#include "formula/generation.hpp"

namespace tutti {

/// What a round starts from. Every clause is in the proof, and goes from there with its generation.
struct Snapshot {
    std::shared_ptr<const Generation> base;       ///< gives the variables their meaning
    std::shared_ptr<const ClausePieces> clauses;  ///< a round lets go of them once it has its copy
    ClauseList good_learnt;                       ///< may subsume or strengthen the others
};

}  // namespace tutti
