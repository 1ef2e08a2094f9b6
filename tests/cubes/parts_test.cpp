#include <gtest/gtest.h>

#include <numeric>

#include "cubes/coverage.hpp"
#include "cubes/cube.hpp"
#include "cubes/forecast.hpp"

namespace tutti::test {
namespace {

using Path = std::vector<Lit>;
const Lit x(Var(0));
const Lit y(Var(1));
const Lit z(Var(2));

TEST(Cube, ClosesANodeAfterBothItsBranches) {
    Cube cube{0, {x}};
    cube.branch(y);
    cube.branch(z);
    std::vector<Path> closed;
    double share = 0;
    do share += cube.leaf_share();
    while (cube.advance([&](Lits node) { closed.emplace_back(node.begin(), node.end()); }));
    EXPECT_EQ(closed, (std::vector<Path>{{x, y, z}, {x, y, ~z}, {x, y}, {x, ~y}, {x}}));
    EXPECT_EQ(share, 1);
}

TEST(Cube, GivesAwayTheLargestPartThatItHasNotEntered) {
    Cube cube{7, {~x, y, z}, {false, true, true}};
    const Cube part = cube.halve().value_or(Cube());
    EXPECT_EQ(part.lits, (Path{~x, ~y}));
    EXPECT_EQ(part.origin, 7U);
    EXPECT_EQ(part.share, 0.25);
    EXPECT_EQ(cube.stem().size(), 2U);
    EXPECT_TRUE(cube.halve());
    EXPECT_FALSE(cube.halve());
}

std::optional<Cases> cases_of(const std::vector<Path>& cubes) {
    TickClock clock;
    return find_cases(cubes, clock);
}

TEST(Coverage, FindsTheGapsBetweenCubesInAnyOrder) {
    const Cases whole = cases_of({{y, x}, {~x}, {~y, x}}).value_or(Cases());
    EXPECT_EQ(whole.inner.size(), 2U);
    EXPECT_TRUE(whole.gaps.empty());
    EXPECT_EQ(cases_of({{x, y}, {~x}, {z, ~z}}).value_or(Cases()).gaps,
              (std::vector<Path>{{x, ~y}}));
}

TEST(Coverage, GivesUpOnCubesThatAreNoTree) {
    std::vector<Path> pairs;
    for (std::uint32_t var = 0; var < 200; var += 2)
        pairs.push_back({Lit(Var(var)), Lit(Var(var + 1))});
    EXPECT_FALSE(cases_of(pairs));
}

TEST(Forecast, BeginsEachCubeOnce) {
    for (const std::uint64_t cubes : {0U, 1U, 33U, 2048U, 10'001U}) {
        std::vector<std::uint64_t> order = Forecast::order(cubes);
        std::ranges::sort(order);
        std::vector<std::uint64_t> all(cubes);
        std::iota(all.begin(), all.end(), 0);
        EXPECT_EQ(order, all);
    }
}

TEST(Forecast, SeesFromATenthThatLaterCubesAreHarder) {
    constexpr std::uint64_t cubes = 3000;
    const auto cost_of = [](std::uint64_t origin) { return origin < cubes / 2 ? 1U : 100U; };
    Forecast forecast(cubes);
    EXPECT_LT(forecast.ticks_left(), 0);
    const std::vector<std::uint64_t> order = Forecast::order(cubes);
    double left = 0;
    for (std::uint64_t place = 0; place < cubes; ++place) {
        if (place < cubes / 10) forecast.note(order[place], cost_of(order[place]), 1);
        else left += cost_of(order[place]);
    }
    EXPECT_NEAR(forecast.ticks_left() / left, 1, 0.2);
}

}  // namespace
}  // namespace tutti::test
