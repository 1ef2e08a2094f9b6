#include "cli/command.hpp"

#include <algorithm>
#include <cstdlib>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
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
    if (answer_printed_ && owes_models())
        complain("tutti: there may be more models; stopped: " + report.reason);
    else if (report.reason.find("memory") != std::string::npos ||
             report.reason.starts_with("the recording"))
        complain("tutti: " + report.reason);
    report.result = result_;
    write_statistics(report);
    if (ProofSink* const file = files_.result()) write_result(*file);
    if (const std::string& caveat = queries_.summary().caveat; !caveat.empty())
        console_.caveat(caveat);
    if (!answer_printed_) {
        const auto together = console_.hold();
        print_verdict();
        if (result_ == Result::satisfiable && arguments_.print_model)
            console_.model(solver_, projection_);
    }
    console_.flush();
    if (!owes_models()) return static_cast<int>(result_);
    console_.caveat(concat("the list of models is not complete; stopped after ",
                           listed_.value_or(Listed()).models, ": ", report.reason));
    return static_cast<int>(Result::unknown);
}

/// Ends the process from the monitor's thread, under a solver that is in a long step.
void Command::give_up(const std::string& reason) {
    const auto together = console_.hold();
    if (!answer_printed_) {
        result_ = Result::unknown;
        if (listed_) listed_->complete = false;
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
    const auto on_cubes = [this](const Cubes& cubes, bool last) {
        return answer_queries(cubes, last);
    };
    if (!read_formula(solver_, arguments_, console_, on_cubes)) return;
    note_formula();
    if (!arguments_.extend.empty()) return extend_model();
    if (arguments_.split) return split();
    if (arguments_.cube_range || !arguments_.cubes.empty())
        throw UsageError("--cube-range and --cubes need a 'p inccnf' file with cubes, or --split");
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

void Command::note_formula() {
    if (arguments_.stats_json.empty()) return;
    const std::uint64_t hash = solver_.formula_hash();
    const auto together = console_.hold();
    formula_hash_ = hash;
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
bool Command::answer_queries(const Cubes& cubes, bool last) {
    if (last && queries_.summary().asked == 0) note_formula();
    queries_.prepare(cubes, last);
    prepare_to_solve();
    set_result(Result::unknown);  // in case memory runs out
    set_result(queries_.answer());
    return result_ == Result::unsatisfiable;
}

void Command::split() {
    prepare_to_solve();
    const std::optional<Cubes> cubes = solver_.split(arguments_.split.value_or(1));
    if (!cubes)
        return complain("tutti: " + arguments_.cubes +
                        " is not written: the run has ended before it had its cubes");
    solver_.write_cubes(arguments_.cubes, *cubes);
    console_.comment(concat(arguments_.cubes, ": ", cubes->size(), " cubes"));
    set_result(solver_.report().result);
}

void Command::set_result(Result result) {
    const auto together = console_.hold();
    result_ = result;
}

void Command::enumerate() {
    if (!projection_) projection_ = solver_.projection();
    if (projection_)
        console_.comment("projected variables: " + std::to_string(projection_->size()));
    const bool proved =
        !(arguments_.proof + arguments_.expansion).empty() || solver_.option("verify") == "true";
    Enumeration list(projection_ ? *projection_ : variables_in({{1, solver_.variables()}}, solver_),
                     arguments_.assumptions, proved);
    solver_.on_poll([this] {
        console_.flush();
        return false;
    });
    const Result result =
        solver_.enumerate(list, [this](std::span<const int> model) { return list_model(model); });
    if (!arguments_.expansion.empty()) solver_.write_expansion(arguments_.expansion);
    const auto together = console_.hold();
    if (list.models() == 0) result_ = result;
    listed_ = {list.models(), list.complete() && result != Result::unknown};
    console_.comment("models: " + std::to_string(list.models()));
}

/// Returns whether to look for another.
bool Command::list_model(std::span<const int> model) {
    const auto together = console_.hold();
    result_ = Result::satisfiable;
    if (!answer_printed_) print_verdict();
    if (arguments_.print_model) console_.listed_model(model);
    listed_ = {listed_.value_or(Listed()).models + 1};
    return owes_models();
}

bool Command::owes_models() const {
    return listed_ && !listed_->complete &&
           (listed_->models == 0 || listed_->models != arguments_.models);
}

void Command::write_statistics(const Report& report) {
    print_statistics(report, console_);
    if (!report.workers.empty() && report.total("sheddings") > 0)
        console_.comment("memory limit: learnt clauses were shed");
    if (!report.reason.empty()) console_.comment("stopped: " + report.reason);
    if (ProofSink* const file = files_.statistics()) {
        file->write(
            to_json(report, arguments_, solver_, formula_hash_, listed_, queries_.summary()));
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

void Command::print_verdict() {
    answer_printed_ = true;
    console_.verdict(name_of(result_));
}

}  // namespace tutti::cli
