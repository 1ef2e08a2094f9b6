#include <gtest/gtest.h>

#include <cmath>

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "support/drat_checker.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Cubes all_signs_of(int variables) {
    Cubes cubes(std::size_t{1} << variables);
    for (std::size_t signs = 0; signs < cubes.size(); ++signs)
        for (int variable = 1; variable <= variables; ++variable)
            cubes[signs].push_back((signs >> (variables - variable) & 1) != 0 ? -variable
                                                                              : variable);
    return cubes;
}

struct CubeRun {
    CubeRun(const Formula& formula, const Cubes& cubes, const std::string& settings) {
        configure(solver, hurried + settings);
        solver.write_proof(proof);
        for (const Literals& clause : formula) solver.add_clause(clause);
        outcome = solver.solve_cubes(cubes);
        const ProofVerdict verdict = check_drat(formula, proof.bytes, true);
        EXPECT_EQ(verdict.error, "") << settings;
        EXPECT_EQ(verdict.refutes, outcome.covered()) << settings;
    }

    StringSink proof;
    Solver solver;
    CubeOutcome outcome;
};

Formula hard_random_formula() {
    Random random(3);
    return random_formula(random, 110, 560);
}

class CubeWorkers : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(
    Cubes, CubeWorkers,
    testing::Values("threads=1 one-shot=true", "threads=3 solo-ticks=0",
                    "threads=4 one-shot=true deterministic=true",
                    "threads=2 one-shot=true conquer=true conquer-ticks=5000"));

TEST_P(CubeWorkers, AnswerWithTheFirstSatisfiableCube) {
    Random random(1);
    for (int round = 0; round < 12; ++round) {
        const Formula formula = random_formula(random, 30, 115);
        const Cubes cubes = random_formula(random, 31, 25, 2, 6);
        const auto first = std::ranges::find_if(cubes, [&](const Literals& cube) {
            Formula both = formula;
            for (const int literal : cube) both.push_back({literal});
            return brute_force(both);
        });
        const CubeRun run(formula, cubes, GetParam());
        ASSERT_EQ(run.outcome.result,
                  first == cubes.end() ? Result::unsatisfiable : Result::satisfiable);
        if (first == cubes.end()) continue;
        EXPECT_EQ(run.outcome.satisfied, first - cubes.begin());
        for (const int literal : *first) EXPECT_TRUE(run.solver.value(literal));
    }
}

TEST_P(CubeWorkers, RefuteTheFormulaIfTheyCoverIt) {
    const CubeRun run(hard_random_formula(), all_signs_of(5), GetParam());
    EXPECT_TRUE(run.outcome.covered());
    EXPECT_TRUE(run.outcome.open.empty());
}

TEST_P(CubeWorkers, AreNotSaidToCoverAFormulaWithAModelOutside) {
    Formula formula = hard_random_formula();
    for (Literals& clause : formula) clause.push_back(200);
    Cubes cubes = all_signs_of(3);
    for (Literals& cube : cubes) cube.push_back(-200);
    const CubeRun run(formula, cubes, concat(GetParam(), " verify=true"));
    EXPECT_EQ(run.outcome.result, Result::unsatisfiable);
    EXPECT_EQ(run.outcome.coverage, Coverage::model_outside);
    EXPECT_TRUE(run.solver.latest_check().verified());
}

TEST(Cubes, MayLeaveGapsThatTheFormulaRulesOut) {
    const CubeRun run(pigeonhole(7, 6), {{1}, {2}, {3}, {4}, {5}, {6}},
                      "threads=1 simplify=false one-shot=true");
    EXPECT_TRUE(run.outcome.covered());
}

TEST(Cubes, AMissingHardOneIsNotMadeUpFor) {
    const CubeRun run(pigeonhole(12, 11), {{1, 12}, {2, 13}}, "threads=1 one-shot=true");
    EXPECT_EQ(run.outcome.coverage, Coverage::gaps_open);
}

