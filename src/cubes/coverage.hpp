#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/literal.hpp"
#include "base/tick_clock.hpp"

namespace tutti {

/// A tree of cases, each of whose leaves lies within one of some cubes or outside all.
struct Cases {
    std::vector<std::vector<Lit>> inner;  ///< each before its two children
    std::vector<std::vector<Lit>> gaps;   ///< the leaves that are outside
};

/// Cubes that were made by splitting give their own tree back. For others it can be exponential, so
/// this gives up after some hundred passes over them, and also when the clock stops.
std::optional<Cases> find_cases(std::span<const std::vector<Lit>> cubes, TickClock& clock);

}  // namespace tutti
