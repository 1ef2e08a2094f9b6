#include "support/resuming.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "support/drat_checker.hpp"

namespace tutti::test {

Resumed solve_with_stops(const Formula& formula, const std::vector<std::string>& settings,
                         std::uint64_t ticks, bool with_proof) {
    const Scratch scratch;
    Resumed run;
    Outcome& outcome = run.outcome;
    for (;; ++run.stops, ticks += ticks / 8) {
        Solver solver;
        configure(solver, "one-shot=true threads=1 " + settings[run.stops % settings.size()]);
        solver.set_option("ticks", std::to_string(ticks));
        for (const Literals& clause : formula) solver.add_clause(clause);
        solver.keep_checkpoint(scratch.path("run"), with_proof ? scratch.path("proof") : "");
        outcome.result = solver.solve();
        if (outcome.result == Result::satisfiable) outcome.model = solver.model();
        outcome.report = solver.report();
        if (outcome.result != Result::unknown) break;
    }
    if (!with_proof) return run;
    outcome.proof = read_whole(scratch.path("proof"));
    const ProofVerdict verdict = check_drat(formula, outcome.proof, true);
    EXPECT_EQ(verdict.error, "");
    EXPECT_EQ(verdict.refutes, outcome.result == Result::unsatisfiable);
    return run;
}

}  // namespace tutti::test
