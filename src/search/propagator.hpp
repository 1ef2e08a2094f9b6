#pragma once

#include <array>
#include <optional>

#include "base/counters.hpp"
#include "base/tick_clock.hpp"
#include "search/clause_database.hpp"
#include "search/trail.hpp"

namespace tutti {

/// A clause whose literals are all false.
struct Conflict {
    ClauseRef ref;           ///< `none` for a short clause
    std::array<Lit, 3> few;  ///< the literals of that; a binary one repeats its last

    [[nodiscard]] Lits lits(const ClauseDatabase& clauses) const {
        if (ref != ClauseRef::none) return clauses[ref].lits();
        return Lits(few).first(few[1] == few[2] ? 2 : 3);
    }
};

/// Unit propagation over two watched literals (Moskewicz and others 2001).
class Propagator {
public:
    Propagator(Trail& trail, ClauseDatabase& clauses, TickClock& clock, Counters& counters)
        : trail_(trail), clauses_(clauses), clock_(clock), counters_(counters) {}

    /// Propagates until nothing more follows or a clause is falsified. A falsified clause leaves
    /// some watches unvisited, so its level must then be undone.
    /// The `ignored` clause takes no part.
    std::optional<Conflict> propagate(ClauseRef ignored = ClauseRef::none);

private:
    class Pass;

    /// A watch whose blocker is not true.
    struct Visit {
        std::uint32_t place;  ///< in the pool
        Lit falsified;
        Lit replacement;  ///< where the watch moves to, once that is known
    };

    Trail& trail_;
    ClauseDatabase& clauses_;
    TickClock& clock_;
    Counters& counters_;
    std::vector<Visit> visits_;  // scratch space for one batch
};

}  // namespace tutti
