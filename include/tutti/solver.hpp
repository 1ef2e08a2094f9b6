#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tutti/cubes.hpp"
#include "tutti/error.hpp"
#include "tutti/export.h"
#include "tutti/options.hpp"
#include "tutti/proof_check.hpp"
#include "tutti/proof_sink.hpp"
#include "tutti/report.hpp"
#include "tutti/result.hpp"

namespace tutti {

/// What `Solver::read_dimacs` found.
struct InputSummary {
    bool complete = false;  ///< false if it was interrupted, and then nothing was added
    std::uint32_t variables = 0;
    std::uint64_t clauses = 0;
    std::vector<std::string> warnings;
};

/// A parallel SAT solver. Literals are DIMACS integers: a variable from 1 up, or its negation.
///
/// A solver has no global state, prints nothing and installs no signal handler. It serves one
/// caller at a time; only `interrupt`, `report` and `checking` may be called from elsewhere
/// meanwhile. Misuse throws `UsageError` and changes nothing. After a `fork` between two calls, it
/// works in both processes.
class TUTTI_API Solver {
public:
    /// Is given the assumptions of a query in an incremental file. Returns whether to read on.
    using QueryHandler = std::function<bool(std::span<const int> assumptions)>;
    /// Is given queries that have no clause between them, and whether the file ends with them.
    using CubeHandler = std::function<bool(const Cubes& cubes, bool last)>;
    /// Is given the true literals of a model. Returns whether to go on.
    using ModelVisitor = std::function<bool(std::span<const int> model)>;

    Solver();
    Solver(Solver&& other) noexcept;
    Solver& operator=(Solver&& other) noexcept;
    ~Solver();

    /// Sets an option by its command-line name, without the dashes in front. The limits, such as
    /// `time` and `conflicts`, hold for each call and may change at any time. The others are fixed
    /// by the first `solve`. Unlike the command line, a library solver pins only if asked to.
    void set_option(std::string_view name, std::string_view value);
    /// Sets options that are written as on the command line, such as `--threads 4 --no-share`.
    void set_options(std::string_view options);
    [[nodiscard]] std::string option(std::string_view name) const;

    /// Receives a line for each event worth telling: level 0 for a few, 1 for more. Calls come from
    /// any of the solver's threads, one at a time.
    void on_log(std::function<void(int level, std::string_view line)> listener);

    /// `should_stop` is asked every few milliseconds of a `solve`, on the calling thread.
    void on_poll(std::function<bool()> should_stop);
    /// Receives the first worker's learnt clauses of up to `longest` literals, on the calling
    /// thread. Clauses with a variable that simplification added are left out.
    void on_learnt(std::size_t longest, std::function<void(std::span<const int>)> listener);

    /// Writes a DRAT proof to a file, pipe or device, or to a sink that outlives the solver. Must
    /// precede the first `solve`.
    ///
    /// This and every other output replaces only an empty file or an earlier output of its kind,
    /// unless the option `force` has been set, and never a file that the solver has read.
    void write_proof(const std::string& path);
    void write_proof(ProofSink& sink);

    /// Write a trimmed LRAT proof, and the clauses that it uses as DIMACS. They must precede the
    /// first `solve`, and imply the option `verify`. The output comes from the first `solve` or
    /// `check_proof` that refutes the formula without assumptions, and counts the clauses added by
    /// then. For a checker that knows only the input's variables, turn `add-variables` off.
    /// An earlier file goes at once, and the new one appears only when it is whole.
    void write_lrat(const std::string& path);
    void write_lrat(ProofSink& sink);
    void write_core(const std::string& path);
    /// Writes now, as DIMACS, the clauses so far and those that stand for the other constraints.
    /// Proofs and cores of a formula with such constraints refer to this expansion.
    void write_expansion(const std::string& path);

    /// Checks that a DRAT or SR proof from any solver refutes the clauses added so far. It may be
    /// binary or text, and compressed; `-` is standard input. A bad or damaged proof is an outcome,
    /// and a file that cannot be opened throws `InputError`. The limit `time` and `interrupt`
    /// apply.
    ProofCheck check_proof(const std::string& path);
    /// The latest check. Under the option `verify`, each `solve` that returns `unsatisfiable` has
    /// made one, with its failed assumptions as unit clauses. If that fails, `solve` throws
    /// `Error`.
    [[nodiscard]] ProofCheck latest_check() const;
    /// Whether the running call is checking a proof.
    [[nodiscard]] bool checking() const;

