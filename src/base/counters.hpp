#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// Every statistic, declared once: X(name, meaning). The log, the JSON and the reference page
// come from these rows. All of them repeat exactly in a deterministic run.
// clang-format off
#define TUTTI_COUNTERS(X) \
    X(conflicts, "conflicts met in search") \
    X(decisions, "decisions made in search") \
    X(propagations, "literals propagated") \
    X(ticks, "work done, in estimated cache-line accesses") \
    X(periods, "periods completed") \
    X(restarts, "restarts") \
    X(reused_levels, "decision levels kept by restarts") \
    X(chronological, "conflicts that backtracked one level instead of jumping") \
    X(mode_switches, "switches between the focused and the stable mode") \
    X(rephasings, "resets of the saved phases") \
    X(walk_flips, "flips made by local search") \
    X(learnt_literals, "literals in learnt clauses") \
    X(minimized_literals, "literals removed by minimisation and shrinking") \
    X(strengthened_on_the_fly, "clauses that lost a literal during conflict analysis") \
    X(subsumed_eagerly, "learnt clauses subsumed by one of the next few") \
    X(units, "variables fixed") \
    X(reductions, "reductions of the learnt clauses") \
    X(reduced_clauses, "learnt clauses dropped by reductions") \
    X(collections, "garbage collections") \
    X(vivify_checked, "learnt clauses tried by vivification") \
    X(vivify_shortened, "learnt clauses shortened by vivification") \
    X(vivify_removed, "learnt clauses that vivification found implied") \
    X(exported, "clauses offered to the other workers") \
    X(imported, "clauses taken from the other workers") \
    X(imported_used, "imported clauses of three or more literals used in a conflict") \
    X(import_duplicates, "clauses refused by the duplicate filter") \
    X(batches_missed, "batches overwritten before this worker read them") \
    X(adoptions, "simplified formulas adopted during search")
// clang-format on

namespace tutti {

struct Counters {
#define TUTTI_FIELD(name, meaning) std::uint64_t name = 0;
    TUTTI_COUNTERS(TUTTI_FIELD)
#undef TUTTI_FIELD

    bool operator==(const Counters&) const = default;
};

struct CounterRow {
    std::string_view name;
    std::string_view meaning;
    std::uint64_t Counters::*field;
};

#define TUTTI_ROW(name, meaning) CounterRow{#name, meaning, &Counters::name},
inline constexpr std::array counter_table{TUTTI_COUNTERS(TUTTI_ROW)};
#undef TUTTI_ROW

}  // namespace tutti
