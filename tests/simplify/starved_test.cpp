// Small formulas never use up a budget, so these tests cut the budgets at random ticks. Parity,
// counting, symmetry and enumeration have theirs beside their formulas.

#include <gtest/gtest.h>

#include "base/text.hpp"
#include "simplify/techniques.hpp"
#include "support/bench.hpp"
#include "support/round_bench.hpp"
#include "support/starving.hpp"
#include "support/structured.hpp"

namespace tutti::test {
namespace {

/// Two circuits that are not yet compared, so that there are models.
Formula twin_circuits(int gates) {
    Random random(1);
    Formula formula = miter(random, 8, gates);
    formula.pop_back();
    return formula;
}

Formula with_short_clauses() {
    Random random(2);
    Formula formula = planted_formula(random, 40, 150);
    for (std::size_t index = 0; index < 150; index += 3) {
        formula.push_back(formula[index]);
        formula.back().push_back(random_literal(random, 40));
    }
    return beside(formula,
                  copies_of({{-1, 2}, {-2, 3}, {-1, 3}, {-2, 4}, {-3, -4}, {1, 4, 5}}, 20));
}

TEST(Starving, LeavesBudgetsAndTheRandomStreamAloneUnlessAskedFor) {
    RoundBench bench;
    EXPECT_EQ(bench.context.grant(1000), 1000U);
    EXPECT_EQ(bench.random.next(), Random(0).next());
}

TEST(Starving, CutsABudgetToEveryOrderOfMagnitude) {
    constexpr Ticks budget = 1 << 24;
    RoundBench bench;
    bench.options.starve = true;
    std::array<int, 26> by_width{};
    for (int draw = 0; draw < 5000; ++draw) {
        const Ticks granted = bench.context.grant(budget);
        ASSERT_LE(granted, budget);
        ++by_width[static_cast<std::size_t>(std::bit_width(granted))];
    }
    EXPECT_GT(std::ranges::min(by_width), 20);
    EXPECT_EQ(bench.context.grant(0), 0U);
}

TEST(Starved, Lucky) {
    const Formula formula = twin_circuits(40);
    expect_sound_when_starved(
        formula,
        [&](Workspace& workspace, Ticks /*budget*/) {
            const std::optional<std::vector<Lit>> model = find_lucky_model(workspace);
            for (const Lit each : model.value_or(std::vector<Lit>())) workspace.assign(each);
            workspace.commit(workspace.new_edits());
            EXPECT_TRUE(!model || (workspace.clauses.size() == 0 && !workspace.refuted()));
        },
        {Proving::none});
}

TEST(Starved, Subsumption) { expect_sound_when_starved(with_short_clauses(), subsume); }

TEST(Starved, SubsumptionByLearntClauses) {
    const Formula formula = with_short_clauses();
    expect_sound_when_starved(formula, [&](Workspace& workspace, Ticks budget) {
        subsume_by_learnt(workspace, pieces(formula)[0], budget);
    });
}

TEST(Starved, Backbone) { expect_sound_when_starved(with_short_clauses(), find_binary_backbone); }
TEST(Starved, Probing) { expect_sound_when_starved(with_short_clauses(), probe); }
TEST(Starved, TransitiveReduction) {
    expect_sound_when_starved(with_short_clauses(), reduce_transitively);
}

TEST(Starved, Elimination) {
    expect_sound_when_starved(twin_circuits(30), [](Workspace& workspace, Ticks budget) {
        eliminate_variables(workspace, 4, budget);
    });
}

TEST(Starved, Congruence) {
    expect_sound_when_starved(twin_circuits(100), [](Workspace& workspace, Ticks /*budget*/) {
        close_congruences(workspace);
    });
}

TEST(Starved, Sweeping) {
    expect_sound_when_starved(twin_circuits(10), [](Workspace& workspace, Ticks budget) {
        SweepProgress progress;
        sweep(workspace, progress, budget / 10);
    });
}

TEST(Starved, VariableAddition) {
    expect_sound_when_starved(
        copies_of(pigeonhole(6, 6), 2),
        [](Workspace& workspace, Ticks budget) { add_variables(workspace, 0, budget); });
}

TEST(Starved, Twins) {
    Formula biclique;
    for (int first = 1; first <= 6; ++first)
        for (int second = 7; second <= 20; ++second) biclique.push_back({first, second});
    expect_sound_when_starved(copies_of(biclique, 3), merge_twins);
}

TEST(Starved, RoundsKeepAnswersAndProofsRightAndRepeatExactly) {
    Random random(3);
    const Formula blocks =
        beside(copies_of(pigeonhole(4, 4), 4), beside(tseitin_torus(3, false), twin_circuits(15)));
    std::array<int, 2> verdicts{};
    for (int seed = 0; seed < 12; ++seed) {
        const Formula formula = shuffled(beside(blocks, random_formula(random, 70, 305)), random);
        const std::string settings =
            concat(hurried, "structure=true starve=true deterministic=true simplify-interval=2000",
                   " threads=", 1 + seed % 3, " seed=", seed, " one-shot=", seed % 4 != 0);
        const Result expected = solve(formula, "simplify=false", false).result;
        EXPECT_EQ(solve_and_check(formula, settings).result, expected);
        const Outcome outcome = solve(formula, settings, false);
        EXPECT_EQ(outcome.result, expected);
        expect_same_run(outcome, solve(formula, settings, false));
        ++verdicts[expected == Result::satisfiable ? 1 : 0];
    }
    EXPECT_GT(std::ranges::min(verdicts), 0);
}

}  // namespace
}  // namespace tutti::test
