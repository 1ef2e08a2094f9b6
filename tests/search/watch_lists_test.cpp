#include "search/watch_lists.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "base/random.hpp"

namespace tutti {
namespace {

TEST(WatchLists, KeepEveryWatchInOrderThroughCompactions) {
    const ShortClauses no_shorts;
    WatchLists lists(no_shorts, 0);
    std::vector<std::vector<ClauseRef>> expected;
    Random random(1);
    std::uint32_t added = 0;
    for (std::uint32_t variables = 1; variables <= 60; ++variables) {
        lists.grow(variables);
        expected.resize(2 * std::size_t{variables});
        for (std::uint32_t left = random.below(300); left > 0; --left) {
            const Lit lit = Lit::from_index(random.below(2 * variables));
            lists.add(lit, {~lit, expected[lit.index()].emplace_back(ClauseRef{added++})});
        }
        // The pool should shrink at some compactions, and grow at others.
        for (const Lit lit : all_lits(variables)) {
            if (random.below(variables % 7 == 0 ? 2 : 30) > 0) continue;
            lists.filter(lit, [](Watch /*watch*/) { return false; });
            expected[lit.index()].clear();
        }

        lists.compact(false);
        EXPECT_FALSE(lists.fragmented());
        for (const Lit lit : all_lits(variables)) {
            std::vector<ClauseRef> refs;
            for (const Watch watch : lists[lit]) refs.push_back(watch.ref);
            ASSERT_EQ(refs, expected[lit.index()]);
        }
    }
}

TEST(WatchLists, AreWastefulOnlyWhenTheHolesAreLarge) {
    const ShortClauses no_shorts;
    WatchLists lists(no_shorts, 0);
    lists.grow(1);
    const auto add = [&](std::uint32_t count) {
        while (count-- > 0) lists.add(Lit(Var(0)), {~Lit(Var(0)), ClauseRef{count}});
    };
    add(1000);
    EXPECT_TRUE(lists.fragmented());
    EXPECT_FALSE(lists.wasteful());
    add(600'000);
    EXPECT_TRUE(lists.wasteful());
    const std::size_t with_holes = lists.pool_size();
    lists.compact(false);
    EXPECT_FALSE(lists.wasteful());
    EXPECT_LT(lists.pool_size(), with_holes / 2);
}
}  // namespace
}  // namespace tutti
