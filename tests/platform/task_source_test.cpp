#include "platform/task_source.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>
#include <string>
#include <thread>

#include "platform/threads.hpp"

namespace tutti::test {
namespace {

TEST(TaskSource, RunsItsProgramFromPauseToPauseAndOnlyWhenReady) {
    std::string trace;
    bool ready = false;
    TaskSource source([&] {
        trace += 'a';
        source.pause_until([&] { return ready; });
        trace += 'b';
        source.for_each(2, 1, [&](std::size_t index, std::uint32_t) { trace += "xy"[index]; });
        trace += 'c';
    });
    EXPECT_TRUE(source.run_task());
    EXPECT_FALSE(source.has_task() || source.run_task());
    for (ready = true; source.run_task();) trace += '|';
    EXPECT_EQ(trace, "ab|x|y|c|");
    EXPECT_TRUE(source.ended());
}

TEST(TaskSource, MovesBetweenThreadsAndGivesNoSlotToTwoTasksAtOnce) {
    constexpr std::uint32_t slots = 2;
    std::uint64_t sum = 0;
    TaskSource source([&] {
        for (int loop = 0; loop < 300; ++loop) {
            std::vector<std::uint64_t> parts(slots);  // not atomic, so a sanitizer sees a clash
            source.for_each(10, slots, [&](std::size_t index, std::uint32_t slot) {
                const std::uint64_t before = parts.at(slot);
                std::this_thread::yield();
                parts[slot] = before + index;
            });
            sum += parts[0] + parts[1];
        }
    });
    {
        Threads threads;
        for (int thread = 0; thread < 4; ++thread)
            ASSERT_TRUE(threads.start([&] {
                while (!source.ended())
                    if (!source.run_task()) std::this_thread::yield();
            }));
    }
    EXPECT_EQ(sum, 300U * 45);
}

TEST(TaskSource, PassesExceptionsToItsProgramAndDropsTheTasksThatHaveNotBegun) {
    int begun = 0;
    TaskSource source([&] {
        const auto fail_second = [&](std::size_t, std::uint32_t) {
            if (++begun == 2) throw std::range_error("task");
        };
        EXPECT_THROW(source.for_each(5, 3, fail_second), std::range_error);
        EXPECT_THROW(source.call_outside([] { throw std::length_error("call"); }),
                     std::length_error);
    });
    while (source.run_task()) {}
    EXPECT_EQ(begun, 2);
    EXPECT_TRUE(source.ended());
}

TEST(TaskSource, CallsOutsideOnTheStackOfTheThread) {
    const auto distance_to = [](const void* frame) {
        return std::abs(static_cast<const char*>(frame) -
                        static_cast<const char*>(__builtin_frame_address(0)));
    };
    const void* const thread_frame = __builtin_frame_address(0);
    TaskSource source([&] {
        EXPECT_GT(distance_to(thread_frame), 100'000);
        source.call_outside([&] { EXPECT_LT(distance_to(thread_frame), 100'000); });
    });
    EXPECT_TRUE(source.run_task());
    EXPECT_TRUE(source.ended());
}

}  // namespace
}  // namespace tutti::test
