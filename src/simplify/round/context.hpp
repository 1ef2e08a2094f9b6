#pragma once

#include <bit>
#include <functional>

#include "base/counters.hpp"
#include "base/math.hpp"
#include "base/options.hpp"
#include "base/random.hpp"
#include "platform/resources.hpp"
#include "proof/proof_log.hpp"
#include "simplify/round/clock.hpp"

namespace tutti {

/// All that a round needs from whoever runs it.
struct RoundContext {
    const Options& options;
    TaskPool& pool;
    RoundClock& clock;
    Counters& counters;
    Random& random;
    /// The simplifier's own. Its removals take effect only once a generation is published.
    ProofLog& proof;
    /// If set, is told of units, equivalences and shortened clauses, in permanent variables.
    std::function<void(Lits)> share;

    /// Every budget goes through this, outside tasks. It stays whole unless `starve` is set.
    /// Then every other one is cut, as often to few ticks as to many, so that a small formula
    /// meets its end too.
    [[nodiscard]] Ticks grant(Ticks budget) {
        if (!options.starve || random.coin()) return budget;
        const auto bits = static_cast<std::uint32_t>(std::bit_width(budget | 1));
        const Ticks most = budget >> random.below(bits);
        return scaled(most, random.fraction());
    }
};

/// Tasks allocate small blocks, and large arrays cannot reuse those once they are free. So on a
/// formula of many clauses they are handed back after the steps that free most.
inline void release_scratch(std::size_t clauses) {
    if (clauses >= 1'000'000) release_free_heap();
}

/// What the steps of simplification cost, in ticks.
namespace cost {
inline constexpr Ticks occurrence = 2;
inline constexpr Ticks clause_read = 10;
inline constexpr Ticks updated_literal = 14;
}  // namespace cost

}  // namespace tutti
