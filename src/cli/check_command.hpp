#pragma once

#include <utility>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/run_files.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// One run of `tutti --check`. Its exit code is 0 for a good proof, and for nothing else.
class CheckCommand {
public:
    explicit CheckCommand(Arguments arguments)
        : arguments_(std::move(arguments)), console_(arguments_.verbosity) {}

    /// Returns the exit code.
    int run();

private:
    int watch_and_check();
    ProofCheck read_and_check();
    int conclude(const ProofCheck& check);

    Arguments arguments_;
    Console console_;
    Solver solver_;
    RunFiles files_{arguments_, solver_};
};

}  // namespace tutti::cli
