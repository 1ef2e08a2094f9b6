#include <gtest/gtest.h>

#include <numeric>

#include "base/literal.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Literals one_to(int last) {
    Literals variables(static_cast<std::size_t>(last));
    std::iota(variables.begin(), variables.end(), 1);
    return variables;
}

TEST(Cardinality, AllowsJustTheAssignmentsWithinItsBound) {
    Random random(4);
    for (int round = 0; round < 150; ++round) {
        Literals literals = random_formula(random, 7, 1, 0, 10)[0];
        if (round % 4 == 0) literals.insert(literals.end(), 4, -3);
        const int bound = static_cast<int>(random.below(size32(literals) + 3)) - 1;
        Solver solver;
        if (round % 2 == 0) solver.add_at_most(literals, bound);
        else solver.add_at_least(literals, bound);
        for (int signs = 0; signs < 128; ++signs) {
            Literals values = one_to(7);
            for (int& literal : values) literal *= (signs >> (literal - 1) & 1) != 0 ? 1 : -1;
            const auto count = std::ranges::count_if(
                literals, [&](int literal) { return std::ranges::count(values, literal) > 0; });
            ASSERT_EQ(solver.propagate(values).has_value(),
                      round % 2 == 0 ? count <= bound : count >= bound)
                << round;
        }
    }
}

/// These are long enough for merging networks.
TEST(Cardinality, PropagatesOnceItsBoundIsReached) {
    Random random(5);
    for (const int bound : {1, 3, 110, 211, 330, 418}) {
        Literals literals = one_to(421);
        Solver solver;
        solver.add_at_most(literals, bound);
        for (int round = 0; round < 10; ++round) {
            if (round > 0) random.shuffle(std::span(literals));
            const auto assume = [&](int count) {
                return solver.propagate(std::span(literals).first(static_cast<std::size_t>(count)))
                    .value_or(Literals());
            };
            EXPECT_EQ(std::ssize(assume(bound - 1)), bound - 1);
            EXPECT_EQ(assume(bound).size(), literals.size());
            EXPECT_EQ(assume(bound + 1).size(), 0U);
        }
    }
}

TEST(Cardinality, SurvivesASnapshot) {
    Solver solver;
    solver.add_at_most(one_to(9), 3);
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    solver.add_at_least(one_to(5), 3);
    Solver heir;
    heir.restore(solver.snapshot());
    EXPECT_EQ(heir.solve({-1, -2}), Result::satisfiable);
    EXPECT_TRUE(heir.value(3) && heir.value(4) && heir.value(5));
    EXPECT_EQ(heir.solve({9}), Result::unsatisfiable);
}

}  // namespace
}  // namespace tutti::test
