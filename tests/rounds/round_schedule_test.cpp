#include "rounds/round_schedule.hpp"

#include <gtest/gtest.h>

#include "support/bench.hpp"

namespace tutti::test {
namespace {

/// The search before each of the next rounds, in which sweeping takes these shares of the
/// variables.
std::vector<Ticks> intervals(std::uint32_t workers, const std::vector<double>& shares) {
    Bench host({{1, 2, 3}}, "simplify-interval=1200");
    RoundSchedule schedule(host.options);
    std::vector<Ticks> result;
    std::uint64_t rounds = 3;
    for (const double share : shares) {
        schedule.restart(host);
        const Ticks start = host.clock.now();
        while (!schedule.due(host, workers, rounds)) host.clock.charge(1);
        result.push_back(host.clock.now() - start);
        schedule.note_swept(share, workers, rounds++);
    }
    return result;
}

TEST(RoundSchedule, GrowsLinearlyAndIsQuickerForManyWorkers) {
    EXPECT_EQ(intervals(1, {0, 0, 0}), (std::vector<Ticks>{4800, 6000, 7200}));
    EXPECT_EQ(intervals(32, {0, 0, 0}), (std::vector<Ticks>{800, 1000, 1200}));
}

TEST(RoundSchedule, HalvesWhileSweepingPaysIfThereAreCoresToLend) {
    const std::vector<double> shares{0.1, 0.1, 0.1, 0.1, 0.01, 0.01, 0};
    EXPECT_EQ(intervals(32, shares), (std::vector<Ticks>{800, 400, 200, 100, 100, 300, 500}));
    EXPECT_EQ(intervals(2, shares), intervals(2, std::vector<double>(shares.size(), 0)));
}

}  // namespace
}  // namespace tutti::test
