#include <gtest/gtest.h>

#include <algorithm>

#include "base/text.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

std::size_t workers_with(const Outcome& outcome, std::string_view counter) {
    return static_cast<std::size_t>(std::ranges::count_if(
        outcome.report.workers,
        [&](const WorkerReport& worker) { return worker.counter(counter) > 0; }));
}

TEST(FirstRound, IsSparedAnEasyFormulaAtAnyThreadCount) {
    Random random(1);
    const Formula formula = planted_formula(random, 20'000, 40'000);
    for (const int threads : {1, 2, 3, 8}) {
        const Outcome outcome = solve_and_check(
            formula,
            concat("opening-conflicts=1000 lucky=false deterministic=true threads=", threads));
        EXPECT_EQ(outcome.result, Result::satisfiable);
        EXPECT_EQ(outcome.report.generations, 0U);
        EXPECT_EQ(outcome.report.total("round_ticks"), 0U);
    }
}

TEST(FirstRound, FollowsAnOpeningThatFindsNoAnswerAndKeepsItsLemmas) {
    Random random(2);
    for (const char* portfolio :
         {"threads=1", "threads=2", "threads=5", "threads=5 deterministic=true"})
        for (const Formula& formula : {miter(random, 12, 150), pigeonhole(8, 7)}) {
            const Outcome outcome =
                solve_and_check(formula, concat(hurried, "opening-conflicts=5 ", portfolio));
            EXPECT_EQ(outcome.result, Result::unsatisfiable);
        }
    const Outcome outcome = solve(pigeonhole(8, 7), "opening-conflicts=50 conflicts=50");
    EXPECT_EQ(outcome.report.total("conflicts"), 50U);
    EXPECT_EQ(outcome.report.generations, 1U);
}

// The round starts from the input, not from what the opening has made of it.
TEST(FirstRound, KeepsInTheProofTheClausesThatTheOpeningHasDropped) {
    Random random(8);
    for (int turn = 0; turn < 12; ++turn)
        solve_and_check(miter(random, 14, 200),
                        concat(hurried, "opening-conflicts=100 congruence=false sweep=false"));
}

TEST(FirstRound, HasAQuarterOfTheWorkersSearchBesideIt) {
    Random random(3);
    const Outcome outcome =
        solve(random_formula(random, 3000, 13'000),
              "threads=8 deterministic=true opening-conflicts=1 period=5000 ticks=400000");
    EXPECT_EQ(outcome.report.generations, 0U);
    EXPECT_EQ(workers_with(outcome, "decisions"), 2U);
    EXPECT_EQ(workers_with(outcome, "simplify_ticks"), 6U);
}

TEST(LaterRounds, AreTasksThatCostNoWorkerATick) {
    Random random(4);
    const Formula formula = random_formula(random, 1000, 4300);
    const std::string settings =
        concat(hurried, "threads=8 deterministic=true simplify-interval=3000000 conflicts=1500");
    const Outcome outcome = solve(formula, settings);
    ASSERT_GE(outcome.report.total("rounds"), 3U);
    const std::vector<WorkerReport>& workers = outcome.report.workers;
    const Outcome first_only = solve(formula, settings + " simplify-interval=0");
    EXPECT_GT(outcome.report.total("round_ticks"), first_only.report.total("round_ticks"));
    EXPECT_EQ(outcome.report.total("simplify_ticks"), first_only.report.total("simplify_ticks"));
    EXPECT_GT(workers[1].task_seconds + workers[2].task_seconds, 0);  // they had no first round
    for (const WorkerReport& worker : workers) EXPECT_LE(worker.task_seconds, worker.busy_seconds);
    expect_same_run(outcome, solve(formula, settings + " pin=on"));
}

// Nothing can be done to a dense random formula but to find that out.
TEST(LaterRounds, ThatChangeNothingAreCheapAndMakeNobodyReload) {
    Random random(9);
    const Formula formula = random_formula(random, 500, 7000, 4, 4);
    for (const char* portfolio : {"threads=1", "threads=3 deterministic=true"}) {
        // New splits would be a change.
        const std::string settings = "path=0 simplify-interval=500000 ticks=80000000 ";
        const Report report = solve(formula, settings + portfolio, false).report;
        EXPECT_GE(report.total("rounds"), 4U);
        EXPECT_EQ(report.generations, 1U);
        EXPECT_EQ(report.total("adoptions"), 0U);
    }
}

TEST(LaterRounds, TakeInTheClausesThatAnyWorkerHasVivified) {
    // Each long clause has a literal too many, which only propagation through a chain shows.
    Formula formula = pigeonhole(11, 10);
    for (int base = 200; base < 1000; base += 8)
        formula.insert(formula.end(), {{base, base + 1, base + 2, base + 3},
                                       {base, base + 1, base + 4},
                                       {-base - 4, base + 5},
                                       {-base - 5, base + 2}});
    for (const char* portfolio : {"threads=1", "threads=3 deterministic=true"}) {
        const std::string settings =
            concat("structure=false eliminate=false add-variables=false sweep=false ",
                   "simplify-interval=1000000 simplify-effort=3 ticks=60000000 ", portfolio);
        const auto replaced = [&](std::string_view more) {
            return solve(formula, concat(settings, more)).report.total("subsumed");
        };
        EXPECT_GE(replaced(""), replaced(" vivify-irredundant=false") + 50);
    }
}

TEST(LaterRounds, KeepProofsAndRepeatWithEveryMargin) {
    Random random(5);
    for (const char* portfolio :
         {"threads=4 margin=0", "threads=16 margin=1", "threads=6 margin=30"})
        for (const Formula& formula :
             {pigeonhole(7, 6), miter(random, 14, 250, true), planted_formula(random, 130, 570)}) {
            const std::string settings =
                concat(hurried, "period=1000 opening-conflicts=10 deterministic=true ", portfolio);
            const Outcome first = solve_and_check(formula, settings);
            for (int again = 0; again < 3; ++again)
                expect_same_run(first, solve(formula, settings));
        }
}

// The round has no end in sight, and a worker finds a model soon.
TEST(LaterRounds, DoNotHoldUpAnAnswer) {
    Random random(6);
    const Formula formula = planted_formula(random, 600, 2400);
    Solver solver;
    configure(solver,
              "threads=2 deterministic=true margin=1 period=5000 solo-ticks=0 "
              "simplify-interval=1 simplify-effort=1e6");
    for (const Literals& clause : formula) solver.add_clause(clause);
    EXPECT_EQ(solver.solve(), Result::satisfiable);
    const Report report = solver.report();
    EXPECT_GT(report.workers[0].task_seconds + report.workers[1].task_seconds, 0);
    EXPECT_EQ(report.total("rounds"), 0U);
}

TEST(LaterRounds, ComeInAStreamOfCallsThatAreEachShorterThanAPeriod) {
    Random random(7);
    Solver solver;
    configure(solver, "threads=1 simplify-interval=1000000");
    for (const Literals& clause : planted_formula(random, 100, 250)) solver.add_clause(clause);
    for (int call = 0; call < 2000; ++call) solver.solve(std::array{random_literal(random, 100)});
    EXPECT_GT(solver.report().generations, 0U);
}

}  // namespace
}  // namespace tutti::test
