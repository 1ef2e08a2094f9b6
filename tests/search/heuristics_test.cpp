// Each test follows a small example, worked out from the published rule.

#include <gtest/gtest.h>

#include <utility>

#include "search/branching/acids.hpp"
#include "search/branching/adaptive.hpp"
#include "search/branching/bandit.hpp"
#include "search/branching/chaff.hpp"
#include "search/branching/cvsids.hpp"
#include "search/branching/duet.hpp"
#include "search/branching/maple.hpp"
#include "search/branching/vmtf.hpp"
#include "support/bench.hpp"

namespace tutti::test {
namespace {

Lesson lesson_of(const Literals& met, const Literals& clause = {}, Lbd lbd = 1) {
    Lesson lesson;
    for (const int number : met) lesson.met.push_back(var(number));
    lesson.clause = lits(clause);
    lesson.lbd = lbd;
    return lesson;
}

template <typename Heuristic>
struct Trial : Bench {
    explicit Trial(std::string_view settings = "", const Formula& formula = {{1, 2, 3, 4, 5}})
        : Bench(formula, settings) {
        brancher.grow(trail.variables());
    }

    void expect_scores(const std::vector<double>& expected) const {
        for (std::uint32_t i = 0; i < expected.size(); ++i)
            EXPECT_NEAR(brancher.score(Var(i)), expected[i], 1e-9) << "variable " << i + 1;
    }

