#include <gtest/gtest.h>

#include <numeric>

#include "search/local/ddfw.hpp"
#include "search/local/probsat.hpp"
#include "search/phase/boost.hpp"
#include "search/phase/hess.hpp"
#include "search/reduce/reducer.hpp"
#include "search/restart/restart_policy.hpp"
#include "support/bench.hpp"

namespace tutti::test {
namespace {

Literals restart_intervals(std::string_view name, std::size_t count) {
    const auto policy = make_restart_policy(name, Options());
    Literals intervals(count, 1);
    for (int& interval : intervals) {
        while (!policy->on_learnt(3, 3)) ++interval;
        policy->on_restart();
    }
    return intervals;
}

TEST(Restarts, FollowTheirSequences) {
    EXPECT_EQ(restart_intervals("luby:1", 15),
              (Literals{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8}));
    EXPECT_EQ(restart_intervals("geometric", 3), (Literals{200, 300, 450}));
    EXPECT_EQ(restart_intervals("geometric:10:3", 3), (Literals{10, 30, 90}));
    EXPECT_EQ(restart_intervals("fixed:550", 2), (Literals{550, 550}));
}

TEST(Restarts, EmaWaitsForWorseClausesAndLongClauseForALongOne) {
    const auto ema = make_restart_policy("ema", Options());
    for (int i = 0; i < 1000; ++i) ASSERT_FALSE(ema->on_learnt(11, 11));
    EXPECT_FALSE(ema->on_learnt(20, 20));  // the fast average goes from 10 to 10.75
    EXPECT_TRUE(ema->on_learnt(20, 20));   // and to 11.4
    const auto long_clause = make_restart_policy("long-clause", Options());
    EXPECT_FALSE(long_clause->on_learnt(2, 50));
    EXPECT_TRUE(long_clause->on_learnt(2, 51));
}

TEST(Restarts, RefuseAMalformedPolicy) {
    for (const char* wrong : {"luby:0", "luby:", "luby:1:2", "ema:3", "fixed:x", "lubyy"})
        EXPECT_EQ(make_restart_policy(wrong, Options()), nullptr) << wrong;
}

/// Learnt clauses that are told apart by their place in `refs`.
struct Reduction : Bench {
    explicit Reduction(std::string_view name, const std::string& settings = "")
        : Bench({{1, 60}}, settings), reducer(make_reducer(name, *this)) {}

    void add(std::size_t size, Lbd lbd) {
        Literals clause(size);
        std::iota(clause.begin(), clause.end(), 1);
        refs.push_back(learn(clause, lbd));
    }
    bool use(std::size_t index) {
        Lesson lesson;
        lesson.antecedents = {refs[index]};
        return reducer->on_conflict(lesson);
    }
    Literals dropped() {
        reducer->reduce({3, 7});
        return garbage();
    }
    Literals garbage() {
        Literals indices;
        for (std::size_t i = 0; i < refs.size(); ++i)
            if (clauses[refs[i]].garbage) indices.push_back(static_cast<int>(i));
        return indices;
    }

