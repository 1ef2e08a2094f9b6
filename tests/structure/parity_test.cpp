// A wrong refutation would pass every model check, so each refuter also meets satisfiable twins.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "structure/structure.hpp"
#include "support/resuming.hpp"
#include "support/starving.hpp"
#include "support/structured.hpp"

namespace tutti::test {
namespace {

/// Noisy parities of hidden bits, chained through variables of their own, and clauses on the noise.
Formula noisy_parities(Random& random, int bits, int samples) {
    Formula formula = random_formula(random, samples, 2 * samples);
    int next = samples + bits;
    for (int noise = 1; noise <= samples; ++noise) {
        int sum = noise;
        for (int bit = samples + 1; bit <= samples + bits; ++bit) {
            if (random.coin()) continue;
            add_parity(formula, {sum, bit, ++next}, false);
            sum = next;
        }
        formula.push_back({random.coin() ? sum : -sum});
    }
    return formula;
}

TEST(Parity, RefutesWithoutSearchHoweverTheFormulaIsShuffled) {
    Random random(1);
    const Formula formula = shuffled(tseitin_torus(6, true), random);
    EXPECT_EQ(solve_both_ways(formula, "conflicts=1").result, Result::unsatisfiable);
    EXPECT_EQ(solve(formula, "conflicts=1 structure=false").result, Result::unknown);
    EXPECT_EQ(solve(shuffled(tseitin_torus(12, true), random), "conflicts=1 verify=true").result,
              Result::unsatisfiable);
}

TEST(Parity, SparesSatisfiableTwins) {
    Random random(2);
    for (const int side : {4, 12})
        EXPECT_EQ(solve_both_ways(shuffled(tseitin_torus(side, false), random)).result,
                  Result::satisfiable);
    const Formula whole = tseitin_torus(3, true);
    for (std::size_t dropped = 0; dropped < whole.size(); dropped += 5) {
        Formula twin = whole;
        twin.erase(twin.begin() + static_cast<std::ptrdiff_t>(dropped));
        EXPECT_EQ(solve_both_ways(shuffled(twin, random)).result, Result::satisfiable);
    }
}

TEST(Parity, AgreesWithBruteForceAndProvesWhatItFinds) {
    Random random(3);
    std::uint64_t findings = 0;
    for (int round = 0; round < 60; ++round) {
        Formula formula = random_formula(random, 14, 3);
        for (const Literals& variables : random_formula(random, 14, 13, 3, 4))
            add_parity(formula, variables, random.coin());
        const Outcome outcome = solve_both_ways(formula);
        ASSERT_EQ(outcome.result == Result::satisfiable, brute_force(formula))
            << to_dimacs(formula);
        findings += outcome.report.total("parity_findings");
    }
    EXPECT_GT(findings, 0U);
}

TEST(Parity, ProjectionAndGaussJordanAgreeWithPlainSearch) {
    Random random(6);
    std::uint64_t eliminated = 0;
    std::uint64_t findings = 0;
    std::array<int, 2> verdicts{};
    for (int round = 0; round < 40; ++round) {
        const Formula formula = shuffled(noisy_parities(random, 11, 28), random);
        const Outcome outcome = solve(
            formula,
            hurried + std::string("structure=true threads=") + (round % 2 == 0 ? "1" : "3"), false);
        ASSERT_EQ(outcome.result, solve(formula, "structure=false", false).result)
            << to_dimacs(formula);
        eliminated += outcome.report.total("parity_eliminated");
        findings += outcome.report.total("gauss_findings");
        ++verdicts[outcome.result == Result::satisfiable ? 1 : 0];
    }
    EXPECT_GT(eliminated, 0U);
    EXPECT_GT(findings, 0U);
    EXPECT_GT(std::min(verdicts[0], verdicts[1]), 3);
}

TEST(Parity, SeveralWorkersProveTheReasonsOfGaussJordanRepeatably) {
    Random random(7);
    const std::string settings =
        hurried + std::string("structure=true threads=3 deterministic=true verify=true");
    std::uint64_t findings_in_refutations = 0;
    for (int round = 0; round < 8; ++round) {
        const Formula formula = shuffled(noisy_parities(random, 9, 26), random);
        const Outcome outcome = solve(formula, settings);
        expect_same_run(outcome, solve(formula, settings));
        if (outcome.result == Result::unsatisfiable)
            findings_in_refutations += outcome.report.total("gauss_findings");
    }
    EXPECT_GT(findings_in_refutations, 0U);
}

TEST(Parity, GaussJordanAndItsProofsSurviveACheckpoint) {
    Random random(8);
    std::uint64_t findings = 0;
    for (int round = 0; round < 4; ++round) {
        const Formula formula = shuffled(noisy_parities(random, 7, 18), random);
        const std::string settings = hurried + std::string(
                                                   "structure=true local-search=false "
                                                   "checkpoint-interval=0.0002");
        const Outcome outcome = solve_with_stops(formula, {settings}, 200'000).outcome;
        EXPECT_EQ(outcome.result,
                  solve_with_stops(formula, {settings}, 200'000, false).outcome.result);
        findings += outcome.report.total("gauss_findings");  // all search follows a checkpoint
    }
    EXPECT_GT(findings, 0U);
}

TEST(Parity, EachStepForGaussJordanHoldsEvenIfThereIsAModel) {
    Random random(8);
    std::uint64_t findings = 0;
    for (int round = 0; round < 4; ++round)
        findings += solve_both_ways(shuffled(noisy_parities(random, 7, 18), random),
                                    hurried + std::string("structure=true local-search=false"))
                        .report.total("gauss_findings");
    EXPECT_GT(findings, 0U);
}

TEST(Parity, IsTriedAgainInLaterRounds) {
    const Outcome outcome = solve(behind_a_selector(tseitin_torus(9, true)),
                                  "symmetry=false eliminate=false sweep=false add-variables=false "
                                  "simplify-interval=100000 conflicts=50000",
                                  false);
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
    EXPECT_GT(outcome.report.generations, 1U);
}

TEST(Parity, IsOffUnderAProofThatMayAddNoVariable) {
    for (const char* settings : {"add-variables=false", "one-shot=false simplify-interval=1000"})
        EXPECT_EQ(solve_and_check(tseitin_torus(3, true), settings).report.total("xors"), 0U);
}

TEST(Starved, Parity) {
    Random random(9);
    Formula dense;
    for (const Literals& variables : random_formula(random, 30, 28, 3, 4))
        add_parity(dense, variables, random.coin());
    // A small system alone is always affordable, so the contradiction waits behind a smaller one.
    Formula refutable = tseitin_torus(4, true);
    for (Literals variables : random_formula(random, 20, 12, 3, 4)) {
        for (int& literal : variables) literal = 100 + std::abs(literal);
        add_parity(refutable, variables, random.coin());
    }
    for (const Formula& formula : {refutable, dense, noisy_parities(random, 5, 10)})
        expect_sound_when_starved(formula, [](Workspace& workspace, Ticks budget) {
            reason_about_parity(workspace, true, budget);
        });
}

}  // namespace
}  // namespace tutti::test
