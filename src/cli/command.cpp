#include "cli/command.hpp"

#include <algorithm>
#include <cstdlib>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
#include "cli/json.hpp"
#include "cli/monitor.hpp"
#include "cli/setup.hpp"
#include "cli/tables.hpp"

namespace tutti::cli {
namespace {

/// Each variable that a model lists costs memory in every worker. So that memory follows the
/// formula, and not a header or a range, only so many may be listed beyond those that it uses.
constexpr std::size_t most_unused_variables = 100'000;

/// A repeated variable keeps its first place.
std::vector<int> variables_in(const std::vector<VariableRange>& ranges, const Solver& solver) {
    const auto used = static_cast<std::size_t>(solver.used_variables());
    std::vector<int> variables;
    std::unordered_set<int> seen;
    for (const auto& [first, last] : ranges)
        for (std::int64_t variable = first; variable <= last; ++variable) {
            if (ranges.size() == 1 || seen.insert(static_cast<int>(variable)).second)
                variables.push_back(static_cast<int>(variable));
            if (variables.size() > used + most_unused_variables)
                throw UsageError(concat("models would list variables up to ", last,
                                        ", but the formula uses only ", used, ", and at most ",
                                        most_unused_variables,
                                        " more can be listed; choose fewer with --project"));
        }
    return variables;
}

}  // namespace

int Command::run() {
    try {
        return watch_and_solve();
    } catch (...) {
        files_.abandon_unopened();
        throw;
    }
}

int Command::watch_and_solve() {
    company_.join(solver_, arguments_);
    Monitor::Limits limits = configure(solver_, arguments_, console_);
    limits.company = &company_;
    // The other ranks need an epoch to hear of an interrupt.
    if (company_.is_cluster()) limits.patience = std::max(limits.patience, 0.5);
    files_.open_before_input();
    console_.comment(std::string("Tutti ") + version());

    std::string reason;
    try {
        Monitor monitor(solver_, console_, limits,
                        [this](const std::string& why) { give_up(why); });
        read_and_solve();
        if (solver_.report().result == Result::unknown) reason = monitor.reason();
    } catch (const std::bad_alloc&) {
        reason = "out of memory";
    } catch (const Monitor::NoThread&) {
        reason = Monitor::NoThread::reason;
    }
    return conclude(reason);
}

int Command::conclude(const std::string& reason) {
    files_.abandon_unopened();
    if (result_ == Result::unknown) company_.throw_if_failed();
    Report report = solver_.report();
    if (!reason.empty()) report.reason = reason;
    if (answer_printed_ && models_owed_)
        complain("tutti: there may be more models; stopped: " + report.reason);
    else if (report.reason.find("memory") != std::string::npos ||
             report.reason.starts_with("the recording"))
        complain("tutti: " + report.reason);
    report.result = result_;
    write_statistics(report);
    if (ProofSink* const file = files_.result()) write_result(*file);
    if (!answer_printed_) print_answer();
    if (!models_owed_) return static_cast<int>(result_);
    console_.caveat(
        concat("the list of models is not complete; stopped after ", models_, ": ", report.reason));
    return static_cast<int>(Result::unknown);
}

/// Ends the process from the monitor's thread, under a solver that is in a long step.
void Command::give_up(const std::string& reason) {
    const auto together = console_.hold();
    if (!answer_printed_) {
        result_ = Result::unknown;
        models_owed_ = arguments_.models.has_value();
    }
    int code = 1;
    try {
        code = conclude(reason);
    } catch (const std::exception& error) {
        complain(std::string("tutti: ") + error.what());
    }
    company_.dismiss();
    std::_Exit(code);
}

void Command::read_and_solve() {
    const auto on_query = [this](std::span<const int> query) { return answer_query(query); };
    if (!read_formula(solver_, arguments_, console_, on_query)) return;
    if (!arguments_.extend.empty()) return extend_model();
    if (!arguments_.models && arguments_.assumptions.empty())
        solver_.set_option("one-shot", "true");
    prepare_to_solve();
    if (arguments_.models) return enumerate();
    set_result(solver_.solve(arguments_.assumptions));
    if (!arguments_.simplified.empty() && !solver_.write_simplified(arguments_.simplified))
        complain("tutti: " + arguments_.simplified +
                 " is not written: the run has ended before it had a simplified formula");
    if (result_ != Result::unsatisfiable || arguments_.assumptions.empty()) return;
    std::string failed = "failed assumptions:";
    for (const int literal : solver_.failed_assumptions()) failed += ' ' + std::to_string(literal);
    console_.comment(failed + " 0");
}

void Command::extend_model() {
    choose_projection();
    solver_.load(arguments_.checkpoint);
    solver_.extend_model(arguments_.extend);
    set_result(Result::satisfiable);
}

void Command::choose_projection() {
    if (!arguments_.projection.empty() && !projection_)
        projection_ = variables_in(arguments_.projection, solver_);
}

void Command::prepare_to_solve() {
    choose_projection();
    files_.open_after_input();
}

/// An incremental file is satisfiable as soon as one of its queries is.
bool Command::answer_query(std::span<const int> query) {
    if (arguments_.models) throw UsageError("--models does not apply to incremental CNF");
    if (!arguments_.lrat.empty() || !arguments_.core.empty() || !arguments_.expansion.empty())
        throw UsageError("--lrat, --core and --expansion do not apply to incremental CNF");
    if (!arguments_.checkpoint.empty() || !arguments_.simplified.empty())
        throw UsageError("--checkpoint and --simplified do not apply to incremental CNF");
    prepare_to_solve();
    std::vector<int> assumptions = arguments_.assumptions;
    assumptions.insert(assumptions.end(), query.begin(), query.end());
    set_result(Result::unknown);  // in case memory runs out
    set_result(solver_.solve(assumptions));
    console_.comment("query " + std::to_string(++queries_) + ": " + name_of(result_));
    return result_ == Result::unsatisfiable;
}

void Command::set_result(Result result) {
    const auto together = console_.hold();
    result_ = result;
}

void Command::enumerate() {
    if (!projection_) projection_ = solver_.projection();
    if (projection_)
        console_.comment("projected variables: " + std::to_string(projection_->size()));
    const std::vector<int> variables =
        projection_ ? *projection_ : variables_in({{1, solver_.variables()}}, solver_);
    for (const int variable : variables) solver_.freeze(variable);

    std::vector<int> blocking;
    while (note_enumerated(solver_.solve(arguments_.assumptions))) {
        blocking.clear();
        for (const int variable : variables)
            blocking.push_back(solver_.value(variable) ? -variable : variable);
        solver_.add_clause(blocking);
    }
    console_.comment("models: " + std::to_string(models_));
}

/// Prints the model, if there is one. Returns whether to look for another.
bool Command::note_enumerated(Result result) {
    // The first value asked for has the model checked, which may take long or fail.
    if (result == Result::satisfiable) static_cast<void>(solver_.value(1));
    const auto together = console_.hold();
    if (models_ == 0) result_ = result;
    if (result == Result::unknown) return false;
    if (result == Result::satisfiable) print_answer();
    models_owed_ = result == Result::satisfiable && ++models_ != arguments_.models;
    return models_owed_;
}

void Command::write_statistics(const Report& report) {
    print_statistics(report, console_);
    if (!report.workers.empty() && report.total("sheddings") > 0)
        console_.comment("memory limit: learnt clauses were shed");
    if (!report.reason.empty()) console_.comment("stopped: " + report.reason);
    if (ProofSink* const file = files_.statistics()) {
        file->write(to_json(report, arguments_.input, solver_));
        file->flush();
    }
}

void Command::write_result(ProofSink& file) {
    if (result_ == Result::satisfiable) {
        file.write("SAT\n");
        for (int before = 0; before < solver_.variables(); ++before)
            file.write(std::to_string(solver_.value(before + 1) ? before + 1 : -before - 1) + ' ');
        file.write("0\n");
    } else {
        file.write(result_ == Result::unsatisfiable ? "UNSAT\n" : "INDET\n");
    }
    file.flush();
}

void Command::print_answer() {
    const auto together = console_.hold();
    if (!std::exchange(answer_printed_, true)) console_.verdict(name_of(result_));
    if (result_ == Result::satisfiable && arguments_.print_model)
        console_.model(solver_, projection_);
}

}  // namespace tutti::cli
