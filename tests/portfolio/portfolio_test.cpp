#include <gtest/gtest.h>

#include <set>

#include "base/text.hpp"
#include "setup/configuration.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

TEST(Roles, FromThreeWorkersUpHoldVsidsChbAndDistance) {
    for (std::uint32_t workers = 3; workers <= 256; workers += 1 + workers / 8) {
        std::set<std::string> branching;
        std::set<double> decays;
        for (std::uint32_t index = 0; index < workers; ++index) {
            const Options options = Configuration().for_worker(index, workers);
            branching.insert(options.branching);
            decays.insert(options.decay);
        }
        EXPECT_TRUE(branching.contains("vsids") && branching.contains("chb") &&
                    branching.contains("distance"));
        EXPECT_GT(decays.size(), 1U);
    }
}

TEST(Roles, GiveEachGuidedWorkerItsOwnPathAndLeaveSomeFree) {
    for (const auto& [workers, guided] :
         {std::pair(4U, 2U), {8U, 3U}, {17U, 11U}, {64U, 50U}, {max_workers, 850U}}) {
        std::multiset<Count> paths;
        for (std::uint32_t index = 0; index < workers; ++index)
            paths.insert(Configuration().for_worker(index, workers).path);
        EXPECT_GE(paths.erase(0), 2U);
        Count expected = 0;
        for (const Count path : paths) EXPECT_EQ(path, ++expected);
        EXPECT_EQ(expected, guided);
    }
}

TEST(Roles, GuideEveryWorkerOfASmallPortfolio) {
    for (const std::uint32_t workers : {1U, 2U, 3U})
        for (std::uint32_t index = 0; index < workers; ++index)
            EXPECT_EQ(Configuration().for_worker(index, workers).path, index + 1);
}

TEST(Roles, DifferFor64WorkersAndRunEachHeuristicWithAndWithoutAPath) {
    std::set<std::string> configurations;
    std::set<std::pair<std::string, bool>> pairings;
    std::set<std::string> heuristics;
    for (std::uint32_t index = 0; index < 64; ++index) {
        Options options = Configuration().for_worker(index, 64);
        heuristics.insert(options.branching);
        pairings.emplace(options.branching, std::exchange(options.path, 0) > 0);
        options.shuffle = false;
        std::string all;
        for (const OptionRow& row : option_table()) all += row.print(options) + ' ';
        configurations.insert(all);
    }
    EXPECT_EQ(configurations.size(), 64U);
    EXPECT_EQ(pairings.size(), 2 * heuristics.size());
}

TEST(Roles, ScatterAllButTheFirstFromFourWorkersUp) {
    for (const std::uint32_t workers : {1U, 3U, 4U, 32U})
        for (std::uint32_t index = 0; index < workers; ++index)
            EXPECT_EQ(Configuration().for_worker(index, workers).scatter > 0,
                      workers >= 4 && index > 0);
}

TEST(Roles, BoundTheClausesOfAllButTheFirstFromFourWorkersUp) {
    for (const std::uint32_t workers : {1U, 3U, 4U, 32U})
        for (std::uint32_t index = 0; index < workers; ++index)
            EXPECT_EQ(
                Configuration().for_worker(index, workers).reduce_growth < Options().reduce_growth,
                workers >= 4 && index > 0);
}

TEST(Configuration, DelaysHugePagesOnlyWhereManyWorkersWouldWaitForOne) {
    Configuration configuration;
    EXPECT_EQ(configuration.for_worker(3, 8).huge_pages_from, 1U);
    configuration.set(find_option("deterministic"), "true");
    EXPECT_EQ(configuration.for_worker(3, 7).huge_pages_from, 1U);
    EXPECT_EQ(configuration.for_worker(3, 8).huge_pages_from, 8U);
    configuration.set(find_option("huge-pages-from"), "2");
    EXPECT_EQ(configuration.for_worker(3, 8).huge_pages_from, 2U);
}

TEST(Configuration, DealsAListRoundTheWorkersOverTheirRoles) {
    Configuration configuration;
    configuration.set(find_option("branching"), "chb,vmtf");
    EXPECT_EQ(configuration.for_worker(0, 3).branching, "chb");
    EXPECT_EQ(configuration.for_worker(1, 3).branching, "vmtf");
    EXPECT_EQ(configuration.for_worker(2, 3).branching, "chb");
    EXPECT_THROW(configuration.set(find_option("branching"), "chb,"), UsageError);
}

TEST(Deterministic, RunsRepeatExactly) {
    Random random(1);
    for (const char* portfolio : {"threads=2 margin=0", "threads=3 margin=1", "threads=8 margin=5"})
        for (const Formula& formula : {planted_formula(random, 130, 570),
                                       random_formula(random, 110, 500), miter(random, 12, 150)}) {
            const std::string settings = concat(hurried, "deterministic=true ", portfolio);
            const Outcome first = solve(formula, settings);
            expect_same_run(first, solve(formula, settings + " pin=on"));
            expect_same_run(first, solve(formula, settings));
        }
}

TEST(Deterministic, RunsRepeatUpToALimitAndDependOnTheSeed) {
    Random random(2);
    const Formula formula = random_formula(random, 400, 1750);
    for (const char* limit : {"conflicts=300", "ticks=10000000"}) {
        const std::string settings = concat(hurried, "deterministic=true threads=3 ", limit);
        const Outcome first = solve(formula, settings);
        EXPECT_EQ(first.result, Result::unknown);
        expect_same_run(first, solve(formula, settings));
        EXPECT_NE(first.proof, solve(formula, settings + " seed=1").proof);
    }
}

TEST(Portfolio, ALimitHoldsForEachWorker) {
    Random random(3);
    const Outcome outcome = solve(random_formula(random, 400, 1750), "threads=3 conflicts=200");
    for (const WorkerReport& worker : outcome.report.workers)
        EXPECT_EQ(worker.counter("conflicts"), 200U);
}

TEST(Portfolio, LocalSearchAndSimplificationDoNotStarveTheSearch) {
    const Outcome outcome = solve(pigeonhole(10, 9),
                                  "threads=1 period=1000 simplify-interval=2000 walk-share=4 "
                                  "counting=false symmetry=false ticks=40000000",
                                  false);
    const std::uint64_t walked = outcome.report.total("walk_ticks");
    const std::uint64_t searched =
        outcome.report.total("ticks") - outcome.report.total("simplify_ticks") - walked;
    EXPECT_GT(walked, 0U);
    EXPECT_LE(walked, 8 * searched + 1'000'000);  // two algorithms, and reading the clauses
}

TEST(Portfolio, SharesNothingWhenToldNotTo) {
    const Outcome outcome = solve_and_check(
        pigeonhole(7, 6), concat(hurried, "threads=3 deterministic=true share=false"));
    EXPECT_EQ(outcome.report.total("exported") + outcome.report.total("imported"), 0U);
}

TEST(Deterministic, ManyWorkersThatSealInTurnsRepeatAndKeepTheirProof) {
    const std::string settings =
        concat(hurried, "threads=48 deterministic=true add-variables=false");
    const Outcome first = solve_and_check(pigeonhole(7, 6), settings);
    EXPECT_GT(first.report.total("imported_used"), 0U);
    expect_same_run(first, solve(pigeonhole(7, 6), settings));
}

TEST(Portfolio, ManyMoreWorkersThanCoresStillAnswer) {
    for (const char* mode : {"deterministic=true", "deterministic=false"})
        EXPECT_EQ(solve_and_check(pigeonhole(6, 5), concat(hurried, "threads=64 ", mode)).result,
                  Result::unsatisfiable);
}

}  // namespace
}  // namespace tutti::test
