// A wrong refutation would pass every model check, so each refuter also meets satisfiable twins.

#include <gtest/gtest.h>

#include <bit>

#include "support/solving.hpp"

namespace tutti::test {
namespace {

void add_xor(Formula& formula, const Literals& variables, bool odd) {
    for (unsigned signs = 0; signs < 1U << variables.size(); ++signs) {
        if ((std::popcount(signs) % 2 == 1) == odd) continue;
        Literals& clause = formula.emplace_back();
        for (std::size_t i = 0; i < variables.size(); ++i)
            clause.push_back((signs >> i & 1) != 0 ? -variables[i] : variables[i]);
    }
}

/// A variable for each edge of a torus, and a parity at each vertex. Unsatisfiable if the charge is
/// odd.
Formula tseitin_torus(int side, bool odd_charge) {
    Formula formula;
    const auto edge = [side](int x, int y, int direction) {
        return 1 + 2 * ((x + side) % side * side + (y + side) % side) + direction;
    };
    for (int x = 0; x < side; ++x)
        for (int y = 0; y < side; ++y)
            add_xor(formula, {edge(x, y, 0), edge(x, y, 1), edge(x - 1, y, 0), edge(x, y - 1, 1)},
                    odd_charge && x + y == 0);
    return formula;
}

/// Dominoes on a board without one corner and another square of the last row.
Formula chessboard(int side, int missing_column) {
    const auto exists = [&](int x, int y) {
        return x >= 0 && y >= 0 && x < side && y < side && x + y > 0 &&
               (x != missing_column || y != side - 1);
    };
    Formula formula;
    for (int x = 0; x < side; ++x)
        for (int y = 0; y < side; ++y) {
            if (!exists(x, y)) continue;
            Literals covers;
            for (const auto& [dx, dy] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}})
                if (exists(x + dx, y + dy))
                    covers.push_back(1 + 2 * (std::min(x, x + dx) * side + std::min(y, y + dy)) +
                                     std::abs(dy));
            for (std::size_t a = 0; a < covers.size(); ++a)
                for (std::size_t b = 0; b < a; ++b) formula.push_back({-covers[a], -covers[b]});
            formula.push_back(covers);
        }
    return formula;
}

Result verdict_on(const Formula& formula, const std::string& settings) {
    return solve(formula, "lucky=false " + settings, false).result;
}

TEST(Structure, RefutesWithoutSearchHoweverTheFormulaIsShuffled) {
    Random random(1);
    for (const Formula& formula :
         {tseitin_torus(12, true), pigeonhole(21, 20), chessboard(12, 11)}) {
        EXPECT_EQ(verdict_on(shuffled(formula, random), "conflicts=1"), Result::unsatisfiable);
        EXPECT_EQ(verdict_on(formula, "conflicts=1 structure=false"), Result::unknown);
    }
}

TEST(Structure, SparesSatisfiableTwins) {
    Random random(2);
    for (const Formula& twin : {tseitin_torus(4, false), pigeonhole(7, 7), chessboard(6, 4)})
        EXPECT_EQ(verdict_on(shuffled(twin, random), ""), Result::satisfiable);
    for (const Formula& whole : {tseitin_torus(3, true), pigeonhole(5, 4)})
        for (std::size_t dropped = 0; dropped < whole.size(); dropped += 3) {
            Formula twin = whole;
            twin.erase(twin.begin() + static_cast<std::ptrdiff_t>(dropped));
            EXPECT_EQ(verdict_on(shuffled(twin, random), ""), Result::satisfiable);
        }
}

TEST(Structure, AgreesWithBruteForceOnRandomXorsAndExclusions) {
    Random random(3);
    std::uint64_t parity = 0;
    std::uint64_t counting = 0;
    for (int round = 0; round < 300; ++round) {
        Formula formula = random_formula(random, 14, 3);
        if (round % 2 == 0) {
            for (const Literals& variables : random_formula(random, 14, 13, 3, 4))
                add_xor(formula, variables, random.coin());
        } else {
            for (const Literals& clause : pigeonhole(5, 3 + round / 2 % 2))
                if (random.below(24) != 0) formula.push_back(clause);
        }
        const Outcome outcome = solve(formula, "lucky=false", false);
        ASSERT_EQ(outcome.result == Result::satisfiable, brute_force(formula))
            << to_dimacs(formula);
        parity += outcome.report.total("parity_findings");
        counting += outcome.report.total("counting_refutations");
    }
    EXPECT_GT(parity, 0U);
    EXPECT_GT(counting, 0U);
}

TEST(Structure, IsOffWhileAProofIsWritten) {
    EXPECT_EQ(solve_and_check(pigeonhole(6, 5), "").report.total("counting_refutations"), 0U);
    EXPECT_EQ(solve_and_check(tseitin_torus(3, true), "").report.total("xors"), 0U);
}

}  // namespace
}  // namespace tutti::test
