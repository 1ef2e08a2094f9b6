#include "rounds/round_schedule.hpp"

#include <gtest/gtest.h>

namespace tutti::test {
namespace {

/// The search before each of the next rounds, in which sweeping takes these shares of the
/// variables.
std::vector<Ticks> intervals(std::uint32_t workers, const std::vector<double>& shares) {
    Options options;
    options.simplify_interval = 1200;
    RoundSchedule schedule(options);
    for (int round = 0; round < 3; ++round) schedule.note_round(0, workers);
    std::vector<Ticks> result;
    for (const double share : shares) {
        Ticks& searched = result.emplace_back(0);
        while (!schedule.due({searched, workers, 1})) ++searched;
        schedule.note_round(share, workers);
    }
    return result;
}

TEST(RoundSchedule, GrowsLinearlyAndIsQuickerForManyWorkers) {
    EXPECT_EQ(intervals(1, {0, 0, 0}), (std::vector<Ticks>{4800, 6000, 7200}));
    EXPECT_EQ(intervals(32, {0, 0, 0}), (std::vector<Ticks>{800, 1000, 1200}));
}

TEST(RoundSchedule, HalvesWhileSweepingPaysAmongMoreThanTwo) {
    const std::vector<double> shares{0.1, 0.1, 0.1, 0.1, 0.01, 0.01, 0};
    EXPECT_EQ(intervals(32, shares), (std::vector<Ticks>{800, 400, 200, 100, 100, 300, 500}));
    EXPECT_EQ(intervals(2, shares), intervals(2, std::vector<double>(shares.size(), 0)));
}

TEST(RoundSchedule, GivesALargeFormulaTheRestOfItsBudgetOnlyAfterAGoodTrial) {
    constexpr Ticks reference = 8000;
    EXPECT_EQ(RoundSchedule::trial(reference, {0, 1, 1000}), reference);
    EXPECT_FALSE(RoundSchedule::passes(reference, reference, 0.5));
    const Ticks trial = RoundSchedule::trial(reference, {0, 1, 5'000'000});
    EXPECT_LT(trial, reference / 4);
    EXPECT_TRUE(RoundSchedule::passes(trial, reference, 0.01));
    EXPECT_FALSE(RoundSchedule::passes(trial, reference, 0.001));
}

TEST(RoundSchedule, LetsASmallChangeWaitLongerForItsReloadAndATinyOneForEver) {
    const Options options;
    const RoundSchedule schedule(options);
    const auto pays = [&](double change, Ticks searched) {
        return schedule.reload_pays(change, {searched, 1, 1'000'000});
    };
    EXPECT_TRUE(pays(0.2, 300'000'000));
    EXPECT_FALSE(pays(0.02, 300'000'000));
    EXPECT_TRUE(pays(0.02, 3'000'000'000));
    EXPECT_FALSE(pays(0.009, no_limit));
}

}  // namespace
}  // namespace tutti::test