    /// Writes down the choices that timing makes in a free-running `one-shot` call, or repeats such
    /// a call exactly. `replay` sets the recorded options. It throws `InputError` for a damaged
    /// file or one from another version, and so does `solve` if the formula or the options differ.
    /// The replay of a run that was killed returns `unknown` where its recording ends.
    void record(const std::string& path);
    void replay(const std::string& path);
    /// Throws now what `solve` would throw if this call cannot be recorded or replayed, so that a
    /// caller can ask before it opens its output files.
    void check_recording();

    /// Has the first `solve` save what it knows to a file now and then, and resume from that if it
    /// is there. Unless it is `deterministic`, it also saves when it is stopped. A proof must be
    /// named here, since a resumed call goes on with it. `solve` throws `InputError` or
    /// `OutputError`, and changes nothing, if the checkpoint cannot serve it or is in use.
    void keep_checkpoint(const std::string& path, const std::string& proof_path = "");

    /// Between calls, writes the formula, the frozen variables and what has been learnt. Options,
    /// proofs and answers are not part of that.
    void save(const std::string& path);
    /// Before the first `solve`, takes in what `save` or `keep_checkpoint` has written. The solver
    /// must have no clauses, or just those of the checkpoint, which one from `keep_checkpoint`
    /// needs. What is learnt this way has no proof. Throws `InputError`.
    void load(const std::string& path);
    /// The same two with bytes in place of a file.
    [[nodiscard]] std::string snapshot(bool with_knowledge = true);
    void restore(std::string_view bytes);

    /// Writes the formula as simplification has left it, as DIMACS in variables of its own. After a
    /// call that kept a checkpoint, that is the checkpoint's. Returns false if there is none yet.
    bool write_simplified(const std::string& path);
    /// Reads another solver's model of that formula, and makes it a checked model of this one, as
    /// a satisfiable `solve` would. Throws `InputError` if it is none.
    void extend_model(const std::string& path);

    void add_clause(std::span<const int> literals);
    void add_clause(std::initializer_list<int> literals);
    /// Adds many clauses, each ended by 0.
    void add_clauses(std::span<const int> clauses);
    /// Demands that an odd number of the literals is true. For proofs, see `write_expansion`.
    void add_xor(std::span<const int> literals);
    /// Demand that at most or at least so many of the literals are true. One that is repeated
    /// counts as often.
    void add_at_most(std::span<const int> literals, std::int64_t bound);
    void add_at_least(std::span<const int> literals, std::int64_t bound);

    /// Adds the clauses of a DIMACS file, plain or compressed, or of standard input for `-`.
    /// Throws `InputError` if it is malformed. A `p inccnf` file needs `on_query`, which is called
    /// for each query once the clauses before it are added, and may call `solve`.
    InputSummary read_dimacs(const std::string& path, const QueryHandler& on_query = nullptr);
    /// The same for a caller that passes the queries to `solve_cubes`.
    InputSummary read_cubes(const std::string& path, const CubeHandler& on_cubes);
    /// The variables that the last file read names in `c ind` or `c p show` lines, ascending, or
    /// nothing if it has no such line. They are for a caller that enumerates, and change no answer.
    [[nodiscard]] std::optional<std::vector<int>> projection() const;
    /// A CRC-64 of the clauses and constraints so far, in their order. Ask before the first
    /// `solve`, which may free some.
    [[nodiscard]] std::uint64_t formula_hash() const;

    /// Makes a literal the first value that the next `solve` tries for its variable.
    void set_phase(int literal);
    /// Keeps a variable from being eliminated, until it is melted as often as it was frozen. That
    /// only saves time: a variable that a later call names is restored in any case.
    void freeze(int variable);
    void melt(int variable);

    /// A clause that holds for the next `solve` only. It replaces an earlier one.
    void constrain(std::span<const int> clause);
    void constrain(std::initializer_list<int> clause);

    /// The assumptions hold for this call only. A model is checked against them and every clause
    /// before any value of it is returned, and under `one-shot` before `satisfiable` is.
    Result solve(std::span<const int> assumptions = {});
    Result solve(std::initializer_list<int> assumptions);

