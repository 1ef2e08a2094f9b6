#pragma once

#include <optional>

#include "cli/arguments.hpp"
#include "io/output_file.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// Removes each earlier result, file of statistics, core, LRAT proof and formula that the
/// arguments name as an output, and as nothing else.
void withdraw_outputs(const Arguments& arguments);

/// The files that a run writes, and when each is opened. What could pass for the run's answer goes
/// before the input is read. A proof and a recording stay until there is a search to replace them.
class RunFiles {
public:
    RunFiles(const Arguments& arguments, Solver& solver) : arguments_(arguments), solver_(solver) {}

    /// Refuses an output that would destroy anything, another file of the run above all, or that
    /// cannot be written; and a proof to check that cannot be read.
    void open_before_input();
    /// Only the first call does anything.
    void open_after_input();
    /// For a run that ends. If it has not come that far, it withdraws the earlier outputs.
    void abandon_unopened();

    /// Null if there is none.
    ProofSink* statistics() { return statistics_ ? &*statistics_ : nullptr; }
    ProofSink* result() { return result_ ? &*result_ : nullptr; }

private:
    [[nodiscard]] bool core_waits() const;

    const Arguments& arguments_;
    Solver& solver_;
    StopSignal never_;  // an answer is written after a stop too
    std::optional<OutputFile> statistics_;
    std::optional<OutputFile> result_;
    std::atomic<bool> settled_{false};  // publishes nothing but itself
};

}  // namespace tutti::cli
