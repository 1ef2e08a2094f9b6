#include <gtest/gtest.h>

#include <map>

#include "base/text.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

/// Runs at a number of threads, deterministic or not.
struct Answers : testing::TestWithParam<std::tuple<int, bool>> {
    [[nodiscard]] static int threads() { return std::get<0>(GetParam()); }

    Result solve(const Formula& formula, const std::string& more = "") {
        ++seed;
        const Outcome outcome = solve_and_check(
            formula,
            concat(hurried, "threads=", threads(), " deterministic=", std::get<1>(GetParam()),
                   " seed=", seed, seed % 2 == 0 ? " binary=false " : " ", more));
        for (const Counter& counter : outcome.report.workers[0].counters)
            totals[counter.name] += outcome.report.total(counter.name);
        return outcome.result;
    }

    Random random{static_cast<std::uint64_t>(threads())};
    int seed = 0;
    std::map<std::string_view, std::uint64_t> totals;
};

TEST_P(Answers, AgreeWithBruteForce) {
    for (int round = 0; round < 60; ++round) {
        const int variables = 1 + round / 3;
        const Formula formula =
            random_formula(random, variables, 4 * variables, round < 20 ? 1 : 2, 4);
        ASSERT_EQ(solve(formula) == Result::satisfiable, brute_force(formula))
            << to_dimacs(formula);
    }
}

TEST_P(Answers, HoldWhileEveryScheduledStepHappens) {
    for (int round = 0; round < 3; ++round) {
        EXPECT_EQ(solve(planted_formula(random, 110, 480)), Result::satisfiable);
        EXPECT_NE(solve(random_formula(random, 100, 440)), Result::unknown);
    }
    EXPECT_EQ(solve(pigeonhole(7, 6)), Result::unsatisfiable);
    EXPECT_EQ(solve(random_formula(random, 150, 700)), Result::unsatisfiable);
    for (const char* name : {"restarts", "reduced_clauses", "collections", "vivify_shortened",
                             "chronological", "walk_flips"})
        EXPECT_GT(totals[name], 0U) << name;
    if (std::get<1>(GetParam())) {  // a free-running worker may finish before its peers begin
        EXPECT_GT(totals["guided_decisions"], 0U);
        EXPECT_EQ(totals["imported_used"] > 0, threads() > 1);
    }
}

TEST_P(Answers, HoldOnCircuits) {
    for (int round = 0; round < 4; ++round) {
        EXPECT_EQ(solve(miter(random, 10, 60)), Result::unsatisfiable);
        EXPECT_NE(solve(miter(random, 10, 60, true)), Result::unknown);
    }
}

INSTANTIATE_TEST_SUITE_P(Threads, Answers,
                         testing::Combine(testing::Values(1, 2, 3, 5, 8), testing::Bool()));

}  // namespace
}  // namespace tutti::test