    /// Solves under each of the cubes, side by side. The model is of the first that has one, but
    /// for those that the limits `cube-conflicts` and `cube-time` leave open. If none has, it
    /// checks whether they cover the formula, and then the proof refutes that. It may be a
    /// `one-shot` call.
    CubeOutcome solve_cubes(std::span<const std::vector<int>> cubes);
    /// Simplifies, and cuts the search space by lookahead into up to so many cubes of similar
    /// hardness. Every assignment is in just one. Returns nothing if it is stopped.
    std::optional<Cubes> split(std::size_t count);
    /// Writes the clauses so far and the cubes, as a `p inccnf` file.
    void write_cubes(const std::string& path, std::span<const std::vector<int>> cubes);

    /// Goes on with a list of models on all workers, until it is complete or `visit` has had
    /// enough. That is called on the calling thread, with checked models, and must not call the
    /// solver. No clause is added, and the list may go on after other calls. Returns `unknown` if
    /// it is stopped, and else whether the list has a model.
    /// For a caller that takes models in batches, it also returns `patience` ticks after the first.
    Result enumerate(Enumeration& enumeration, const ModelVisitor& visit,
                     std::uint64_t patience = UINT64_MAX);

    /// Unit propagation over the clauses as they were added, without search. Returns every literal
    /// that is then true, the assumptions among them, or nothing if there is a conflict.
    std::optional<std::vector<int>> propagate(std::span<const int> assumptions = {});
    /// The same without the literals that need no assumption, and without their cost.
    std::optional<std::vector<int>> consequences(std::span<const int> assumptions);

    /// The next three fix the options, as `solve` does, and do not go together with `one-shot`.
    ///
    /// Runs a round of simplification on all cores, without search. Returns `unsatisfiable` if that
    /// refutes the formula, and else `unknown`. The limits and `interrupt` apply.
    Result simplify();
    /// Returns the literal if it is known to be true in every model, its negation if that is, and
    /// else 0. Unit propagation is known, and what earlier calls have found. Once the formula is
    /// known to be unsatisfiable, it returns 0.
    int fixed(int literal);
    /// Visits the clauses that simplification has left, the known units among them. They allow the
    /// frozen variables just the values that the formula does. Variables that the solver has added
    /// are numbered above `variables()`, or in its gaps if they do not fit there. `visit` must not
    /// call the solver.
    void for_each_clause(const std::function<void(std::span<const int>)>& visit);

    /// Makes the running call, or else the next one, return soon. Safe in a signal handler.
    void interrupt() noexcept;
    /// Takes back an interrupt that no call has met yet.
    void clear_interrupt() noexcept;

    /// Whether a literal is true in the model. Valid from a satisfiable `solve` until the formula
    /// changes. A variable that no clause names is false.
    [[nodiscard]] bool value(int literal) const;
    /// The true literal of each variable from 1 to `variables()`.
    [[nodiscard]] std::vector<int> model() const;

    /// Assumptions that are unsatisfiable together with the formula; none if that is so by itself.
    /// Valid from an unsatisfiable `solve` until the formula changes.
    [[nodiscard]] std::vector<int> failed_assumptions() const;
    [[nodiscard]] bool failed(int assumption) const;
    /// Whether the constraint is to be counted among them.
    [[nodiscard]] bool constraint_failed() const;

    /// The largest variable that has been named.
    [[nodiscard]] int variables() const;
    /// How many different variables have been named. A header does not count.
    [[nodiscard]] int used_variables() const;

    [[nodiscard]] Report report() const;

private:
    class State;
    friend struct ClusterAccess;

    [[nodiscard]] State& state() const;

    std::unique_ptr<State> state_;
};

/// What this process holds in memory now, and the least of the machine's and its cgroup's limit.
TUTTI_API double memory_in_use_mb();
TUTTI_API double memory_limit_mb();

/// Throws `OutputError` if `write_proof` would refuse `path` without the option `force`.
TUTTI_API void check_output_path(const std::string& path);
/// The same for `write_core`.
TUTTI_API void check_core_path(const std::string& path);
/// The same for `write_expansion`.
TUTTI_API void check_expansion_path(const std::string& path);

}  // namespace tutti
