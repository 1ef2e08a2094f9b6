#include <gtest/gtest.h>
#include <hwloc.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <thread>

#include "platform/placement.hpp"
#include "platform/recent.hpp"
#include "platform/task_pool.hpp"
#include "support/scratch.hpp"

namespace tutti::test {
namespace {

using Order = std::vector<std::uint32_t>;

/// The placement on a machine in hwloc's synthetic notation, whose processors from `first_fast` on
/// are of a faster kind.
Order order_on(const char* description, int first_fast = 0) {
    const Scratch scratch;
    hwloc_topology_t topology = nullptr;
    hwloc_topology_init(&topology);
    hwloc_topology_set_synthetic(topology, description);
    hwloc_topology_load(topology);
    hwloc_bitmap_t kind = hwloc_bitmap_dup(hwloc_topology_get_topology_cpuset(topology));
    hwloc_cpukinds_register(topology, kind, 1, 0, nullptr, 0);
    if (first_fast > 0) {
        hwloc_bitmap_clr_range(kind, 0, first_fast - 1);
        hwloc_cpukinds_register(topology, kind, 2, 0, nullptr, 0);
    }
    hwloc_bitmap_free(kind);
    hwloc_topology_export_xml(topology, scratch.path("machine.xml").c_str(), 0);
    hwloc_topology_destroy(topology);
    return placement_order(Topology(scratch.path("machine.xml").c_str()).cpus());
}

TEST(Placement, TakesSmtSiblingsLast) {
    EXPECT_EQ(order_on("core:3 pu:2"), (Order{0, 2, 4, 1, 3, 5}));
}

TEST(Placement, SpreadsOverSocketsAndThenOverCaches) {
    EXPECT_EQ(order_on("package:2 numa:1 l3:2 core:2 pu:1"), (Order{0, 4, 2, 6, 1, 5, 3, 7}));
}

TEST(Placement, TakesFastCoresFirstAndSlowCoresBeforeSiblings) {
    EXPECT_EQ(order_on("core:4 pu:2", 4), (Order{4, 6, 0, 2, 5, 7, 1, 3}));
}

TEST(Topology, PinsAThreadAndThenSeesOnlyThatProcessor) {
    std::thread([] {
        const Topology topology;
        const std::uint32_t last = topology.cpus().back().number;
        EXPECT_EQ(count_allowed_cpus().cpus, topology.cpus().size());
        ASSERT_TRUE(topology.pin_this_thread(last));
        EXPECT_EQ(sched_getcpu(), static_cast<int>(last));
        EXPECT_EQ(placement_order(Topology().cpus()), Order{last});
        EXPECT_EQ(count_allowed_cpus().cpus, 1U);
    }).join();
}

TEST(TaskPool, RunsEachTaskOnceAndGivesEachThreadItsOwnSlot) {
    TaskPool pool(2);
    std::vector<std::size_t> sums(pool.slots());
    pool.run(1000, [&](std::size_t index, std::uint32_t slot) { sums.at(slot) += index; });
    EXPECT_EQ(std::accumulate(sums.begin(), sums.end(), std::size_t{0}), 499'500U);
}

/// Its two tasks end only if they run at once.
void meet_in(TaskPool& pool) {
    std::atomic<int> begun = 0;
    pool.run(2, [&](std::size_t, std::uint32_t) {
        for (++begun; begun < 2;) std::this_thread::yield();
    });
}

TEST(TaskPool, HasItsOwnHelpersInEveryRun) {
    TaskPool pool(3);
    for (int turn = 0; turn < 20; ++turn) meet_in(pool);
}

TEST(TaskPool, WorksWithBorrowedThreadsAndWithout) {
    TaskArena arena(2);
    TaskPool pool(2, [&](std::size_t count, const Task& task) { arena.for_each(count, task); });
    int done = 0;
    pool.run(3, [&](std::size_t, std::uint32_t) { ++done; });
    EXPECT_EQ(done, 3);

    Threads lent;
    ASSERT_TRUE(lent.start([&] { arena.serve(); }));
    meet_in(pool);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));  // for the helper to fall asleep
    meet_in(pool);
    arena.dismiss();
}

TEST(TaskPool, KeepsTheOrderOfAPipeline) {
    for (const std::uint32_t slots : {1U, 4U}) {
        std::vector<int> places(5);
        std::vector<int> squares;
        int next = 0;
        TaskPool(slots).run({places.size(),
                             [&](std::size_t place) { return (places[place] = next++) < 2000; },
                             [&](std::size_t place) { places[place] *= places[place]; },
                             [&](std::size_t place) { squares.push_back(places[place]); }});
        ASSERT_EQ(squares.size(), 2000U);
        for (std::size_t i = 0; i < squares.size(); ++i) ASSERT_EQ(squares[i], i * i);
    }
}

TEST(TaskPool, EndsAnEndlessPipelineAtAnException) {
    const Pipeline endless{4, [](std::size_t) { return true; }, [](std::size_t) {},
                           [](std::size_t) { throw std::range_error("enough"); }};
    EXPECT_THROW(TaskPool(2).run(endless), std::range_error);
}

TEST(TaskPool, WorksAloneInAProcessThatWasForkedOffDuringARun) {
    const TaskArena in_use(2);
    const pid_t child = fork();
    if (child == 0) {
        const std::thread::id caller = std::this_thread::get_id();
        std::atomic<int> here = 0;
        TaskPool(2).run(100, [&](std::size_t, std::uint32_t) {
            std::this_thread::sleep_for(std::chrono::microseconds(200));
            here += std::this_thread::get_id() == caller ? 1 : 0;
        });
        _exit(here);
    }
    int status = 0;
    ASSERT_EQ(waitpid(child, &status, 0), child);
    EXPECT_EQ(WEXITSTATUS(status), 100);
}

TEST(Recent, LooksAgainOnlyForAnotherKey) {
    Recent<int> recent;
    int looks = 0;
    const auto look = [&] { return ++looks; };
    for (int turn = 0; turn < 1000; ++turn) recent.get(look, 7);
    EXPECT_LT(looks, 100);
    const int before = looks;
    EXPECT_EQ(recent.get(look, 8), before + 1);
}

TEST(TaskPool, PassesAnExceptionOn) {
    const auto fail = [](std::size_t index, std::uint32_t) {
        if (index == 70) throw std::range_error("seventy");
    };
    EXPECT_THROW(TaskPool(2).run(100, fail), std::range_error);
}

}  // namespace
}  // namespace tutti::test
