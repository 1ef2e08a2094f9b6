#pragma once

#include <cstdint>

#include "base/options.hpp"

namespace tutti {

/// Sets some options, and leaves the others.
using Adjustment = void (*)(Options&);

/// What one worker runs by default.
struct Role {
    Adjustment heuristics;
    Adjustment variation = [](Options& /*options*/) {};
    Count path = 0;
    Count scatter = 0;
    bool shuffle = false;
    /// Many workers share a cache, so only the first one's clause database keeps growing in a long
    /// run.
    bool bounded_database = false;

    void apply_to(Options& options) const;
};

Role role_of(std::uint32_t index, std::uint32_t workers);

}  // namespace tutti
