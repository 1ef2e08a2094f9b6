#include <gtest/gtest.h>

#include <string>

#include "support/circuits.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

const std::string eager_enumeration =
    "simplify-effort=30 simplify=false local-search=false period=20000 margin=2 ";

std::uint64_t assignments_tried(const Report& report) {
    return report.workers[0].counter("enumerated");
}

TEST(Enumerator, RefutesAMiterBeyondSearchAndRepeatsWhoeverRunsItsTasks) {
    const Formula formula = multiplier_miter(13);
    const std::string settings = eager_enumeration + "threads=4 deterministic=true";
    const Outcome outcome = solve(formula, settings, false);
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
    EXPECT_EQ(assignments_tried(outcome.report), 1U << 26);
    EXPECT_EQ(outcome.report.total("simplify_ticks"), 0U);
    expect_same_run(outcome, solve(formula, settings, false));
}

TEST(Enumerator, IsOffUnderAProofAndWithoutStructure) {
    const Formula formula = multiplier_miter(7);
    const std::string settings = eager_enumeration + "conflicts=1500 ";
    EXPECT_GT(assignments_tried(solve(formula, settings, false).report), 0U);
    EXPECT_EQ(assignments_tried(solve(formula, settings, true).report), 0U);
    for (const char* const off : {"structure=false", "enumerate=false"})
        EXPECT_EQ(assignments_tried(solve(formula, settings + off, false).report), 0U);
}

/// The miter's last clause is guarded, so that the formula has models whatever a call refutes.
TEST(Enumerator, RefutesOnlyTheAssumptionsAndSeesLaterClauses) {
    Formula formula = multiplier_miter(9);
    const int guard = largest_variable(formula) + 1;
    formula.back().push_back(-guard);
    Solver solver;
    configure(solver, eager_enumeration + "threads=2 deterministic=true solo-ticks=0");
    for (const Literals& clause : formula) solver.add_clause(clause);
    ASSERT_EQ(solver.solve(Literals{guard, 3, guard}), Result::unsatisfiable);
    EXPECT_TRUE(solver.failed(guard));
    const std::uint64_t first = assignments_tried(solver.report());
    EXPECT_GT(first, 0U);
    ASSERT_EQ(solver.solve(Literals{3}), Result::satisfiable);
    EXPECT_FALSE(solver.value(guard));
    solver.add_clause(Literals{guard});
    EXPECT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_GT(assignments_tried(solver.report()), first);
}

TEST(Enumerator, RefutesAConstraintForOneCallOnly) {
    Formula formula = multiplier_miter(9);
    const Literals some_differs = formula.back();
    formula.pop_back();
    Solver solver;
    configure(solver, eager_enumeration + "threads=1");
    for (const Literals& clause : formula) solver.add_clause(clause);
    solver.constrain(some_differs);
    ASSERT_EQ(solver.solve(Literals{3}), Result::unsatisfiable);
    EXPECT_TRUE(solver.constraint_failed());
    EXPECT_GT(assignments_tried(solver.report()), 0U);
    EXPECT_EQ(solver.solve(Literals{3}), Result::satisfiable);
}

/// Factoring gives a model that propagation cannot guess, and both orders of the factors are one.
TEST(Enumerator, HandsOverAModelOfTheUsersClausesAfterSimplification) {
    Random random(1);
    const Formula formula = shuffled(factoring(12, 4093ULL * 3079), random);
    const Outcome outcome =
        solve(formula, "simplify-effort=1000 local-search=false period=2000", false);
    ASSERT_EQ(outcome.result, Result::satisfiable);  // and the solver has checked the model
    EXPECT_GT(assignments_tried(outcome.report), 0U);
}

}  // namespace
}  // namespace tutti::test
