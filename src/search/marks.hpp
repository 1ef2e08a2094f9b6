#pragma once

#include <cstdint>
#include <vector>

#include "base/maps.hpp"
#include "search/trail.hpp"

namespace tutti {

/// What is known about a variable while a clause is learnt.
enum class Mark : std::uint8_t {
    none,
    met,        ///< resolved away, or a literal of the first-UIP clause
    removable,  ///< implied by the literals of that clause
    poisoned,   ///< shown not to be
};

/// The literals that the clause being learnt has on one level.
struct LevelShare {
    std::uint32_t count = 0;
    std::uint32_t earliest = UINT32_MAX;  ///< the least trail position among them
};

/// The scratch state that first-UIP analysis leaves for minimisation.
struct Marks {
    VarMap<Mark> of;
    std::vector<Var> touched;  ///< marked, and not in `Lesson::met`
    std::vector<LevelShare> shares;
    std::vector<Level> levels;  ///< those with a share
};

}  // namespace tutti
