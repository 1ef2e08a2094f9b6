#include "api/solver_state.hpp"

#include <climits>

#include "base/text.hpp"
#include "io/dimacs.hpp"
#include "platform/resources.hpp"

namespace tutti {
namespace {

void check_literal(int literal) {
    if (literal == 0 || literal == INT_MIN) throw UsageError(concat(literal, " is not a literal"));
}

WorkerReport report_on(Member& member, const MemberStatus& status) {
    const Options& options = member.worker().core().options;
    WorkerReport report{options.mode, Modes::describe_branching(options), options.decay, options.phase, options.restart,
                        options.reduce, status.cpu, status.busy_seconds, status.wait_seconds, status.open_variables,
                        status.clause_bytes, {}};
    for (const CounterRow& row : counter_table) report.counters.push_back({row.name, row.meaning, status.counters.*row.field});
    return report;
}

}  // namespace

Solver::State::State() : born_(wall_seconds()) { configuration.set(find_option("pin"), "off"); }

void Solver::State::require_unstarted(std::string_view what) const {
    if (team_) throw UsageError(concat(what, " must be set before the first call of solve"));
}

void Solver::State::set_option(std::string_view name, std::string_view value) {
    const OptionRow& row = find_option(name);
    if (row.group != OptionGroup::limits) require_unstarted("option '" + row.name() + "'");
    configuration.set(row, value);
    if (row.identifier == "threads" || row.identifier == "pin") machine_.reset();
}

void Solver::State::write_proof(std::unique_ptr<ProofSink> owned, ProofSink& sink) {
    owned_proof_ = std::move(owned);
    proof_ = &sink;
}

Machine& Solver::State::machine() {
    if (!machine_) machine_ = std::make_unique<Machine>(configuration.common());
    return *machine_;
}

Team& Solver::State::team() {
    if (team_) return *team_;
    const std::uint32_t workers = machine().workers();
    if (configuration.common().deterministic || workers == 1) log(0, "repeat this run with " + configuration.command_line(workers));
    auto team = std::make_unique<Team>(
        Team::Surroundings{configuration, machine(), stop, proof_, [this](std::string_view line) { log(1, line); }});
    const std::scoped_lock lock(report_mutex_);
    team_ = std::move(team);
    return *team_;
}

void Solver::State::log(int level, std::string_view line) {
    const std::scoped_lock lock(log_mutex_);
    if (log_listener) log_listener(level, line);
}

void Solver::State::prepare_for_change() {
    if (team_ && configuration.common().one_shot)
        throw UsageError("option 'one-shot' promised a single call of solve, and that has been made");
    if (team_) input.variables().skip_to(team_->permanent_variables());
    model_.reset();
}

void Solver::State::add_clause(std::span<const int> literals) {
    for (const int literal : literals) check_literal(literal);
    prepare_for_change();
    input.add(literals);
}

InputSummary Solver::State::read_dimacs(const std::string& path) {
    const std::string name = path == "-" ? "<stdin>" : path;
    stop.stop_after(configuration.common().time);
    try {
        DimacsFile file = tutti::read_dimacs(open_file(path, stop), name, {configuration.common().strict}, machine().pool(), stop);
        InputSummary summary{true, std::max(file.declared_variables, file.formula.largest_variable), file.formula.clauses,
                             std::move(file.warnings)};
        prepare_for_change();
        input.variables().declare(summary.variables);
        input.add(std::move(file.formula), machine().pool());
        return summary;
    } catch (const SourceError& error) {
        throw InputError(name + ": " + error.what());
    } catch (const Stopped&) {
        conclude(Result::unknown, "");
        return {};
    }
}

Result Solver::State::solve() {
    prepare_for_change();
    stop.stop_after(configuration.common().time);
    Result result = Result::unknown;
    try {
        result = run_team();
    } catch (const Stopped&) {  // before the workers started, or under a proof that nobody reads
    }
    conclude(result, "");
    return result;
}

Result Solver::State::run_team() {
    Team& workers = team();
    const Result result = workers.solve({input.take_new(machine().pool(), stop), {}, input.variables().numbering()});
    if (result != Result::satisfiable) return result;
    Model model = workers.model();
    if (!input.satisfied_by(model, machine().pool()))
        throw Error("internal error: the model does not satisfy the input; please report this with the formula");
    model_ = std::move(model);
    return result;
}

void Solver::State::conclude(Result result, std::string reason) {
    if (result == Result::unknown && reason.empty())
        reason = stop.interrupted() ? "interrupted" : stop.raised() ? "time limit" : "conflict or tick limit";
    stop.clear();
    const std::scoped_lock lock(report_mutex_);
    result_ = result;
    reason_ = std::move(reason);
    winner_ = result == Result::unknown ? std::nullopt : team_->winner();
}

bool Solver::State::value(int literal) const {
    check_literal(literal);
    if (!model_) throw UsageError("there is no model: the last call of solve must have found one, with no clause added since");
    const Var id = input.variables().find(variable_of(literal));
    const bool is_true = id.index() < model_->variables() && (*model_)[id];
    return is_true == (literal > 0);
}

Report Solver::State::report() const {
    const std::scoped_lock lock(report_mutex_);
    Report report{result_, reason_, winner_, 0, wall_seconds() - born_, process_cpu_seconds(),
                  static_cast<double>(peak_resident_bytes()) / (1 << 20), {}};
    if (!team_) return report;
    for (Member& member : team_->members()) {
        const MemberStatus status = member.status();
        report.generations = std::max(report.generations, status.generation);
        report.workers.push_back(report_on(member, status));
    }
    return report;
}

}  // namespace tutti
