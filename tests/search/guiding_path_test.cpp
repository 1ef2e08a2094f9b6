#include "search/guiding_path.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/text.hpp"
#include "search/worker.hpp"
#include "simplify/techniques.hpp"
#include "support/bench.hpp"
#include "support/round_bench.hpp"

namespace tutti::test {
namespace {

GuidingPath path_over(const Formula& formula, const Literals& splits, std::uint64_t number) {
    const std::shared_ptr<Generation> generation = generation_of(formula);
    for (const int split : splits) generation->splits.push_back(var(split));
    GuidingPath path(10);
    path.load(*generation, number);
    return path;
}

Literals follow(const GuidingPath& path, Bench& bench, Level base) {
    Literals decisions;
    for (Lit next = path.next(bench.trail, base); next != Lit::none();
         next = path.next(bench.trail, base)) {
        decisions.push_back(numbers({&next, 1})[0]);
        bench.decide({decisions.back()});
    }
    return decisions;
}

TEST(GuidingPath, EightPathsCoverEverySignOfThreeSplits) {
    const Formula formula{{1, 2, 3, 4, 5}};
    std::set<Literals> parts;
    for (std::uint64_t number = 1; number <= 8; ++number) {
        Bench bench(formula);
        const Literals decisions = follow(path_over(formula, {3, 1, 2}, number), bench, 0);
        ASSERT_EQ(decisions.size(), 3U);
        EXPECT_EQ(std::abs(decisions[0]), 3);
        parts.insert(decisions);
    }
    EXPECT_EQ(parts.size(), 8U);
    Bench bench(formula);
    EXPECT_EQ(follow(path_over(formula, {3, 1, 2}, 0), bench, 0), Literals());
}

TEST(GuidingPath, SkipsWhatIsImpliedAndEndsAtTheFirstFreeDecision) {
    const Formula formula{{-1, 2}, {3, 4, 5, 6}};
    const GuidingPath path = path_over(formula, {2, 3}, 1);
    Bench bench(formula);
    bench.decide({1});  // an assumption
    EXPECT_FALSE(path.closes_part(bench.trail, 1));
    EXPECT_EQ(follow(path, bench, 1).size(), 1U);
    EXPECT_TRUE(path.closes_part(bench.trail, 1));
    bench.decide({4});
    EXPECT_EQ(path.end(bench.trail, 1), 2U);
    EXPECT_FALSE(path.closes_part(bench.trail, 1));
}

TEST(GuidingPath, MakesNoDecisionAndClosesNoPartWhileSuspended) {
    const Formula formula{{1, 2, 3, 4}};
    GuidingPath path = path_over(formula, {2, 3}, 1);
    Bench bench(formula);
    path.stints().begin_call(0);
    EXPECT_EQ(follow(path, bench, 0), Literals());
    path.stints().begin(40);
    EXPECT_EQ(follow(path, bench, 0).size(), 2U);
    path.stints().begin(50);
    EXPECT_EQ(path.end(bench.trail, 0), 0U);
    EXPECT_FALSE(path.closes_part(bench.trail, 0));
}

/// A letter for each stint, G if it is guided. The guided ones close these numbers of parts.
std::string stints_after(const std::vector<int>& parts) {
    PathStints stints(10);
    std::string letters;
    stints.begin(0);
    for (const int closed : parts) {
        letters += 'G';
        for (int part = 0; part < closed; ++part) stints.on_part_closed();
        for (stints.begin(0); !stints.guided(); stints.begin(0)) letters += '-';
    }
    return letters;
}

TEST(PathStints, LeaveAPathForLongerAfterEachFailureAndForgiveAfterSuccess) {
    EXPECT_EQ(stints_after({2, 5, 2}), "GGG");
    EXPECT_EQ(stints_after({1, 0, 0}), "G---G-----G-----");
    EXPECT_EQ(stints_after({1, 2, 2, 0}), "G---GGG---");
}

TEST(PathStints, GrowWithTheRun) {
    PathStints stints(10);
    stints.begin(0);
    EXPECT_FALSE(stints.over(9));
    EXPECT_TRUE(stints.over(10));
    stints.begin(800);
    EXPECT_FALSE(stints.over(899));
    EXPECT_TRUE(stints.over(900));
}

TEST(PathStints, LetACallStartFreeAndGrowWithThatCallAlone) {
    PathStints stints(10);
    stints.begin(0);
    stints.begin_call(8000);
    EXPECT_FALSE(stints.guided());
    EXPECT_FALSE(stints.over(8039));
    stints.begin(8040);
    EXPECT_TRUE(stints.guided());
    EXPECT_TRUE(stints.over(8050));
}

TEST(PathStints, KeepAWorkerFocusedWhileItsPartsClose) {
    Random random(1);
    const Formula formula = random_formula(random, 400, 2000);
    const auto switches_with = [&](int splits) {
        const std::shared_ptr<Generation> generation = generation_of(formula);
        for (int number = 1; number <= splits; ++number) generation->splits.push_back(var(number));
        Worker worker(options_from("mode-interval=5 path=1 path-stint=2000000"), 0, nullptr);
        worker.adopt(generation);
        EXPECT_EQ(worker.search(8000), Result::unknown);
        return worker.core().counters.mode_switches;
    };
    // Forty splits make parts of a few conflicts each.
    EXPECT_LT(switches_with(40), switches_with(1) * 2 / 3);
}

// The splits are no pigeons, so no part closes before the whole formula is refuted.
TEST(PathStints, FreeAWorkerFromAPathThatIsBesideThePoint) {
    const auto counters_with = [](std::string_view stint) {
        Formula formula = pigeonhole(8, 7);
        formula.push_back({57, 58, 59, 60, 61});
        const std::shared_ptr<Generation> generation = generation_of(formula);
        generation->splits = {var(57), var(58), var(59)};
        Worker worker(options_from(concat("mode=focused path=1 path-stint=", stint)), 0, nullptr);
        worker.adopt(generation);
        EXPECT_EQ(worker.search(no_limit), Result::unsatisfiable);
        return worker.core().counters;
    };
    const Counters patient = counters_with("1000000000000");
    const Counters wary = counters_with("10000");
    EXPECT_EQ(patient.path_suspensions, 0U);
    EXPECT_GT(wary.path_suspensions, 0U);
    EXPECT_LT(wary.guided_decisions, patient.guided_decisions);
}

TEST(SignScatter, GivesEachWorkerItsOwnSignsOnTheFirstLevelsOnly) {
    std::set<Literals> beginnings;
    for (std::uint64_t stream = 0; stream < 4; ++stream) {
        Options options;
        options.mode = "focused";
        options.scatter = 20;
        Worker worker(options, stream, nullptr);
        worker.adopt(generation_of({{1, 2, 40}}));
        ASSERT_EQ(worker.search(no_limit), Result::satisfiable);
        const Lits trail = worker.core().trail.lits();
        beginnings.insert(numbers(trail.first(20)));
        for (const Lit lit : trail.subspan(20)) EXPECT_FALSE(lit.negative());
    }
    EXPECT_EQ(beginnings.size(), 4U);
}

TEST(GuidingPath, SplitsAreTheVariablesThatLemmasHoldInBothSigns) {
    Bench bench({{1, 2, 3, 4}});
    RoundBench round;
    Workspace workspace(round.context, *bench.generation, {});
    const ClauseList learnt = pieces({{1, 2, 3}, {1, -2, -3}, {1, -3, 4}, {1, 3, -4}})[0];
    EXPECT_EQ(choose_splits(workspace, learnt, 2), (std::vector{var(3), var(2)}));
    EXPECT_EQ(choose_splits(workspace, learnt, 9).size(), 3U);
}

}  // namespace
}  // namespace tutti::test
