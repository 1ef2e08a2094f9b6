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
    X(guided_decisions, "of those, the ones that a guiding path made") \
    X(path_suspensions, "times that the path was left for a while, because it closed few parts") \
    X(closed_leaves, "cubes, or parts of them, that were searched to the end") \
    X(halved_cubes, "times that a part of a cube was given to another worker") \
    X(lookahead_ticks, "ticks spent on choosing where to split cubes") \
    X(models, "models found for an enumeration") \
    X(propagations, "literals propagated") \
    X(ticks, "work done, in estimated cache-line accesses") \
    X(periods, "periods completed") \
    X(restarts, "restarts") \
    X(reused_levels, "decision levels kept by restarts") \
    X(chronological, "conflicts that backtracked one level instead of jumping") \
    X(mode_switches, "switches between the focused and the stable mode") \
    X(rephasings, "resets of the saved phases") \
    X(walk_flips, "flips made by local search") \
    X(walk_ticks, "ticks given to the portfolio's local search") \
    X(walk_models, "models found by the portfolio's local search") \
    X(hess_runs, "descents made by hess") \
    X(hess_flips, "flips kept by hess") \
    X(boost_flips, "flips kept by boost") \
    X(adaptive_fast_decays, "conflicts after which adaptive decayed fast") \
    X(adaptive_slow_decays, "conflicts after which adaptive decayed slowly") \
    X(chaff_halvings, "times that chaff halved its counters") \
    X(distance_ended_at, "conflict at which distance handed over to VSIDS") \
    X(maple_lrb_at, "conflict at which maple switched to LRB") \
    X(maple_vsids_at, "conflict at which maple returned to VSIDS") \
    X(bandit_vsids_runs, "runs between restarts that bandit gave to VSIDS") \
    X(bandit_chb_runs, "runs between restarts that bandit gave to CHB") \
    X(duet_turns, "turns that duet gave to VSIDS and VMTF") \
    X(learnt_literals, "literals in learnt clauses") \
    X(minimized_literals, "literals removed by minimisation and shrinking") \
    X(strengthened_on_the_fly, "clauses that lost a literal during conflict analysis") \
    X(subsumed_eagerly, "learnt clauses subsumed by one of the next few") \
    X(units, "variables fixed") \
    X(reductions, "reductions of the learnt clauses") \
    X(reduced_clauses, "learnt clauses dropped by reductions") \
    X(sheddings, "times that learnt clauses were shed to stay under the memory cap") \
    X(collections, "garbage collections") \
    X(vivify_shortened, "learnt clauses shortened by vivification") \
    X(exported, "clauses offered to the other workers") \
    X(imported, "clauses taken from the other workers") \
    X(imported_used, "imported clauses of three or more literals used in a conflict") \
    X(batches_missed, "batches overwritten before this worker read them") \
    X(adoptions, "simplified formulas adopted during search") \
    X(load_ticks, "ticks spent on loading generations") \
    X(import_ticks, "ticks spent on taking in the other workers' clauses") \
    X(imported_clause_ticks, "ticks that propagation spent in imported clauses before their first use") \
    X(reduce_ticks, "ticks spent on reductions, with their garbage collections") \
    X(vivify_ticks, "ticks spent on vivification") \
    X(simplify_ticks, "ticks given to the first round, and by a lone worker to later ones and to enumeration") \
    X(rounds, "rounds of simplification completed") \
    X(round_ticks, "their work, on all cores") \
    X(round_serial_ticks, "of that, what only one core could do") \
    X(lucky, "models found by plain propagation") \
    X(substituted, "variables replaced by an equivalent literal") \
    X(subsumed, "irredundant clauses subsumed") \
    X(strengthened, "irredundant clauses strengthened by self-subsumption") \
    X(eliminated, "variables eliminated") \
    X(eliminated_gates, "of those, the outputs of gates") \
    X(backbone_units, "units found in the binary clauses") \
    X(probe_findings, "units and equivalences found by probing") \
    X(transitive, "binary clauses removed by transitive reduction") \
    X(vivified_irredundant, "irredundant clauses shortened or removed by vivification") \
    X(congruent, "gate outputs merged or fixed by congruence closure") \
    X(xors, "XOR constraints recovered from the clauses") \
    X(parity_findings, "units, equivalences and contradictions found by Gaussian elimination") \
    X(parity_eliminated, "variables eliminated by solving XOR constraints for them") \
    X(gauss_findings, "literals and conflicts found by Gauss-Jordan propagation") \
    X(cardinalities, "at-most-k constraints recovered") \
    X(counting_refutations, "refutations by counting") \
    X(counting_units, "literals fixed by counting") \
    X(symmetry_units, "literals fixed by symmetry") \
    X(symmetry_cuts, "binary clauses added because their literals were symmetric") \
    X(row_matrices, "matrices of interchangeable rows") \
    X(symmetries_broken, "symmetries for which a lex-leader constraint was added") \
    X(one_shot_ticks, "search of the one-shot peer of incremental calls") \
    X(one_shot_answers, "calls that it has answered") \
    X(circuit_inputs, "inputs of the latest circuit that was recovered for enumeration") \
    X(enumerated, "assignments of a circuit's inputs that were evaluated") \
    X(enumeration_ticks, "work of that enumeration, on all its cores") \
    X(swept, "variables merged or fixed by sweeping") \
    X(added_variables, "variables introduced by bounded variable addition")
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

/// Makes `counters` go on from `earlier`. A few are no sums, and keep their latest value.
inline void go_on_from(const Counters& earlier, Counters& counters) {
    for (const CounterRow& row : counter_table) {
        const bool is_sum = !row.name.ends_with("_at") && row.field != &Counters::circuit_inputs;
        if (is_sum || counters.*row.field == 0) counters.*row.field += earlier.*row.field;
    }
}

}  // namespace tutti