    Heuristic brancher{*this};
};

TEST(Branching, VsidsAddsAGrowingIncrement) {
    Trial<Vsids> trial("decay=0.5");
    for (const Literals& met : Formula{{1, 2}, {2, 3}, {1}})
        trial.brancher.on_conflict(lesson_of(met));
    trial.expect_scores({1 + 4, 1 + 2, 2});
    trial.decide({1});
    EXPECT_EQ(trial.brancher.next(), var(2));
}

TEST(Branching, VsidsRescalesBeforeItOverflows) {
    Trial<Vsids> trial("decay=0.5");
    for (int conflict = 0; conflict < 3000; ++conflict)
        trial.brancher.on_conflict(lesson_of({1 + conflict % 2}));
    EXPECT_NEAR(trial.brancher.score(var(2)) / trial.brancher.score(var(1)), 2, 1e-9);
}

/// Decides every variable, and counts how often the next is not the one below.
template <typename Heuristic>
std::uint32_t jumps_in_shuffled_order(int variables) {
    Trial<Heuristic> trial("shuffle=true", {{1, variables}});
    std::uint32_t jumps = 0;
    for (std::uint32_t last = 0; !trial.trail.complete();) {
        const Var next = trial.brancher.next();
        jumps += next.index() + 1 != std::exchange(last, next.index()) ? 1U : 0U;
        trial.trail.decide(Lit(next));
    }
    return jumps;
}

TEST(Branching, ShufflingALargeFormulaKeepsNeighboursTogether) {
    for (const auto jumps : {jumps_in_shuffled_order<Vsids>, jumps_in_shuffled_order<Vmtf>}) {
        EXPECT_GT(jumps(1000), 980U);
        EXPECT_NEAR(jumps(10'000), 250, 7);  // there are 257 blocks
    }
}

TEST(Branching, AdaptiveDecaysFastAfterAHighLbd) {
    Trial<AdaptiveVsids> trial;
    trial.brancher.on_conflict(lesson_of({1}, {}, 100));  // the average becomes 5
    trial.brancher.on_conflict(lesson_of({2}, {}, 2));    // and 4.85
    trial.brancher.on_conflict(lesson_of({3}, {}, 5));    // and 4.8575
    trial.expect_scores({1, 1 / 0.85, 1 / 0.85 / 0.99});
    EXPECT_EQ(trial.counters.adaptive_fast_decays, 2U);
    EXPECT_EQ(trial.counters.adaptive_slow_decays, 1U);
}

TEST(Branching, CvsidsBumpsOnlyTheLearntClause) {
    Trial<ClauseVsids> trial;
    trial.brancher.on_conflict(lesson_of({1, 2, 3}, {-1, 3}));
    trial.expect_scores({1, 0, 1});
}

TEST(Branching, AcidsAveragesWithTheConflictIndex) {
    Trial<Acids> trial;
    for (const Literals& met : Formula{{1, 2}, {2}, {1}})
        trial.brancher.on_conflict(lesson_of(met));
    trial.expect_scores({(0.5 + 3) / 2, (0.5 + 2) / 2, 0});
}

TEST(Branching, ChaffCountsLiteralsAndHalvesThem) {
    Trial<Chaff> trial("chaff-interval=2", {{-1, 2}, {-1, 3}, {-1, -2, 3}});
    EXPECT_EQ(trial.brancher.next(), var(1));
    EXPECT_EQ(trial.brancher.phase(var(1)), Value::no);
    for (int conflict = 0; conflict < 3; ++conflict) trial.brancher.on_conflict(lesson_of({}, {2}));
    EXPECT_NEAR(trial.brancher.counter(lit(-1)), 3.0 / 2, 1e-5);
    EXPECT_NEAR(trial.brancher.counter(lit(2)), (1.0 + 2) / 2 + 1, 1e-5);
    EXPECT_EQ(trial.brancher.next(), var(2));
    EXPECT_EQ(trial.brancher.phase(var(2)), Value::yes);
}

TEST(Branching, VmtfMovesToTheFrontInTheOldOrder) {
    Trial<Vmtf> trial;  // 5 4 3 2 1
    trial.brancher.on_conflict(lesson_of({3, 1}));
    trial.brancher.on_unassigned(lits({1, 3}));
    for (const int expected : {3, 1, 5, 4, 2}) {
        EXPECT_EQ(trial.brancher.next(), var(expected));
        trial.decide({expected});
    }
}

TEST(Branching, ChbRewardsByTheAgeOfTheLastConflict) {
    Trial<Chb> trial;
    trial.brancher.on_propagated(lits({1, 2}), true);  // both 0.4 * 1 / 1
    trial.brancher.on_conflict(lesson_of({1}));
    trial.brancher.on_propagated(lits({1, 2}), false);
    const double a = 0.4 - 1e-6;
    trial.expect_scores({(1 - a) * 0.4 + a * 0.9, (1 - a) * 0.4 + a * 0.9 / 2, 0});
}

TEST(Branching, LrbRewardsTheLearningRateAndFadesWhileUnassigned) {
    Trial<Lrb> trial;
    trial.brancher.on_propagated(lits({1, 2, 3}), false);
    Lesson lesson = lesson_of({1});
    trial.brancher.on_conflict(lesson);
    lesson.reason_side = {var(2)};
    trial.brancher.on_conflict(lesson);
    trial.brancher.on_unassigned(lits({1, 2, 3}));
    const double a = 0.4 - 2e-6;
    trial.expect_scores({a, a / 2, 0});
    trial.brancher.on_conflict(lesson_of({}));
    EXPECT_EQ(trial.brancher.next(), var(1));
    trial.expect_scores({a * 0.95});
}

/// Deciding 1 implies 2, then 3, then 4, which conflicts with 2. Variable 5 takes no part.
Formula ladder() { return {{-1, 2}, {-2, 3}, {-3, 4}, {-2, -3, -4}, {1, 5}}; }

Lesson conflict_in(Bench& bench, const Literals& met) {
    Lesson lesson = lesson_of(met);
    lesson.conflict = bench.decide({1}).value();
    return lesson;
}

TEST(Branching, DistanceWeighsTheLongestPathToTheConflict) {
    Trial<DistanceScores> trial("", ladder());
    const Lesson lesson = conflict_in(trial, {});
    trial.brancher.on_conflict(lesson);
    trial.expect_scores({0, 3 / 0.36, 2 / 0.6, 1, 0});  // 2 is the first UIP, so 1 is not reached
    trial.brancher.on_conflict(lesson);
    EXPECT_NEAR(trial.brancher.score(var(4)), 1 + 1 / 0.36, 1e-9);
}

TEST(Branching, DistanceStaysFiniteAtAnyDepth) {
    constexpr int depth = 5000;
    Formula chain{{-1, -depth, -(depth - 1)}};
    for (int i = 1; i < depth; ++i) chain.push_back({-i, i + 1});
    Trial<DistanceScores> trial("", chain);
    const Lesson lesson = conflict_in(trial, {});
    for (int repeat = 0; repeat < 3; ++repeat) trial.brancher.on_conflict(lesson);
    EXPECT_TRUE(std::isfinite(trial.brancher.score(var(1))));
    EXPECT_TRUE(trial.brancher.prefers(var(1), var(2)));
}

TEST(Branching, DistanceHandsOverToVsids) {
    Trial<Distance> trial("distance-conflicts=2", ladder());
    const Lesson lesson = conflict_in(trial, {4});
    trial.brancher.on_conflict(lesson);
    EXPECT_TRUE(trial.brancher.prefers(var(2), var(4)));
    trial.brancher.on_conflict(lesson);
    EXPECT_TRUE(trial.brancher.prefers(var(4), var(2)));
}

TEST(Branching, MapleGoesFromVsidsToLrbAndBack) {
    Trial<Maple> trial("maple-lrb-from=2 maple-conflicts=4 distance-conflicts=3", ladder());
    const Lesson lesson = conflict_in(trial, {4});
    std::string schedule;
    for (int conflict = 1; conflict <= 6; ++conflict) {
        trial.brancher.on_conflict(lesson);
        schedule += trial.brancher.uses_vsids() ? 'V' : 'L';
        EXPECT_EQ(trial.brancher.prefers(var(2), var(4)), conflict < 3)
            << "only distance prefers 2";
    }
    EXPECT_EQ(schedule, "VLLLVV");
    EXPECT_EQ(trial.counters.maple_lrb_at, 2U);
    EXPECT_EQ(trial.counters.maple_vsids_at, 5U);
}

TEST(Branching, DuetTakesTurnsThatKeepTheirOwnOrder) {
    Trial<Duet> trial;
    const auto play = [&](const Literals& bumps) {
        EXPECT_TRUE(trial.brancher.on_restart(false));
        for (const int bump : bumps) trial.brancher.on_conflict(lesson_of({bump}));
        EXPECT_FALSE(trial.brancher.on_restart(false));
        trial.clock.charge(20'000'000);
        return trial.brancher.prefers(var(2), var(3));
    };
    EXPECT_FALSE(play({2, 2, 3}));  // VMTF: 3 was the last to move
    EXPECT_TRUE(play({2, 2, 3}));   // VSIDS: 1 + 1.05 against 1.11
    EXPECT_FALSE(play({}));
    EXPECT_EQ(trial.counters.duet_turns, 3U);
}

TEST(Branching, VmtfDropsTheReasonSideAtFewerDecisionsThanVsids) {
    using enum Analyzer::ReasonSide;
    Trial<Duet> trial;
    EXPECT_EQ(trial.brancher.reason_side(2), bounded);
    EXPECT_EQ(trial.brancher.reason_side(20), none);
    while (!trial.brancher.uses_vsids()) {
        trial.clock.charge(10'000'000);
        trial.brancher.on_restart(false);
    }
    EXPECT_EQ(trial.brancher.reason_side(20), bounded);
    EXPECT_EQ(trial.brancher.reason_side(200), none);
}

TEST(Branching, BanditTriesBothArmsAndThenTheBetter) {
    Trial<Bandit> trial;
    const auto run = [&](const Literals& decisions) {
        for (const int decision : decisions) trial.brancher.on_decided(var(decision));
        trial.brancher.on_restart(true);
        return trial.brancher.uses_vsids();
    };
    EXPECT_FALSE(run({1, 2, 3, 4}));  // VSIDS earns 2 / 4, and CHB is untried
    EXPECT_FALSE(run({1, 1, 1, 1}));  // CHB earns 2 / 1
    EXPECT_TRUE(run({1}));  // CHB's 1 + sqrt(2 ln 3) = 2.48 is below 0.5 + sqrt(4 ln 3) = 2.60
    EXPECT_EQ(trial.counters.bandit_chb_runs, 2U);
}

}  // namespace
}  // namespace tutti::test
