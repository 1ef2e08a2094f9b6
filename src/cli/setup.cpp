#include "cli/setup.hpp"

#include <unistd.h>

namespace tutti::cli {

Monitor::Limits configure(Solver& solver, const Arguments& arguments, Console& console) {
    solver.set_option("pin", "auto");
    if (!arguments.replay.empty()) solver.replay(arguments.replay);
    for (const auto& [name, value] : arguments.options) solver.set_option(name, value);
    solver.on_log([&console](int level, std::string_view line) {
        if (line.starts_with("warning: ")) complain("tutti: " + std::string(line));
        else console.comment(line, level);
    });

    // The library would give each call that much time. Here it is for the whole run.
    const double seconds = std::stod(solver.option("time"));
    solver.set_option("time", "0");
    const double cap = std::stod(solver.option("memory"));
    // Only a completed recording replays to the very point where the run has stopped. Some
    // other files are written only then.
    const bool has_last_words =
        !(arguments.record + arguments.checkpoint + arguments.simplified + arguments.cubes)
             .empty() ||
        (arguments.models && !arguments.expansion.empty());
    const double patience = has_last_words ? 30 : 0.25;
    return {seconds, cap > 0 ? cap : memory_limit_mb(), patience};
}

bool read_formula(Solver& solver, const Arguments& arguments, Console& console,
                  const Solver::CubeHandler& on_cubes) {
    const bool from_stdin = arguments.input == "-";
    if (from_stdin && isatty(STDIN_FILENO) != 0)
        complain("tutti: reading a formula from the terminal (see 'tutti --help')");
    bool incremental = false;
    const InputSummary input =
        solver.read_cubes(arguments.input, [&](const Cubes& cubes, bool last) {
            incremental = true;
            return on_cubes(cubes, last);
        });
    for (const std::string& warning : input.warnings) complain(warning);
    if (!input.complete || incremental) return false;
    console.comment((from_stdin ? "<stdin>" : arguments.input) + ": " +
                    std::to_string(input.variables) + " variables, " +
                    std::to_string(input.clauses) + " clauses");
    return true;
}

}  // namespace tutti::cli
