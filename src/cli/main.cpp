#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/monitor.hpp"
#include "cli/tables.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {
namespace {

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code ignored;
    if (std::filesystem::exists(a, ignored))
        return std::filesystem::is_regular_file(a, ignored) && std::filesystem::equivalent(a, b, ignored);
    return std::filesystem::absolute(a, ignored).lexically_normal() == std::filesystem::absolute(b, ignored).lexically_normal();
}

/// Refuses, before anything is read or written, an output that would destroy another file of the run.
void check_paths(const Arguments& arguments) {
    std::vector<std::string> in_use{arguments.input == "-" ? "/dev/stdin" : arguments.input};
    for (const std::string& output : {arguments.proof, arguments.stats_json}) {
        if (output.empty()) continue;
        if (output == "-") throw UsageError("standard output carries the answer; name a file or a pipe instead of '-'");
        for (const std::string& other : in_use)
            if (is_same_file(other, output)) throw OutputError(output + ": this file is already in use in the run, and will not be overwritten");
        check_output_path(output);
        in_use.push_back(output);
    }
}

void check_stream(const std::ofstream& stream, const std::string& path) {
    if (!stream) throw OutputError(path + ": cannot write: " + std::generic_category().message(errno));
}

/// One run of the command.
class Command {
public:
    explicit Command(Arguments arguments) : arguments_(std::move(arguments)), console_(arguments_.verbosity) {}

    int run() {
        configure();
        check_paths(arguments_);
        console_.comment(std::string("Tutti ") + version());
        const Report report = read_and_solve();

        print_statistics(report, console_);
        if (!report.reason.empty()) console_.comment("stopped: " + report.reason);
        if (!arguments_.stats_json.empty()) {
            open_json();
            json_ << to_json(report, arguments_.input, solver_) << std::flush;
            check_stream(json_, arguments_.stats_json);
        }
        console_.verdict(report.result);
        if (report.result == Result::satisfiable && arguments_.print_model) console_.model(solver_);
        return static_cast<int>(report.result);
    }

private:
    void configure() {
        solver_.set_option("pin", "auto");
        solver_.set_option("one-shot", "true");
        for (const auto& [name, value] : arguments_.options) solver_.set_option(name, value);
        // The library would give each call that much time. Here it is for the whole run.
        time_limit_ = std::stod(solver_.option("time"));
        solver_.set_option("time", "0");
        solver_.on_log([this](int level, std::string_view line) { console_.comment(line, level); });
    }

    Report read_and_solve() {
        Monitor monitor(solver_, console_, time_limit_);
        if (read()) {
            // Only now, so that a malformed input leaves the files of an earlier run alone.
            if (!arguments_.proof.empty()) solver_.write_proof(arguments_.proof);
            if (!arguments_.stats_json.empty()) open_json();
            solver_.solve();
        }
        Report report = solver_.report();
        if (report.result == Result::unknown && !monitor.reason().empty()) report.reason = monitor.reason();
        return report;
    }

    bool read() {
        if (arguments_.input == "-" && isatty(STDIN_FILENO) != 0) complain("tutti: reading a formula from the terminal (see 'tutti --help')");
        const InputSummary input = solver_.read_dimacs(arguments_.input);
        for (const std::string& warning : input.warnings) complain(warning);
        if (input.complete)
            console_.comment((arguments_.input == "-" ? "<stdin>" : arguments_.input) + ": " + std::to_string(input.variables) +
                             " variables, " + std::to_string(input.clauses) + " clauses");
        return input.complete;
    }

    void open_json() {
        if (!json_.is_open()) json_.open(arguments_.stats_json);
        check_stream(json_, arguments_.stats_json);
    }

    Arguments arguments_;
    Console console_;
    Solver solver_;
    double time_limit_ = 0;
    std::ofstream json_;
};

}  // namespace
}  // namespace tutti::cli

int main(int argc, char** argv) {
    using namespace tutti::cli;
    // A closed pipe or a file size limit is then a failed write, which is reported.
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    try {
        std::optional<Arguments> arguments = parse_arguments({argv, static_cast<std::size_t>(argc)});
        return arguments ? Command(std::move(*arguments)).run() : 0;
    } catch (const tutti::InputError& error) {
        complain(error.what());
    } catch (const std::exception& error) {
        complain(std::string("tutti: ") + error.what());
    }
    return 1;
}