TEST(Cubes, AHardOneIsSharedOutTheSameWayEachTime) {
    const std::string settings = "threads=4 one-shot=true deterministic=true";
    const CubeRun first(hard_random_formula(), {{1}, {-1}}, settings);
    EXPECT_GT(first.solver.report().total("halved_cubes"), 0U);
    EXPECT_EQ(CubeRun(hard_random_formula(), {{1}, {-1}}, settings).proof.bytes, first.proof.bytes);
}

TEST(Cubes, ALimitLeavesTheHardOnesOpen) {
    const CubeRun run(pigeonhole(9, 8), {{1, 9}, {1}, {2, 10}, {-1}},
                      "threads=2 one-shot=true cube-conflicts=20");
    EXPECT_EQ(run.outcome.result, Result::unknown);
    EXPECT_EQ(run.outcome.open, (std::vector<std::size_t>{1, 3}));
    EXPECT_EQ(run.solver.report().reason, "some cubes have reached their limit");
}

TEST(Cubes, AConflictLimitEndsTheRunThoughSomeWorkersAreIdle) {
    const CubeRun run(pigeonhole(12, 11), {{1}},
                      "threads=4 one-shot=true conflicts=50 cube-conflicts=1e9");
    EXPECT_EQ(run.solver.report().reason, "conflict or tick limit");
}

TEST(Cubes, ARunThatIsStoppedOftenEndsWithTheProofOfOneThatIsNot) {
    const Scratch scratch;
    const auto run = [&](const std::string& name, const Cubes& cubes, const std::string& limit) {
        Solver solver;
        configure(
            solver,
            concat(hurried, "threads=3 one-shot=true deterministic=true checkpoint-interval=1e-4 ",
                   limit));
        for (const Literals& clause : hard_random_formula()) solver.add_clause(clause);
        solver.keep_checkpoint(scratch.path(name), scratch.path(name + ".drat"));
        return solver.solve_cubes(cubes);
    };
    const Cubes cubes = all_signs_of(4);
    ASSERT_TRUE(run("whole", cubes, "").covered());
    int stops = 0;
    while (!run("stopped", cubes, concat("ticks=", 150'000 + 20'000 * stops)).covered()) ++stops;
    EXPECT_GT(stops, 2);
    const std::string proof = read_whole(scratch.path("stopped.drat"));
    EXPECT_EQ(proof, read_whole(scratch.path("whole.drat")));
    EXPECT_EQ(check_drat(hard_random_formula(), proof, true).error, "");
    EXPECT_THROW(run("stopped", all_signs_of(3), ""), InputError);
}

TEST(Conquer, SplitsUntilTheLeavesAreEasy) {
    for (const char* const threads : {"threads=1", "threads=3 deterministic=true"}) {
        Random random(3);
        const Outcome outcome = solve_and_check(
            random_formula(random, 180, 820),
            concat(hurried, threads,
                   " conquer=true conquer-ticks=5000 opening-conflicts=0 simplify-interval=0"));
        EXPECT_EQ(outcome.result, Result::unsatisfiable);
        EXPECT_GT(outcome.report.total("closed_leaves"), 5U);
    }
}

TEST(Split, GivesCubesOfTheUsersVariablesThatLeaveNoGap) {
    Solver solver;
    const Formula formula = pigeonhole(9, 8);
    configure(solver, "threads=1 structure=false");
    for (const Literals& clause : formula) solver.add_clause(clause);
    const Cubes cubes = solver.split(50).value_or(Cubes());
    EXPECT_EQ(cubes.size(), 50U);
    EXPECT_LE(largest_variable(cubes), largest_variable(formula));
    double share = 0;
    Formula negations;
    for (const Literals& cube : cubes) {
        share += std::ldexp(1, -static_cast<int>(cube.size()));
        std::ranges::transform(cube, std::back_inserter(negations.emplace_back()), std::negate());
    }
    EXPECT_EQ(share, 1);
    EXPECT_EQ(solve(negations, "threads=1").result, Result::unsatisfiable);
}

}  // namespace
}  // namespace tutti::test
