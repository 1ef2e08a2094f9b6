// What a solver carries from one call to the next.

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "support/solving.hpp"

namespace tutti::test {
namespace {

/// Adds pigeonhole clauses that hold only while the next variable is assumed. Returns that.
int add_switched_pigeons(Solver& solver, int holes) {
    const int offset = solver.variables();
    const int on = offset + holes * (holes + 1) + 1;
    for (Literals clause : pigeonhole(holes + 1, holes)) {
        for (int& literal : clause) literal += literal > 0 ? offset : -offset;
        clause.push_back(-on);
        solver.add_clause(clause);
    }
    return on;
}

TEST(CallStream, KeepsTheLevelsOfAssumptionsThatComeAgainInAnyOrder) {
    Solver solver;
    solver.set_options("-j1");
    Literals assumptions(1000);
    std::iota(assumptions.begin(), assumptions.end(), 1);
    for (const int literal : assumptions) solver.add_clause({-literal, literal + 1000});
    ASSERT_EQ(solver.solve(assumptions), Result::satisfiable);
    const std::uint64_t before = solver.report().total("propagations");

    assumptions.back() = -1000;
    std::reverse(assumptions.begin(), assumptions.end());
    ASSERT_EQ(solver.solve(assumptions), Result::satisfiable);
    EXPECT_FALSE(solver.value(1000));
    EXPECT_LE(solver.report().total("propagations") - before, 2U);
}

TEST(CallStream, ManyShortCallsEarnARound) {
    Solver solver;
    solver.set_options("-j1 --simplify-interval=300000");
    Random random(1);
    for (const Literals& clause : random_formula(random, 100, 250)) solver.add_clause(clause);
    std::uint64_t ticks = 0;
    for (int call = 0; call < 500 && solver.report().generations == 0; ++call) {
        ASSERT_LT(solver.report().total("ticks") - ticks, 100'000U);
        ticks = solver.report().total("ticks");
        solver.solve(random_formula(random, 100, 1, 8, 8)[0]);
    }
    EXPECT_GT(solver.report().generations, 0U);
}

TEST(CallStream, OneLongCallGetsItsFirstRoundSoonAndAsTasks) {
    Solver solver;
    solver.set_options("-j2 --deterministic --no-structure --ticks=60000000");
    solver.solve({add_switched_pigeons(solver, 10)});
    EXPECT_EQ(solver.report().generations, 1U);
    EXPECT_GT(solver.report().total("round_ticks"), 0U);
    EXPECT_EQ(solver.report().total("simplify_ticks"), 0U);
}

TEST(CallStream, PeersGetWhatTheFirstWorkerHasLearntAlone) {
    Solver solver;
    solver.set_options("-j2 --deterministic --margin=1000 --period=20000 --solo-ticks=20000");
    EXPECT_EQ(solver.solve({add_switched_pigeons(solver, 3)}), Result::unsatisfiable);
    EXPECT_EQ(solver.report().workers[1].counter("ticks"), 0U);
    solver.set_option("ticks", "100000");  // far within the margin, so no batch arrives
    solver.solve({add_switched_pigeons(solver, 8)});
    EXPECT_GT(solver.report().workers[1].counter("imported"), 0U);
}

TEST(CallStream, GaussJordanServesConstraintsThatCameAfterTheFirstCall) {
    constexpr int variables = 60;
    Solver solver;
    solver.set_options("-j1 --conflicts=2000 --simplify-interval=0");
    solver.solve();
    Random random(1);
    for (int row = 0; row < variables - 5; ++row) {
        Literals literals;
        for (int variable = 1; variable <= variables; ++variable)
            if (random.coin()) literals.push_back(variable);
        solver.add_xor(literals);
    }
    EXPECT_EQ(solver.solve({1}), Result::satisfiable);
    EXPECT_GT(solver.report().total("gauss_findings"), 0U);
}

TEST(CallStream, GoesOnInBothProcessesAfterAFork) {
#ifdef TUTTI_SANITIZED
    GTEST_SKIP() << "the sanitizers allow no thread in the child of a process with threads";
#endif
    auto solver = std::make_unique<Solver>();
    solver->set_options("-j2 --solo-ticks=0 --no-structure");
    const auto works = [&] {
        return solver->solve({add_switched_pigeons(*solver, 6)}) == Result::unsatisfiable;
    };
    ASSERT_TRUE(works());
    const pid_t child = fork();
    if (child == 0) {
        const bool worked = works();
        solver.reset();
        _exit(worked ? 0 : 1);
    }
    EXPECT_TRUE(works());
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
}

TEST(CallStream, AnInterruptThatIsTakenBackStopsNothing) {
    Solver solver;
    solver.interrupt();
    solver.clear_interrupt();
    EXPECT_EQ(solver.solve(), Result::satisfiable);
}

TEST(ManyClauses, AreAddedAllOrNone) {
    Solver solver;
    EXPECT_THROW(solver.add_clauses(Literals{-1, 0, 2}), UsageError);
    EXPECT_THROW(solver.add_clauses(Literals{-1, 0, INT32_MIN, 0}), UsageError);
    solver.add_clauses(Literals{1, 0, -1, -3, 0});
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    EXPECT_EQ(solver.model(), (Literals{1, -2, -3}));
}

TEST(Constraint, HoldsForOneCallAndIsBlamedOnlyIfItIsNeeded) {
    Solver solver;
    solver.set_options("--verify");
    solver.add_clauses(Literals{-1, -2, 0, -1, -3, 0});
    solver.constrain({2, 3});
    ASSERT_EQ(solver.solve({4, 1}), Result::unsatisfiable);
    EXPECT_TRUE(solver.constraint_failed());
    EXPECT_EQ(solver.failed_assumptions(), Literals{1});
    EXPECT_EQ(solver.solve({4, 1}), Result::satisfiable);

    solver.constrain({5});
    ASSERT_EQ(solver.solve({1, 2}), Result::unsatisfiable);
    EXPECT_FALSE(solver.constraint_failed());
    solver.constrain({});
    ASSERT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_TRUE(solver.constraint_failed());
    solver.constrain({2, -2});
    EXPECT_EQ(solver.solve(), Result::satisfiable);
}

}  // namespace
}  // namespace tutti::test
