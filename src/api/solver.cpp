#include "tutti/solver.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include "api/recorded_run.hpp"
#include "api/remaining_formula.hpp"
#include "api/solver_state.hpp"
#include "base/text.hpp"
#include "checkpoint/hand_over.hpp"
#include "io/destination.hpp"
#include "io/dimacs.hpp"
#include "io/formula_files.hpp"
#include "platform/resources.hpp"

namespace tutti {

void Solver::State::set_options(const OptionSettings& settings) {
    guard.require_idle();
    Configuration changed = configuration;
    for (const auto& [name, value] : settings) {
        const OptionRow& row = find_option(name);
        if (row.group != OptionGroup::limits || row.identifier == "memory")
            guard.require_unstarted("option '" + row.name() + "'");
        changed.set(row, value);
    }
    const Options& before = configuration.common();
    if (changed.common().threads != before.threads || changed.common().pin != before.pin)
        engine.forget_machine();
    configuration = std::move(changed);
}

std::vector<Lit> Solver::State::to_permanent(std::span<const int> literals) {
    check_literals(literals);
    engine.prepare_for_change();
    return formula.to_permanent(literals);
}

Input& Solver::State::input_to_extend() {
    engine.prepare_for_change();
    answer.forget();
    return formula.input();
}

Checkpoint Solver::State::make_checkpoint(bool with_knowledge) {
    guard.require_idle();
    answer.settle();  // before the clauses move
    Checkpoint checkpoint =
        inheritance.make_checkpoint(with_knowledge ? engine.knowledge() : std::nullopt);
    checkpoint.given = inheritance.given();
    return checkpoint;
}

void Solver::State::load(std::string_view bytes, const std::string& name) {
    guard.require_idle();
    guard.require_unstarted("a checkpoint to load");
    if (!inheritance.source.empty()) throw UsageError("a solver can load only one checkpoint");
    Checkpoint checkpoint = from_bytes(bytes, name);
    inheritance.check_formula(checkpoint, name);
    inheritance.adopt(std::move(checkpoint), name);
}

Solver::Solver() : state_(std::make_unique<State>()) {
    set_option("pin", "off");
    state_->stop.watch_memory([&watch = state_->memory_watch] { return watch.is_short(); });
}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solver::State& Solver::state() const {
    if (!state_) throw UsageError("this solver has been moved from");
    return *state_;
}

void Solver::set_option(std::string_view name, std::string_view value) {
    state().set_options({{std::string(name), std::string(value)}});
}
void Solver::set_options(std::string_view options) { state().set_options(parse_settings(options)); }
std::string Solver::option(std::string_view name) const {
    return state().configuration.value_of(find_option(name));
}

void Solver::on_log(std::function<void(int, std::string_view)> listener) {
    state().outputs.on_log(std::move(listener));
}

void Solver::on_poll(std::function<bool()> should_stop) {
    state().guard.require_idle();
    state().callbacks.on_period = nullptr;
    if (should_stop)
        state().callbacks.on_period = [&stop = state().stop, asks = std::move(should_stop)] {
            if (asks()) stop.request();
        };
}

void Solver::on_learnt(std::size_t longest, std::function<void(std::span<const int>)> listener) {
    state().guard.require_idle();
    state().callbacks.longest_lemma = listener ? longest : 0;
    state().callbacks.on_lemma = [&formula = state().formula,
                                  tell = std::move(listener)](Lits lemma) {
        if (const std::vector<int> clause = formula.to_user(lemma); clause.size() == lemma.size())
            tell(clause);
    };
}

void Solver::write_proof(const std::string& path) {
    state().engine.require_own_proof();
    state().outputs.write_proof(state().outputs.open(path, OutputKind::proof));
}

void Solver::write_proof(ProofSink& sink) {
    state().engine.require_own_proof();
    state().outputs.write_proof(sink);
}

void Solver::write_lrat(const std::string& path) {
    state().engine.require_provable();
    require_drat(state().configuration.common());
    state().certifier.write_lrat(state().outputs.open(path, OutputKind::lrat));
}

void Solver::write_lrat(ProofSink& sink) {
    state().engine.require_provable();
    require_drat(state().configuration.common());
    state().certifier.write_lrat(sink);
}

void Solver::write_core(const std::string& path) {
    state().engine.require_provable();
    require_drat(state().configuration.common());
    state().certifier.write_core(state().outputs.open(path, OutputKind::core));
}

void Solver::write_expansion(const std::string& path) {
    state().guard.require_idle();
    state().formula.input().make_whole();
    try {
        state().certifier.write_expansion(state().formula.input(),
                                          *state().outputs.open(path, OutputKind::expansion));
    } catch (const Stopped&) {
        throw OutputError(path + ": stopped before the expansion was written");
    }
}

ProofCheck Solver::check_proof(const std::string& path) { return state().engine.check_proof(path); }
ProofCheck Solver::latest_check() const { return state().certifier.latest(); }
bool Solver::checking() const { return state().certifier.busy(); }

void Solver::record(const std::string& path) {
    state().guard.require_unstarted("a recording");
    state().outputs.record(state().outputs.open(path, OutputKind::recording));
}

void Solver::replay(const std::string& path) {
    state().guard.require_unstarted("a replay");
    std::unique_ptr<Recording> recording = read_recording(path, state().stop);
    set_options(recording->header().options);
    state().outputs.note_input(path);
    state().outputs.replay(std::move(recording));
}

void Solver::check_recording() { state().engine.check_recording(); }

void Solver::keep_checkpoint(const std::string& path, const std::string& proof_path) {
    state().engine.keep_checkpoint({path, proof_path});
}

void Solver::save(const std::string& path) {
    state().outputs.require_unread(path);
    const CheckpointFile file(path, state().configuration.common().force);
    file.write(state().make_checkpoint(true));
}

void Solver::load(const std::string& path) { state().load(read_whole(path), path); }

std::string Solver::snapshot(bool with_knowledge) {
    return to_bytes(state().make_checkpoint(with_knowledge));
}

void Solver::restore(std::string_view bytes) { state().load(bytes, "<snapshot>"); }

bool Solver::write_simplified(const std::string& path) {
    const std::optional<StoredGeneration> formula = state().engine.simplified();
    try {
        if (formula)
            tutti::write_simplified(*formula, *state().outputs.open(path, OutputKind::simplified));
    } catch (const Stopped&) {
        throw OutputError(path + ": stopped before the simplified formula was written");
    }
    return formula.has_value();
}

void Solver::extend_model(const std::string& path) {
    std::optional<StoredGeneration> formula = state().engine.simplified();
    if (!formula) throw UsageError("there is no simplified formula that this could be a model of");
    const VarMap<Flag> values = read_model(path, *formula);
    state().engine.accept_model(std::move(*formula), values);
}

void Solver::add_clause(std::span<const int> literals) {
    check_literals(literals);
    state().input_to_extend().add(literals);
}

void Solver::add_clause(std::initializer_list<int> literals) {
    add_clause(std::span(literals.begin(), literals.size()));
}

void Solver::add_clauses(std::span<const int> clauses) {
    if (const auto bad = std::ranges::find(clauses, INT_MIN); bad != clauses.end())
        throw UsageError(
            concat(INT_MIN, ", at index ", bad - clauses.begin(), ", is not a literal"));
    if (!clauses.empty() && clauses.back() != 0)
        throw UsageError("the last clause lacks its closing 0");
    Input& input = state().input_to_extend();
    for (auto begin = clauses.begin(); begin != clauses.end();) {
        const auto end = std::find(begin, clauses.end(), 0);
        input.add(std::span(begin, end));
        begin = end + 1;
    }
}

void Solver::add_xor(std::span<const int> literals) {
    check_literals(literals);
    state().input_to_extend().add_xor(literals);
}

void Solver::add_at_most(std::span<const int> literals, std::int64_t bound) {
    check_literals(literals);
    PackedBounds packed;
    pack_at_most(literals, bound, packed);
    state().input_to_extend().add_bounds(packed);
}

void Solver::add_at_least(std::span<const int> literals, std::int64_t bound) {
    check_literals(literals);
    PackedBounds packed;
    pack_at_least(literals, bound, packed);
    state().input_to_extend().add_bounds(packed);
}

InputSummary Solver::read_dimacs(const std::string& path, const QueryHandler& on_query) {
    if (!on_query) return read_cubes(path, nullptr);
    return read_cubes(path, [&](const Cubes& queries, bool /*last*/) {
        return std::ranges::all_of(queries, std::cref(on_query));
    });
}

InputSummary Solver::read_cubes(const std::string& path, const CubeHandler& on_cubes) {
    state().engine.prepare_for_change();
    const std::string name = path == "-" ? "<stdin>" : path;
    state().stop.stop_after(state().configuration.common().time);
    DimacsFile file;
    try {
        const Options& options = state().configuration.common();
        file = tutti::read_dimacs(reading(name, [&] { return open_file(path, state().stop); }),
                                  name, {options.strict, options.relaxed},
                                  state().engine.machine().pool(), state().stop);
    } catch (const Stopped&) {
        state().engine.conclude(Result::unknown, "");
        return {};
    }
    if (!file.queries.empty() && !on_cubes)
        throw InputError(name +
                         ": this is incremental CNF, and no handler was given for its queries");

    state().outputs.note_input(path);
    InputSummary summary{true, std::max(file.declared_variables, file.formula.largest_variable),
                         file.formula.clauses, std::move(file.warnings)};
    state().formula.set_projection(std::move(file.projection));
    state().formula.input().variables().declare(summary.variables);
    const auto add = [&](PackedFormula& formula) {
        state().input_to_extend().add(std::move(formula), state().engine.machine().pool());
    };
    for (auto query = file.queries.begin(); query != file.queries.end();) {
        add(query->clauses_before);
        Cubes cubes;
        do cubes.push_back(std::move(query->assumptions));
        while (++query != file.queries.end() && query->clauses_before.empty());
        if (!on_cubes(cubes, query == file.queries.end() && file.formula.empty())) return summary;
    }
    if (file.queries.empty() || !file.formula.empty()) add(file.formula);
    return summary;
}

std::optional<std::vector<int>> Solver::projection() const { return state().formula.projection(); }

std::uint64_t Solver::formula_hash() const { return tutti::formula_hash(state().formula.input()); }

void Solver::set_phase(int literal) {
    state().formula.add_hint(state().to_permanent({&literal, 1})[0]);
}

void Solver::freeze(int variable) {
    state().formula.freeze(state().to_permanent({&variable, 1})[0]);
}

void Solver::melt(int variable) {
    check_literals({&variable, 1});
    state().guard.require_idle();
    state().formula.melt(variable);
}

void Solver::constrain(std::span<const int> clause) {
    state().guard.require_incremental("a constraint");
    state().constraint = state().to_permanent(clause);
}

void Solver::constrain(std::initializer_list<int> clause) {
    constrain(std::span(clause.begin(), clause.size()));
}

Result Solver::solve(std::span<const int> assumptions) {
    if (!assumptions.empty() || state().constraint) state().guard.require_may_assume();
    std::vector<Lit> permanent = state().to_permanent(assumptions);
    if (state().configuration.common().conquer && permanent.empty() && !state().constraint)
        return state().cube_calls.conquer();
    return state().engine.solve({std::move(permanent), std::exchange(state().constraint, {})});
}

Result Solver::solve(std::initializer_list<int> assumptions) {
    return solve(std::span(assumptions.begin(), assumptions.size()));
}

CubeOutcome Solver::solve_cubes(std::span<const std::vector<int>> cubes) {
    return state().cube_calls.solve(cubes);
}

std::optional<Cubes> Solver::split(std::size_t count) { return state().cube_calls.split(count); }

void Solver::write_cubes(const std::string& path, std::span<const std::vector<int>> cubes) {
    state().guard.require_idle();
    for (const std::vector<int>& cube : cubes) check_literals(cube);
    Input& input = state().formula.input();
    input.make_whole();
    try {
        tutti::write_cubes(input.pieces(), input.xors(), input.bounds(), cubes,
                           *state().outputs.open(path, OutputKind::cubes));
    } catch (const Stopped&) {
        throw OutputError(path + ": stopped before the cubes were written");
    }
}

Result Solver::enumerate(Enumeration& enumeration, const ModelVisitor& visit,
                         std::uint64_t patience) {
    return state().cube_calls.enumerate(enumeration, visit, patience);
}

std::optional<std::vector<int>> Solver::propagate(std::span<const int> assumptions) {
    return state().formula.propagate(state().to_permanent(assumptions));
}

std::optional<std::vector<int>> Solver::consequences(std::span<const int> assumptions) {
    return state().formula.consequences(state().to_permanent(assumptions));
}

Result Solver::simplify() {
    state().guard.require_incremental("simplify");
    state().engine.prepare_for_change();
    return state().engine.simplify();
}

int Solver::fixed(int literal) {
    check_literals({&literal, 1});
    state().guard.require_incremental("fixed");
    const Core* const core = state().engine.loaded_core();
    const UserVariables& variables = state().formula.input().variables();
    const Var id = variables.find(variable_of(literal));
    if (core == nullptr || id == Var::none()) return 0;
    const Value value = RemainingFormula(*core, variables).fixed(Lit(id, literal < 0));
    if (value == Value::unknown) return 0;
    return value == Value::yes ? literal : -literal;
}

void Solver::for_each_clause(const std::function<void(std::span<const int>)>& visit) {
    state().guard.require_incremental("a walk over the clauses");
    const Core* const core = state().engine.loaded_core();
    if (core == nullptr) return visit({});
    const CallGuard::Busy busy(state().guard);
    RemainingFormula(*core, state().formula.input().variables()).for_each_clause(visit);
}

void Solver::interrupt() noexcept {
    if (state_) state_->stop.request();
}

void Solver::clear_interrupt() noexcept {
    if (state_ && !state_->guard.busy()) state_->stop.clear();
}

bool Solver::value(int literal) const { return state().answer.value(literal); }
std::vector<int> Solver::model() const { return state().answer.model(); }
bool Solver::constraint_failed() const { return state().answer.constraint_failed(); }
std::vector<int> Solver::failed_assumptions() const { return state().answer.failed_assumptions(); }
bool Solver::failed(int assumption) const {
    const std::vector<int>& all = state().answer.failed_assumptions();
    return std::binary_search(all.begin(), all.end(), assumption);
}
int Solver::variables() const {
    return static_cast<int>(state().formula.input().variables().largest());
}
int Solver::used_variables() const {
    const std::span<const std::uint32_t> numbers =
        state().formula.input().variables().numbering().user_numbers;
    return static_cast<int>(std::ssize(numbers) - std::ranges::count(numbers, 0U));
}
Report Solver::report() const { return state().reporter.report(); }

double memory_in_use_mb() { return static_cast<double>(resident_bytes()) / (1 << 20); }
double memory_limit_mb() { return static_cast<double>(memory_limit_bytes()) / (1 << 20); }

void check_output_path(const std::string& path) { check_output(path, OutputKind::proof, false); }
void check_core_path(const std::string& path) { check_output(path, OutputKind::core, false); }
void check_expansion_path(const std::string& path) {
    check_output(path, OutputKind::expansion, false);
}

}  // namespace tutti
