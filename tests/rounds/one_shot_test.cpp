#include <gtest/gtest.h>

#include "base/text.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

constexpr int selector = 500;

/// Pigeons that must all fit only under the selector. Nothing but symmetry can see that they do
/// not.
Solver with_selected_pigeons(int pigeons, int holes, const std::string& settings) {
    Solver solver;
    configure(solver, "counting=false local-search=false enumerate=false solo-ticks=0 " + settings);
    for (Literals clause : pigeonhole(pigeons, holes)) {
        if (clause[0] == 1 && clause.size() > 2) clause.push_back(-selector);
        solver.add_clause(clause);
    }
    return solver;
}

TEST(OneShotPeer, WinsALongCallAndLeavesEveryModelToTheNext) {
    for (const char* const threads : {"threads=1", "threads=3", "threads=2 deterministic=true"}) {
        Solver solver = with_selected_pigeons(
            14, 13, concat(threads, " one-shot-ticks=100000 conflicts=300000"));
        ASSERT_EQ(solver.solve({selector}), Result::unsatisfiable) << threads;
        EXPECT_EQ(solver.failed_assumptions(), Literals{selector});
        EXPECT_EQ(solver.report().total("one_shot_answers"), 1U);
        for (int hole = 1; hole <= 13; ++hole)
            EXPECT_EQ(solver.solve({13 + hole}), Result::satisfiable);
    }
}

TEST(OneShotPeer, RefutesTheFormulaAloneIfItCan) {
    Solver solver =
        with_selected_pigeons(14, 13, "threads=1 one-shot-ticks=100000 conflicts=300000");
    solver.add_clause({selector});
    ASSERT_EQ(solver.solve({-1, -15}), Result::unsatisfiable);
    EXPECT_EQ(solver.failed_assumptions(), Literals());
}

TEST(OneShotPeer, LeavesShortCallsAlone) {
    Solver solver = with_selected_pigeons(7, 6, "threads=1");
    EXPECT_EQ(solver.solve({selector}), Result::unsatisfiable);
    EXPECT_EQ(solver.report().total("symmetry_units") + solver.report().total("one_shot_ticks"),
              0U);
}

TEST(OneShotPeer, StaysOutOfACallWithAProof) {
    Solver solver = with_selected_pigeons(7, 6, "threads=1 one-shot-ticks=0 verify=true");
    EXPECT_EQ(solver.solve({selector}), Result::unsatisfiable);
    EXPECT_EQ(solver.report().total("one_shot_answers"), 0U);
}

}  // namespace
}  // namespace tutti::test
