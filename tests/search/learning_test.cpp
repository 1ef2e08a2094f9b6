#include <gtest/gtest.h>

#include "search/analyzer.hpp"
#include "search/vivifier.hpp"
#include "search/worker.hpp"
#include "support/bench.hpp"

namespace tutti::test {
namespace {

Literals sorted(Literals literals) {
    std::sort(literals.begin(), literals.end());
    return literals;
}

Literals learnt_from(const Formula& formula, const Literals& decisions,
                     const std::string& minimize) {
    Bench bench(formula, "minimize=" + minimize);
    Analyzer analyzer(bench);
    analyzer.grow(bench.trail.variables());
    const std::optional<Conflict> conflict = bench.decide(decisions);
    return conflict
               ? sorted(numbers(analyzer.analyze(*conflict, Analyzer::ReasonSide::none).clause))
               : Literals();
}

TEST(Propagator, FollowsBinaryAndLongClausesAndFindsConflicts) {
    Bench bench({{-1, 2}, {-1, -2, 3}, {-3, -4, 5}, {-3, -4, -5}});
    EXPECT_FALSE(bench.decide({1}));
    EXPECT_EQ(numbers(bench.trail.lits()), (Literals{1, 2, 3}));
    EXPECT_TRUE(bench.decide({4}));
}

TEST(Propagator, FollowsSharedTernaryClausesWithoutACopy) {
    Bench bench({{-1, -2, 3}, {-1, -3, 4}, {-2, -4, -5}, {-3, -6, 5}});
    EXPECT_EQ(bench.clauses.end(), ClauseRef{0});
    EXPECT_FALSE(bench.decide({1, 2}));
    EXPECT_EQ(numbers(bench.trail.lits()), (Literals{1, 2, 3, 4, -5, -6}));
    const Reason reason = bench.trail.reason(lit(4));
    EXPECT_EQ(sorted(numbers(reason.causes())), (Literals{-3, -1}));

    bench.trail.backtrack(0);
    const std::optional<Conflict> conflict = bench.decide({6, 1, 2});
    ASSERT_TRUE(conflict);
    EXPECT_EQ(conflict->lits(bench.clauses).size(), 3U);
    for (const Lit each : conflict->lits(bench.clauses)) EXPECT_TRUE(bench.trail.is_false(each));
}

TEST(Propagator, GivesATernaryImplicationTheHigherLevelOfItsCauses) {
    Bench bench({{1, 2, 3, 4, 5}, {-2, -4, 5}});
    bench.decide({1, 2, 3});
    bench.trail.assign(lit(4), Reason(lit(-1)), 1);
    EXPECT_FALSE(bench.propagator.propagate());
    ASSERT_TRUE(bench.trail.is_true(lit(5)));
    EXPECT_EQ(bench.trail.level(lit(5)), 2U);
}

TEST(Trail, KeepsALiteralOfALowerLevelWhenBacktracking) {
    Bench bench({{1, 2, 3, 4, 5}, {-1, -4, 5}});
    bench.decide({1, 2, 3});
    bench.trail.assign(lit(4), Reason(lit(-1)), 1);
    EXPECT_FALSE(bench.propagator.propagate());
    EXPECT_EQ(numbers(bench.trail.backtrack(1)), (Literals{2, 3}));
    EXPECT_EQ(numbers(bench.trail.lits()), (Literals{1, 4, 5}));
}

TEST(Analyzer, StopsAtTheFirstUip) {
    EXPECT_EQ(learnt_from({{-2, 3}, {-1, -3, 4}, {-3, 5}, {-1, -4, -5}}, {1, 2}, "none"),
              (Literals{-3, -1}));
}

TEST(Minimizer, EachLevelOfEffortRemovesMore) {
    // On level 1: 1 implies 2, 2 implies 3, 3 implies 4 and 5, and 5 implies 6. Only 7 has level 2.
    const Formula chain{{-1, 2}, {-2, 3}, {-3, 4}, {-3, 5}, {-5, 6}};
    const auto learn = [&](Literals premises, const char* minimize) {
        Formula formula = chain;
        premises.insert(premises.end(), {-7, 8});
        formula.push_back(premises);
        premises.back() = -8;
        formula.push_back(premises);
        return learnt_from(formula, {1, 7}, minimize);
    };
    EXPECT_EQ(learn({-3, -4, -6}, "none"), (Literals{-7, -6, -4, -3}));
    EXPECT_EQ(learn({-3, -4, -6}, "local"), (Literals{-7, -6, -3}));
    EXPECT_EQ(learn({-3, -4, -6}, "recursive"), (Literals{-7, -3}));
    EXPECT_EQ(learn({-4, -6}, "recursive"), (Literals{-7, -6, -4}));
    EXPECT_EQ(learn({-4, -6}, "shrink"), (Literals{-7, -3}));
}

TEST(ClauseDatabase, CollectionKeepsReasonsAndTheirReferences) {
    Bench bench({{1, 2, 3, 4, 5, 6}});
    bench.clauses.discard(bench.learn({4, 5, 6}, 3));
    const ClauseRef reason = bench.learn({-1, -2, 3}, 3);
    bench.decide({1, 2});
    bench.collect_garbage();
    ASSERT_NE(bench.trail.reason(lit(3)).ref(), reason);
    EXPECT_EQ(sorted(numbers(bench.clauses[bench.trail.reason(lit(3)).ref()].lits())),
              (Literals{-2, -1, 3}));
}

TEST(ClauseDatabase, CollectionAtTheRootAppliesUnits) {
    Bench bench({{1, 2, 3, 4, 5, 6}});
    for (const Literals& clause : Formula{{1, 2, 3}, {-1, 2, 3, 4}, {-1, 5, 6}})
        bench.learn(clause, 3);
    bench.fix(lit(1));
    bench.collect_garbage();
    EXPECT_EQ(bench.learnt(), (Formula{{2, 3, 4}}));
    EXPECT_TRUE(bench.clauses.has_binary(lit(5), lit(6)));
}

TEST(ClauseDatabase, AFewUnitsAreAppliedOnlyOnceTheSearchHasPaidForIt) {
    Bench bench({{1, 2, 100}});
    bench.learn({1, 2, 3}, 3);
    bench.fix(lit(1));
    bench.collect_garbage();
    EXPECT_EQ(bench.learnt().size(), 1U);
    bench.clock.charge(1'000'000);
    bench.collect_garbage();
    EXPECT_EQ(bench.learnt(), Formula());
}

TEST(Vivifier, DropsALiteralThatIsNotNeeded) {
    Bench bench({{1, 2, 3, 5}, {1, 2, 3, -5}, {4, 6}});
    EXPECT_EQ(Vivifier(bench).vivify({bench.learn({1, 2, 3, 4}, 4)}, 100'000).shortened, 1U);
    EXPECT_EQ(bench.learnt(), (Formula{{1, 2, 3}}));
}

TEST(Worker, ImportsWithoutRestarting) {
    Worker worker(Options(), 0, nullptr);
    worker.adopt(generation_of({{1, 2, 3, 4, 5, 6}}));
    Trail& trail = worker.core().trail;
    for (const int decision : {1, 2, 3, 4}) trail.decide(lit(decision));
    worker.import(lits({-1, 5, 6}), 2);
    EXPECT_EQ(trail.level(), 4U);
    worker.import(lits({-1, -2, -4}), 3);  // falsified: should have propagated on level 2
    EXPECT_EQ(numbers(trail.lits()), (Literals{1, 2, -4}));
}

}  // namespace
}  // namespace tutti::test
