#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

// Every option, declared once: X(type, name, default, lowest, highest, group, help). The help
// text, the range checks and the reference page come from these rows. A user writes the name with
// dashes. An option of the groups `heuristics` and `tuning` may differ between workers.
// clang-format off
#define TUTTI_OPTIONS(X) \
    X(Count, threads, 0, 0, max_workers, parallel, "number of workers; 0 is one for each usable physical core") \
    X(bool, deterministic, false, 0, 1, parallel, "make a parallel run repeat exactly") \
    X(Count, margin, 10, 0, 1000, parallel, "periods that a deterministic worker may run ahead; 0 is a strict barrier") \
    X(Count, seed, 0, 0, unbounded, parallel, "seed of every random choice") \
    X(Choice, pin, "auto", 0, 0, parallel, "pin workers to cores; auto pins a run that takes all of them") \
    X(bool, share, true, 0, 1, parallel, "exchange learnt clauses") \
    X(bool, conquer, false, 0, 1, parallel, "split the formula by lookahead, and solve the cubes side by side") \
    X(Count, conquer_ticks, 20'000'000, 1, 1e15, parallel, "ticks after which conquer splits a cube again") \
    X(bool, one_shot, false, 0, 1, parallel, "promise a single call without assumptions; the command line sets this itself") \
    X(Count, solo_ticks, 3'000'000, 0, 1e15, parallel, "ticks that the first worker tries an incremental call alone") \
    X(Count, one_shot_ticks, 100'000'000, 0, 1e15, parallel, "ticks of an incremental call after which a one-shot search may join it") \
    X(Count, period, 200'000, 100, 1e12, parallel, "ticks between two exchanges; more on a large formula") \
    X(Count, share_budget, 400, 1, 1e6, parallel, "literals that a worker should import in a period; up to four times that with many workers") \
    X(Count, import_budget, 60, 1, 1e6, parallel, "most literals that a worker imports for each conflict of its own") \
    X(Count, probation_volume, 10'000, 1, 1e12, parallel, "imports after which the unused ones are reviewed, if no reduction comes first") \
    \
    X(double, time, 0, 0, 1e9, limits, "stop after this many seconds; 0 is no limit") \
    X(Count, memory, 0, 0, 1e9, limits, "megabytes for the whole process; 0 is the cgroup's or the machine's limit") \
    X(Count, conflicts, no_limit, 0, unbounded, limits, "stop each worker after this many conflicts") \
    X(Count, ticks, no_limit, 0, unbounded, limits, "stop each worker after this many ticks") \
    X(Count, cube_conflicts, no_limit, 0, unbounded, limits, "leave a cube open after this many conflicts") \
    X(double, cube_time, 0, 0, 1e9, limits, "leave a cube open after this many seconds, counted as 500 million ticks each; 0 is no limit") \
    \
    X(bool, strict, false, 0, 1, files, "refuse input that departs from competition DIMACS") \
    X(bool, relaxed, false, 0, 1, files, "read a file that has fewer clauses than its header says") \
    X(bool, force, false, 0, 1, files, "let an output replace a file that is no earlier output of its kind") \
    X(bool, binary, true, 0, 1, files, "write a proof in binary rather than as text") \
    X(bool, sr, false, 0, 1, files, "write the proof in the SR format, which keeps symmetry reasoning on") \
    X(bool, verify, false, 0, 1, files, "answer unsatisfiable only after the proof has been checked") \
    X(double, checkpoint_interval, 300, 1e-6, 1e9, files, "seconds between two checkpoints, counted as 500 million ticks each") \
    X(bool, period_times, false, 0, 1, files, "report the CPU time of each worker in each period, and of each task") \
    \
    X(bool, simplify, true, 0, 1, simplification, "simplify the formula before and during search") \
    X(bool, lucky, true, 0, 1, simplification, "first try assignments that need no search") \
    X(bool, substitute, true, 0, 1, simplification, "substitute literals that binary clauses make equivalent") \
    X(bool, subsume, true, 0, 1, simplification, "subsumption and self-subsuming strengthening") \
    X(bool, eliminate, true, 0, 1, simplification, "bounded variable elimination") \
    X(bool, probe, true, 0, 1, simplification, "failed-literal probing") \
    X(bool, backbone, true, 0, 1, simplification, "find the units that binary clauses imply") \
    X(bool, transitive, true, 0, 1, simplification, "transitive reduction of binary clauses") \
    X(bool, vivify_irredundant, true, 0, 1, simplification, "vivify irredundant clauses") \
    X(bool, congruence, true, 0, 1, simplification, "congruence closure over extracted gates") \
    X(bool, sweep, true, 0, 1, simplification, "SAT sweeping") \
    X(bool, add_variables, true, 0, 1, simplification, "bounded variable addition") \
    X(bool, structure, true, 0, 1, simplification, "parity, counting, symmetry, enumeration and local search") \
    X(bool, parity, true, 0, 1, simplification, "Gaussian elimination over recovered XOR constraints") \
    X(bool, counting, true, 0, 1, simplification, "refute pigeonhole problems by matching, or find what a tight fit implies") \
    X(bool, symmetry, true, 0, 1, simplification, "break symmetries in a one-shot solve") \
    X(bool, enumerate, true, 0, 1, simplification, "try all inputs of a small circuit; off under a proof") \
    X(bool, local_search, true, 0, 1, simplification, "let local search take turns in the portfolio") \
    X(Count, opening_conflicts, 1000, 0, unbounded, simplification, "most conflicts of the short search that may spare the first round; 0 is no search before or beside it") \
    X(Count, eliminate_bound, 16, 0, 1e4, simplification, "most clauses that eliminating a variable may add") \
    X(Count, simplify_interval, 100'000'000, 0, 1e15, simplification, "ticks by which the search between two rounds grows; 0 is no later round") \
    X(double, simplify_effort, 1, 0, 1e6, simplification, "factor on the budget of every technique") \
    X(double, simplify_pace, 0.5, 0.01, 1000, simplification, "ticks that a task of the simplifier does while each worker searches for one") \
    X(bool, starve, false, 0, 1, simplification, "for testing: end the budget of every technique at a random tick") \
    \
    X(Choice, preset, "default", 0, 0, heuristics, "a set of options; those given beside it win") \
    X(Choice, mode, "alternate", 0, 0, heuristics, "focused restarts rapidly, stable follows target phases") \
    X(Choice, branching, "auto", 0, 0, heuristics, "decision heuristic; auto is duet when focused and vsids when stable") \
    X(double, decay, 0.95, 0.5, 0.9999, heuristics, "VSIDS decay for each conflict") \
    X(Choice, phase, "auto", 0, 0, heuristics, "value of a decision; auto is saved when focused and target when stable") \
    X(Choice, restart, "auto", 0, 0, heuristics, "restart policy; auto is ema when focused and luby:1024 when stable") \
    X(Choice, reduce, "tiers", 0, 0, heuristics, "which learnt clauses are dropped") \
    X(Choice, minimize, "shrink", 0, 0, heuristics, "how a learnt clause is shortened") \
    \
    X(double, focused_decay, 0.85, 0.5, 0.9999, tuning, "decay of the focused mode under branching auto; --decay sets this too") \
    X(bool, initial_phase, true, 0, 1, tuning, "first value tried for a variable") \
    X(bool, shuffle, false, 0, 1, tuning, "start from a random variable order; a large formula keeps neighbours together") \
    X(Count, path, 0, 0, max_workers, tuning, "which guiding path the first decisions follow; 0 is none") \
    X(Count, path_stint, 25'000'000, 1, 1e15, tuning, "fewest ticks in which a path must close two parts, or be left for a while") \
    X(Count, scatter, 0, 0, 1e9, tuning, "decision levels on which signs of this worker's own replace the saved phases") \
    X(Count, distance_conflicts, 50'000, 0, unbounded, tuning, "conflicts before distance hands over to VSIDS; 0 is never") \
    X(double, adaptive_fast, 0.85, 0.5, 0.9999, tuning, "decay of adaptive after a clause of high LBD") \
    X(double, adaptive_slow, 0.99, 0.5, 0.9999, tuning, "decay of adaptive after a clause of low LBD") \
    X(Count, chaff_interval, 256, 1, 1e6, tuning, "conflicts between two halvings of chaff's counters") \
    X(double, step_first, 0.4, 0, 1, tuning, "first step size of chb and lrb") \
    X(double, step_last, 0.06, 0, 1, tuning, "last step size of chb and lrb") \
    X(double, step_fall, 1e-6, 0, 1, tuning, "by how much that step size falls with each conflict") \
    X(bool, maple_opening, true, 0, 1, tuning, "let distance decide first under maple") \
    X(Count, maple_lrb_from, 10'000, 1, unbounded, tuning, "conflicts after which maple switches to LRB") \
    X(Count, maple_conflicts, 120'000'000, 0, unbounded, tuning, "conflicts after which maple returns to VSIDS; 0 is never") \
    X(Count, maple_propagations, 3'000'000'000, 0, unbounded, tuning, "propagations after which maple returns to VSIDS; 0 is never") \
    X(bool, bump_reasons, true, 0, 1, tuning, "also bump the reasons of a learnt clause's literals") \
    X(bool, on_the_fly, true, 0, 1, tuning, "strengthen and subsume clauses during conflict analysis") \
    X(Count, chrono, 100, 0, unbounded, tuning, "backtrack one level rather than jump over more than this many; 0 is never") \
    X(bool, reuse_trail, true, 0, 1, tuning, "keep the decisions that a restart would repeat") \
    X(double, restart_margin, 1.1, 1, 10, tuning, "ratio of recent to long-run LBD at which ema restarts") \
    X(Count, mode_interval, 1000, 1, 1e12, tuning, "conflicts in the first focused phase") \
    X(Count, reduce_interval, 500, 1, 1e12, tuning, "conflicts before the first reduction") \
    X(double, reduce_growth, 1e6, 1, 1e6, tuning, "most that tiers stretches this interval by, as reductions go on") \
    X(Count, rephase_interval, 1000, 0, 1e12, tuning, "conflicts before the first rephasing; 0 is never") \
    X(Count, vivify_interval, 2000, 0, 1e12, tuning, "conflicts before learnt clauses are first vivified; 0 is never") \
    X(double, vivify_effort, 0.15, 0, 10, tuning, "ticks for vivifying learnt clauses, relative to search") \
    X(double, walk_effort, 0.05, 0, 10, tuning, "ticks for local search when rephasing, relative to search") \
    X(double, walk_share, 0, 0, 100, tuning, "most ticks for the portfolio's local search, relative to this worker's search") \
    X(Count, huge_pages_from, 1, 1, 1e9, tuning, "megabytes from which clauses and watches go on huge pages; 8 with eight or more deterministic workers") \
    X(bool, gauss, true, 0, 1, tuning, "Gauss-Jordan propagation of entangled XOR constraints, while it pays")
// clang-format on

namespace tutti {

using Count = std::uint64_t;
/// The name of a heuristic or policy. The layer that implements it knows the allowed names.
using Choice = std::string;

inline constexpr Count no_limit = UINT64_MAX;
inline constexpr std::uint32_t max_workers = 1024;
/// The workers, a local search for each, and the three other services.
inline constexpr std::uint32_t max_peers = 2 * max_workers + 3;

struct Options {
#define TUTTI_FIELD(type, name, initial, lowest, highest, group, help) type name = initial;
    TUTTI_OPTIONS(TUTTI_FIELD)
#undef TUTTI_FIELD
};

enum class OptionGroup { parallel, limits, files, simplification, heuristics, tuning };

struct OptionRow {
    std::string_view identifier;
    std::variant<bool Options::*, Count Options::*, double Options::*, Choice Options::*> field;
    double lowest;
    double highest;
    OptionGroup group;
    std::string_view help;

    /// The name that users write.
    [[nodiscard]] std::string name() const;
    [[nodiscard]] bool per_worker() const { return group >= OptionGroup::heuristics; }
    /// Whether it is in seconds, and so may be written as 2h.
    [[nodiscard]] bool is_time() const {
        return identifier.ends_with("time") || identifier == "checkpoint_interval";
    }
    /// What a number or switch may be, in words.
    [[nodiscard]] std::string range() const;

    /// Throws `UsageError` if the text is not in the range.
    void parse(std::string_view text, Options& options) const;
    [[nodiscard]] std::string print(const Options& options) const;
};

std::span<const OptionRow> option_table();

/// Throws `UsageError` if there is no such option.
const OptionRow& find_option(std::string_view name);

}  // namespace tutti
