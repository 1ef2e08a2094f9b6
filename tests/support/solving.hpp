#pragma once

#include <string>
#include <string_view>

#include "support/formulas.hpp"
#include "tutti/solver.hpp"

namespace tutti::test {

/// Periods and intervals so short that a small formula goes through sharing, reduction, garbage
/// collection and every other scheduled step.
inline const char* const hurried =
    " period=3000 margin=2 reduce-interval=10 mode-interval=10 rephase-interval=10 "
    "vivify-interval=20 chrono=1 walk-effort=1 probation-volume=5 "
    "structure=false restart-margin=1 simplify-interval=10000 simplify-pace=30 ";

struct StringSink final : ProofSink {
    void write(std::string_view more) override { bytes += more; }
    std::string bytes;
};

/// Sets options written as `name=value name=value`.
void configure(Solver& solver, std::string_view settings);

struct Outcome {
    Result result = Result::unknown;
    Literals model;
    std::string proof;
    Report report;
};

/// Solves once, as the command line does. Unless the settings ask for one, there is no opening
/// search, which would answer most small formulas before any technique had seen them.
Outcome solve(const Formula& formula, const std::string& settings, bool with_proof = true);

/// Solves with a proof, and fails the test unless the model, or every step of the proof, holds.
Outcome solve_and_check(const Formula& formula, const std::string& settings);

/// Fails the test unless answer, model, proof and counters are the same.
void expect_same_run(const Outcome& a, const Outcome& b);

}  // namespace tutti::test