    std::unique_ptr<Reducer> reducer;
    std::vector<ClauseRef> refs;
};

TEST(Reduce, TiersKeepTheCoreAndTheUsedMiddleAndDropByLbdThenSize) {
    Reduction reduction("tiers");
    for (const auto& [size, lbd] : std::vector<std::pair<std::size_t, Lbd>>{
             {9, 3}, {9, 7}, {9, 7}, {20, 9}, {10, 9}, {12, 12}})
        reduction.add(size, lbd);
    reduction.clauses[reduction.refs[0]].lease = reduction.clauses[reduction.refs[2]].lease = 10;
    EXPECT_EQ(reduction.dropped(), (Literals{3, 5}));  // the worse half of 2, 3, 4 and 5
}

TEST(Reduce, TiersStretchTheirIntervalUpToTheGivenGrowth) {
    for (const auto& [settings, interval] : {std::pair("", 10'000U), {"reduce-growth=10", 5000U}}) {
        Reduction reduction("tiers", settings);
        reduction.add(9, 9);
        reduction.counters.reductions = 399;
        reduction.reducer->reduce({});
        reduction.counters.conflicts = interval - 1;
        EXPECT_FALSE(reduction.use(0));
        ++reduction.counters.conflicts;
        EXPECT_TRUE(reduction.use(0));
    }
}

TEST(Reduce, AnImportThatIsNotUsedGoesWhateverItsLbd) {
    Reduction reduction("tiers");
    reduction.add(3, 2);
    reduction.clauses[reduction.refs[0]].probation = true;
    reduction.clauses[reduction.refs[0]].lease = 1;
    EXPECT_EQ(reduction.dropped(), Literals{0});
}

TEST(Reduce, AReviewDropsOnlyImportsWhoseProbationIsOver) {
    Reduction reduction("tiers");
    for (const unsigned lease : {1U, 2U, 1U}) {
        reduction.add(9, 9);
        reduction.clauses[reduction.refs.back()].lease = lease & Clause::max_lease;
    }
    reduction.clauses[reduction.refs[0]].probation = true;
    reduction.clauses[reduction.refs[1]].probation = true;
    reduction.reducer->review_imports();
    EXPECT_EQ(reduction.garbage(), Literals{0});
    reduction.reducer->review_imports();
    EXPECT_EQ(reduction.garbage(), (Literals{0, 1}));
    EXPECT_EQ(reduction.clauses[reduction.refs[2]].lease, 1);
}

TEST(Reduce, AReviewWaitsForItsVolumeAndForEnoughSearch) {
    Reduction reduction("tiers");
    const Count volume = reduction.options.probation_volume;
    reduction.counters.imported = volume - 1;
    EXPECT_FALSE(reduction.reducer->review_due());
    reduction.counters.imported = volume;
    EXPECT_TRUE(reduction.reducer->review_due());

    reduction.reducer->reduce({});
    reduction.counters.imported = 2 * volume;
    EXPECT_FALSE(reduction.reducer->review_due());
    reduction.clock.charge(1'000'000);
    EXPECT_TRUE(reduction.reducer->review_due());
    reduction.counters.imported = 2 * volume - 1;
    EXPECT_FALSE(reduction.reducer->review_due());
}

TEST(Reduce, GlucoseDropsTheHalfWithTheHighestLbdOnItsSchedule) {
    Reduction reduction("glucose");
    for (const Lbd lbd : {5U, 2U, 9U, 4U}) reduction.add(10, lbd);
    for (const std::uint64_t due : {20'000U, 40'500U}) {
        reduction.counters.conflicts = due - 1;
        EXPECT_FALSE(reduction.use(1));
        ++reduction.counters.conflicts;
        EXPECT_TRUE(reduction.use(1));
        const Literals expected = due == 20'000 ? Literals{0, 2} : Literals{0, 2, 3};
        EXPECT_EQ(reduction.dropped(), expected);
    }
}

TEST(Reduce, BerkMinJudgesOldAndYoungClausesDifferently) {
    Reduction reduction("berkmin");
    for (const std::size_t size : {10U, 9U, 10U, 43U, 43U, 42U}) reduction.add(size, 5);
    while (reduction.refs.size() < 48) reduction.add(10, 5);  // so the first three are old
    for (int i = 0; i < 60; ++i) reduction.use(2);
    for (int i = 0; i < 7; ++i) reduction.use(4);
    EXPECT_EQ(reduction.dropped(), (Literals{0, 3}));
}

TEST(Reduce, ActivityDropsTheLessActiveHalfAndFollowsMovedClauses) {
    Reduction reduction("activity");
    for (int i = 0; i < 4; ++i) reduction.add(5, 5);
    for (const std::size_t index : {1U, 1U, 3U}) reduction.use(index);
    EXPECT_EQ(reduction.dropped(), (Literals{0, 2}));
    reduction.collect_garbage();
    reduction.refs.resize(2);  // where the two survivors are now
    EXPECT_EQ(reduction.dropped(), Literals{1});
}

Literals picks(const Phases& phases, PhaseRule rule, int variables) {
    std::vector<Lit> picked;
    for (int number = 1; number <= variables; ++number)
        picked.push_back(phases.pick(var(number), rule));
    return numbers(picked);
}

TEST(Phases, SavedTargetAndConstantsDiffer) {
    Bench bench({{1, 2, 3}});
    Phases phases(bench);
    phases.grow(3);
    phases.on_consistent(lits({-1, -2}));
    phases.on_consistent(lits({1}));  // shorter, so not the target
    phases.save(lits({2, -3}));
    EXPECT_EQ(picks(phases, PhaseRule::saved, 3), (Literals{1, 2, -3}));
    EXPECT_EQ(picks(phases, PhaseRule::target, 3), (Literals{-1, -2, 3}));
    EXPECT_EQ(picks(phases, PhaseRule::always_true, 3), (Literals{1, 2, 3}));
    EXPECT_EQ(picks(phases, PhaseRule::always_false, 3), (Literals{-1, -2, -3}));
}

TEST(Phases, RandomOnesDifferBetweenWorkersAndRepeat) {
    const auto start_of = [](std::uint64_t worker) {
        Core core(options_from("phase=random"), worker, nullptr);
        Phases phases(core);
        phases.grow(64);
        return picks(phases, PhaseRule::saved, 64);
    };
    EXPECT_EQ(start_of(1), start_of(1));
    EXPECT_NE(start_of(1), start_of(2));
}

TEST(Phases, HessKeepsAGainUndoesALossAndStopsAtATie) {
    // From all true: flipping 1 mends a clause, 2 breaks one, 3 changes nothing, and 4 would mend
    // one.
    Bench bench({{-1, -5}, {2, -5}, {3, 5}}, "phase=hess");
    bench.learn({-4, -5, -2}, 3);
    Phases phases(bench);
    phases.grow(5);
    Hess(bench, phases).descend();
    EXPECT_EQ(picks(phases, PhaseRule::saved, 5), (Literals{-1, 2, 3, 4, 5}));
    EXPECT_EQ(bench.counters.hess_flips, 1U);
}

TEST(Phases, BoostFlipsOnlyOnTheLongestTrail) {
    Bench bench({{1, 2, 3, 4}}, "phase=boost");
    Phases phases(bench);
    phases.grow(4);
    Boost boost(bench, phases);
    bench.decide({4, 1, 2});
    boost.step();
    bench.trail.backtrack(2);
    boost.step();
    EXPECT_EQ(picks(phases, PhaseRule::saved, 4), (Literals{1, 2, -3, 4}));
}

template <typename Algorithm>
void expect_model_of_easy_random_formula() {
    Random random(1);
    const ClausePieces list = pieces(planted_formula(random, 300, 1100));
    const WalkClauses clauses(list[0], 300);
    TickClock clock;
    Algorithm search(clauses, VarMap<Flag>(300, true), clock);
    EXPECT_GT(search.falsified(), 0U);
    search.run(100'000'000, random);
    for (const Lits clause : list[0])
        ASSERT_TRUE(std::any_of(clause.begin(), clause.end(), [&](Lit each) {
            return search.best()[each.var()] != each.negative();
        }));
}

TEST(LocalSearch, FindsAModelOfAnEasyRandomFormula) {
    expect_model_of_easy_random_formula<ProbSat>();
    expect_model_of_easy_random_formula<Ddfw>();
}

}  // namespace
}  // namespace tutti::test
