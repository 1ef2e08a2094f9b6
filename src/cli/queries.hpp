#pragma once

#include <optional>
#include <string>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// Answers the queries of a `p inccnf` file. They are numbered from 1, across the file.
class Queries {
public:
    /// What has come of them.
    struct Summary {
        std::uint64_t asked = 0;
        std::uint64_t open = 0;
        std::optional<std::uint64_t> satisfiable;
        std::optional<bool> covered;  ///< once all are refuted
        std::string caveat;           ///< without which the verdict would mislead
    };

    Queries(const Arguments& arguments, Solver& solver, Console& console)
        : arguments_(arguments), solver_(solver), console_(console) {}

    /// Readies the solver for queries that have no clause between them. Throws `UsageError` if the
    /// arguments do not fit the file.
    void prepare(const Cubes& queries, bool last);
    Result answer();

    /// The console must be held to read it while another thread answers.
    [[nodiscard]] const Summary& summary() const { return summary_; }

private:
    [[nodiscard]] bool portfolio_suits() const;
    CubeOutcome solve();
    void tell_of(const CubeOutcome& outcome);
    void sum_up(const CubeOutcome& outcome);

    const Arguments& arguments_;
    Solver& solver_;
    Console& console_;
    Cubes cubes_;
    std::uint64_t first_number_ = 1;  // of those
    std::uint64_t seen_ = 0;
    Summary summary_;
};

}  // namespace tutti::cli
