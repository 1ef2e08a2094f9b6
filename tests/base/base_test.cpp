#include <gtest/gtest.h>

#include <cmath>

#include "base/heap.hpp"
#include "base/math.hpp"
#include "base/radix_sort.hpp"
#include "base/tick_clock.hpp"
#include "support/bench.hpp"
#include "tutti/error.hpp"

namespace tutti::test {
namespace {

TEST(ScoreHeap, PopsInOrderOfScoreAfterRisesAndFalls) {
    Random random(1);
    ScoreHeap heap;
    heap.grow(200);
    for (int i = 0; i < 1000; ++i) heap.set_score(Var(random.below(200)), random.fraction());
    std::vector<double> popped;
    for (; !heap.empty(); heap.pop()) popped.push_back(heap.score(heap.top()));
    EXPECT_EQ(popped.size(), 200U);
    EXPECT_TRUE(std::is_sorted(popped.rbegin(), popped.rend()));
}

TEST(Arena, KeepsAClauseWhenItSlidesOverGarbage) {
    Arena arena;
    const ClauseRef first = arena.add(lits({1, 2, 3}));
    const ClauseRef second = arena.add(lits({4, -5, 6, 7, 8, 9}));
    arena.truncate(arena.slide(second, first));
    EXPECT_EQ(numbers(arena[first].lits()), (Literals{4, -5, 6, 7, 8, 9}));
    EXPECT_EQ(arena.after(first), arena.end());
}

TEST(BigVector, TakesItsPageSizeAlongWhenMovedOrSwapped) {
    BigVector<int> first(PageAllocator<int>(std::size_t{8} << 20));
    first.assign(1'000'000, 7);
    BigVector<int> second;
    second = std::move(first);
    BigVector<int> third;
    third.swap(second);
    EXPECT_EQ(third.get_allocator().huge_from, std::size_t{8} << 20);
    EXPECT_EQ(second.get_allocator().huge_from, 0U);
    EXPECT_EQ(third.back(), 7);
}

TEST(RadixSort, AgreesWithAStableSort) {
    Random random(2);
    for (const std::size_t size : {0U, 5U, 24U, 25U, 1000U}) {
        std::vector<std::pair<std::uint64_t, std::size_t>> items;
        for (std::size_t i = 0; i < size; ++i)
            items.emplace_back(random.next() & 0x0300000000000107, i);
        auto expected = items;
        std::sort(expected.begin(), expected.end());
        radix_sort(items, [](const auto& item) { return item.first; });
        EXPECT_EQ(items, expected);
    }
}

TEST(Random, GivesTheSameNumbersEverywhere) {
    EXPECT_EQ(scramble(0x9e3779b97f4a7c15),
              0xe220a8397b1dcdaf);  // SplitMix64's first output for seed 0
    EXPECT_NE(Random(1, 0).next(), Random(1, 1).next());
}

TEST(PortableMath, IsCloseToTheLibrary) {
    for (const double x : {0.3, 1.0, 1.999, 10.0, 12345.678})
        EXPECT_NEAR(portable::log2(x), std::log2(x), 1e-11);
    EXPECT_DOUBLE_EQ(portable::power(0.5, 10), 1.0 / 1024);
}

TEST(MovingAverage, HasNoBiasTowardsZero) {
    MovingAverage average(1000);
    average.update(7);
    EXPECT_DOUBLE_EQ(average.value(), 7);
}

TEST(TickClock, EndsEveryPeriodThatALongStepSpannedAndStopsAtItsLimit) {
    TickClock clock;
    int periods = 0;
    clock.start(100, 1000, [&] { return ++periods > 0; });
    clock.charge(350);
    EXPECT_TRUE(clock.keep_going());
    EXPECT_EQ(periods, 3);
    clock.charge(650);
    EXPECT_FALSE(clock.keep_going());
}

TEST(TickClock, SkipsThePeriodsOfAStepThatIsPaidAhead) {
    TickClock clock;
    std::uint64_t ended = 0;
    std::uint64_t skipped = 0;
    clock.start(
        100, 1000, [&] { return ++ended > 0; }, [&](std::uint64_t periods) { skipped += periods; });
    for (const Ticks ticks : {150U, 370U}) {
        clock.pay_ahead(ticks);
        EXPECT_TRUE(clock.keep_going());
    }
    EXPECT_EQ(std::tuple(clock.now(), ended, skipped), std::tuple(520U, 2U, 3U));
    clock.pay_ahead(5000);
    EXPECT_EQ(skipped, 7U);
    EXPECT_FALSE(clock.keep_going());
}

TEST(Options, RefuseValuesOutsideTheirRange) {
    EXPECT_EQ(options_from("reduce-interval=7").reduce_interval, 7U);
    for (const char* wrong : {"threads=-1", "threads=2x", "threads=", "decay=1", "decay=nan",
                              "share=maybe", "margin=none", "colour=red"})
        EXPECT_THROW(options_from(wrong), UsageError) << wrong;
}

TEST(Options, AcceptTheirOwnDefaults) {
    Options options;
    for (const OptionRow& row : option_table())
        EXPECT_NO_THROW(row.parse(row.print(options), options)) << row.name();
}

}  // namespace
}  // namespace tutti::test
