#include <gtest/gtest.h>

#include "base/text.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

/// A circuit, equivalences and an at-most-one constraint, tangled up with random clauses.
Formula structured_formula(Random& random) {
    Formula formula = miter(random, 8, 25, true);
    formula.pop_back();
    const int variables = largest_variable(formula) + 90;
    for (const Literals& pair : random_formula(random, variables, 6, 2, 2))
        formula.insert(formula.end(), {pair, {-pair[0], -pair[1]}});
    for (int a = 0; a < 12; ++a)
        for (int b = 0; b < a; ++b) formula.push_back({a - variables, b - variables});
    for (Literals clause : random_formula(random, 100, 370)) {
        for (int& literal : clause) literal += (literal > 0 ? 1 : -1) * (variables - 100);
        formula.push_back(clause);
    }
    return formula;
}

struct Generations : testing::TestWithParam<std::tuple<int, bool>> {};

TEST_P(Generations, KeepModelsAndProofsRight) {
    const auto [threads, deterministic] = GetParam();
    Random random(static_cast<std::uint64_t>(threads), deterministic ? 1 : 0);
    std::uint32_t most = 0;
    for (int round = 0; round < 8; ++round) {
        const Formula formula =
            round % 4 == 0 ? miter(random, 14, 160, round == 4) : structured_formula(random);
        // Little effort leaves work for later rounds.
        const std::string settings =
            concat(hurried, "simplify-interval=2000 simplify-effort=", round % 2 == 0 ? 0.01 : 3,
                   " sweep=", round % 4 != 2, " threads=", threads,
                   " deterministic=", deterministic, " one-shot=", round % 3 != 0);
        const Outcome outcome = solve_and_check(formula, settings);
        EXPECT_NE(outcome.result, Result::unknown);
        if (deterministic && round < 2) expect_same_run(outcome, solve(formula, settings));
        most = std::max(most, outcome.report.generations);
    }
    EXPECT_GE(most, deterministic ? 2U : 1U);
}

INSTANTIATE_TEST_SUITE_P(Threads, Generations,
                         testing::Combine(testing::Values(1, 2, 4, 8), testing::Bool()));

TEST(Simplification, EachTechniqueAloneWritesAValidProof) {
    const std::vector<std::pair<std::string, std::string>> techniques{
        {"substitute", "substituted"},
        {"subsume", "strengthened"},
        {"eliminate", "eliminated"},
        {"probe", "probe_findings"},
        {"backbone", "backbone_units"},
        {"transitive", "transitive"},
        {"sweep", "swept"},
        {"add-variables", "added_variables"},
        {"congruence", "congruent"},
        {"vivify-irredundant", "vivified_irredundant"}};
    for (const auto& [chosen, counter] : techniques) {
        std::string settings =
            concat(hurried, "simplify-interval=2000 simplify-effort=10 lucky=false");
        for (const auto& technique : techniques)
            settings += concat(' ', technique.first, '=', technique.first == chosen);
        Random random(1);
        std::uint64_t fired = 0;
        for (int round = 0; round < 4; ++round)
            fired +=
                solve_and_check(round % 2 == 0 ? miter(random, 10, 60) : structured_formula(random),
                                settings)
                    .report.total(counter);
        EXPECT_GT(fired, 0U) << chosen;
    }
}

TEST(Simplification, RenumberingLeavesOnlyTheActiveVariables) {
    Formula formula = pigeonhole(8, 7);
    for (int extra = 100; extra < 200; ++extra) formula.push_back({extra, extra + 1, 1});
    EXPECT_LE(solve(formula, "conflicts=1 add-variables=false").report.workers[0].open_variables,
              56U);
}

TEST(Simplification, ALuckyModelNeedsNoConflict) {
    const Outcome outcome = solve_and_check(pigeonhole(30, 30), "");
    EXPECT_EQ(outcome.report.total("lucky"), 1U);
    EXPECT_EQ(outcome.report.total("conflicts"), 0U);
}

TEST(Simplification, CanBeSwitchedOff) {
    EXPECT_EQ(solve(pigeonhole(7, 6), concat(hurried, "simplify=false")).report.generations, 0U);
}

}  // namespace
}  // namespace tutti::test
