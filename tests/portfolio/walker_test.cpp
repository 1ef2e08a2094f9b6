#include <gtest/gtest.h>

#include "support/solving.hpp"

namespace tutti::test {
namespace {

TEST(Walker, WinsOnALargeRandomFormulaRepeatably) {
    Random random(8);
    const Formula formula = random_formula(random, 2000, 8000);
    // With saved phases its worker might be quicker, from the hint of the walker.
    const std::string settings =
        "threads=2 deterministic=true phase=random walk-effort=0 simplify=false ticks=300000000";
    const Outcome outcome = solve_and_check(formula, settings);
    EXPECT_EQ(outcome.result, Result::satisfiable);
    EXPECT_EQ(outcome.report.total("walk_models"), 1U);
    expect_same_run(outcome, solve(formula, settings));
    EXPECT_EQ(solve(formula, settings + " local-search=false ticks=20000000", false)
                  .report.total("walk_ticks"),
              0U);
}

}  // namespace
}  // namespace tutti::test
