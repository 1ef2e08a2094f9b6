// A wrong refutation would pass every model check, so each refuter also meets satisfiable twins.

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "structure/structure.hpp"
#include "support/starving.hpp"
#include "support/structured.hpp"

namespace tutti::test {
namespace {

/// Sinz's sequential counter, over variables that follow those of the formula.
void add_at_most(Formula& formula, const Literals& members, int bound) {
    const int base = largest_variable(formula);
    const auto reached = [&](int index, int count) { return base + index * bound + count; };
    for (int i = 0; i < std::ssize(members); ++i) {
        const int member = members[static_cast<std::size_t>(i)];
        formula.push_back({-member, reached(i, 1)});
        for (int count = 1; i > 0 && count <= bound; ++count) {
            formula.push_back({-reached(i - 1, count), reached(i, count)});
            formula.push_back({-member, -reached(i - 1, count)});
            if (count < bound) formula.back().push_back(reached(i, count + 1));
        }
    }
}

/// Forbids each `bound` + 1 of the members.
void add_binomial(Formula& formula, const Literals& members, int bound) {
    for (unsigned set = 0; set < 1U << members.size(); ++set) {
        if (std::popcount(set) != bound + 1) continue;
        Literals& clause = formula.emplace_back();
        for (std::size_t i = 0; i < members.size(); ++i)
            if ((set >> i & 1) != 0) clause.push_back(-members[i]);
    }
}

/// Pairwise, by a counter, or in two halves that a commander joins, as `style` says.
void add_at_most_one(Formula& formula, const Literals& members, std::size_t style) {
    if (style % 3 == 0 || members.size() < 3) return add_binomial(formula, members, 1);
    if (style % 3 == 1) return add_at_most(formula, members, 1);
    const int commander = largest_variable(formula) + 1;
    const auto middle = members.begin() + std::ssize(members) / 2;
    Literals first(members.begin(), middle);
    Literals second(middle, members.end());
    first.push_back(commander);
    second.push_back(-commander);
    add_binomial(formula, first, 1);
    add_binomial(formula, second, 1);
}

/// Each set has exactly one true member.
Formula exact_cover(const Formula& sets, bool mixed_encodings) {
    Formula formula = sets;
    for (std::size_t i = 0; i < sets.size(); ++i)
        add_at_most_one(formula, sets[i], mixed_encodings ? i : 0);
    return formula;
}

/// The dominoes on each square of a board without one corner and another square of the last row.
Formula chessboard(int side, int missing_column) {
    const auto exists = [&](int x, int y) {
        return x >= 0 && y >= 0 && x < side && y < side && x + y > 0 &&
               (x != missing_column || y != side - 1);
    };
    Formula squares;
    for (int x = 0; x < side; ++x)
        for (int y = 0; y < side; ++y) {
            if (!exists(x, y)) continue;
            Literals& covers = squares.emplace_back();
            for (const auto& [dx, dy] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}})
                if (exists(x + dx, y + dy))
                    covers.push_back(1 + 2 * (std::min(x, x + dx) * side + std::min(y, y + dy)) +
                                     std::abs(dy));
        }
    return squares;
}

/// Parts the elements into sets of one size.
Formula partition(unsigned elements, int size) {
    Formula sets(elements);
    int variable = 0;
    for (unsigned set = 0; set < 1U << elements; ++set) {
        if (std::popcount(set) != size) continue;
        ++variable;
        for (unsigned element = 0; element < elements; ++element)
            if ((set >> element & 1) != 0) sets[element].push_back(variable);
    }
    Formula formula = sets;
    for (const Literals& members : sets)
        for (std::size_t a = 0; a < members.size(); ++a)
            for (std::size_t b = 0; b < a; ++b) formula.push_back({-members[a], -members[b]});
    return formula;
}

/// Spence's formulas: at most two of each group are true, and in another grouping at most two are
/// false. With one variable over, which joins the last groups, there is no model.
Formula two_sided(Random& random, std::size_t groups, bool one_over) {
    Literals order(4 * groups + (one_over ? 1 : 0));
    std::iota(order.begin(), order.end(), 1);
    Formula formula;
    for (int side = 0; side < 2; ++side) {
        for (std::size_t group = 0; group < groups; ++group) {
            const auto first = order.begin() + static_cast<std::ptrdiff_t>(4 * group);
            add_binomial(formula, {first, group + 1 < groups ? first + 4 : order.end()}, 2);
        }
        for (std::size_t i = order.size(); i > 0; --i) {
            std::swap(order[i - 1], order[random.below(static_cast<std::uint32_t>(i))]);
            order[i - 1] = -order[i - 1];
        }
    }
    return formula;
}

Formula counted_pigeons(int pigeons, int holes, int capacity) {
    Formula formula = pigeonhole(pigeons, holes);
    std::erase_if(formula, [](const Literals& clause) { return clause[0] < 0; });
    const Formula rows = formula;
    for (std::size_t hole = 0; hole < rows[0].size(); ++hole) {
        Literals column;
        for (const Literals& row : rows) column.push_back(row[hole]);
        add_at_most(formula, column, capacity);
    }
    return formula;
}

/// Each pigeon may sit in a few holes, perhaps in two ways.
Formula sparse_pigeons(Random& random, int pigeons, std::uint32_t holes) {
    Formula formula;
    Formula members(holes);
    int variable = 0;
    for (int pigeon = 0; pigeon < pigeons; ++pigeon) {
        Literals& clause = formula.emplace_back();
        for (std::uint32_t seats = 3 + random.below(2); seats > 0; --seats) {
            clause.push_back(++variable);
            members[random.below(pigeon < 4 ? 4 : holes)].push_back(variable);
        }
    }
    for (const Literals& hole : members) add_at_most_one(formula, hole, random.below(3));
    return formula;
}

TEST(Counting, RefutesWithoutSearchHoweverTheFormulaIsShuffled) {
    Random random(1);
    for (const Formula& formula :
         {pigeonhole(9, 8), exact_cover(chessboard(8, 7), false),
          exact_cover(chessboard(8, 7), true), two_sided(random, 10, true), partition(9, 2)}) {
        const Outcome outcome = solve_both_ways(shuffled(formula, random), "conflicts=1");
        EXPECT_EQ(outcome.result, Result::unsatisfiable);
        EXPECT_EQ(outcome.report.total("counting_refutations"), 1U);
        EXPECT_EQ(solve(formula, "conflicts=1 structure=false").result, Result::unknown);
    }
}

TEST(Counting, SparesSatisfiableTwins) {
    Random random(2);
    for (const Formula& twin :
         {pigeonhole(6, 6), exact_cover(chessboard(6, 4), true), counted_pigeons(8, 4, 2),
          two_sided(random, 6, false), partition(8, 2), partition(6, 3)})
        EXPECT_EQ(solve_both_ways(shuffled(twin, random)).result, Result::satisfiable);
    for (const Formula& whole : {pigeonhole(5, 4), two_sided(random, 3, true), partition(5, 2)})
        for (std::size_t dropped = 0; dropped < whole.size(); dropped += 3) {
            Formula twin = whole;
            twin.erase(twin.begin() + static_cast<std::ptrdiff_t>(dropped));
            EXPECT_EQ(solve_both_ways(shuffled(twin, random)).result == Result::satisfiable,
                      brute_force(twin));
        }
}

TEST(Counting, AgreesWithPlainSearchAndProvesItsUnits) {
    Random random(3);
    std::uint64_t refutations = 0;
    std::uint64_t units = 0;
    for (int round = 0; round < 60; ++round) {
        Formula formula = sparse_pigeons(random, 7, 7 + random.below(2));
        for (const Literals& clause : random_formula(random, 21, round % 4, 2, 3))
            formula.push_back(clause);
        const Outcome outcome = solve_both_ways(shuffled(formula, random));
        ASSERT_EQ(outcome.result, solve(formula, "structure=false", false).result)
            << to_dimacs(formula);
        refutations += outcome.report.total("counting_refutations");
        units += outcome.report.total("counting_units");
    }
    EXPECT_GT(refutations, 0U);
    EXPECT_GT(units, 0U);
}

TEST(Counting, KeepsOtherPigeonsOutOfHolesThatAreFull) {
    // The last pigeon has a way out, so the other eight fill the holes.
    Formula formula = pigeonhole(9, 8);
    const auto is_last_pigeon = [](const Literals& clause) { return clause.back() == 72; };
    std::ranges::find_if(formula, is_last_pigeon)->push_back(73);
    formula.push_back({-73, 74});
    const Outcome outcome = solve_both_ways(formula);
    EXPECT_EQ(outcome.result, Result::satisfiable);
    EXPECT_EQ(outcome.report.total("counting_units"), 8U);
}

TEST(Counting, SeesThroughCounters) {
    Random random(4);
    for (const int capacity : {1, 2, 3}) {
        const Formula formula = shuffled(counted_pigeons(4 * capacity + 1, 4, capacity), random);
        const Outcome outcome = solve_both_ways(formula, "conflicts=1");
        EXPECT_EQ(outcome.report.total("counting_refutations"), 1U);
    }
    for (int round = 0; round < 20; ++round) {
        Formula damaged = shuffled(counted_pigeons(9, 4, 2), random);
        damaged.pop_back();
        EXPECT_EQ(solve(damaged, "lucky=false verify=true").result,
                  solve(damaged, "lucky=false", false).result);
    }
}

TEST(Counting, RefutesAnOddModulusOnlyWithoutAProof) {
    Random random(5);
    const Formula formula = shuffled(partition(10, 3), random);
    EXPECT_EQ(solve(formula, "conflicts=1", false).report.total("counting_refutations"), 1U);
    EXPECT_EQ(solve(formula, "conflicts=1").result, Result::unknown);
}

TEST(Counting, IsTriedAgainOnceCongruentGatesAreMerged) {
    // A pigeon and each of its exclusions speak of their own copies of an XOR gate.
    constexpr int pigeons = 8;
    constexpr int places = pigeons * (pigeons - 1);
    Formula formula;
    int last = 2 * places;
    for (Literals clause : pigeonhole(pigeons, pigeons - 1)) {
        for (int& literal : clause) {
            const int place = std::abs(literal);
            const int copy = ++last;
            const int other = places + place;
            formula.insert(formula.end(), {{-copy, place, other},
                                           {-copy, -place, -other},
                                           {copy, -place, other},
                                           {copy, place, -other}});
            literal = literal > 0 ? copy : -copy;
        }
        formula.push_back(clause);
    }
    const auto refutations = [&](const std::string& settings) {
        return solve(formula,
                     "conflicts=1 sweep=false parity=false symmetry=false verify=true " + settings)
            .report.total("counting_refutations");
    };
    EXPECT_EQ(refutations(""), 1U);
    EXPECT_EQ(refutations("congruence=false"), 0U);
}

TEST(Counting, IsTriedAgainInLaterRounds) {
    const Outcome outcome = solve(behind_a_selector(pigeonhole(13, 12)),
                                  "symmetry=false eliminate=false sweep=false verify=true "
                                  "simplify-interval=100000 conflicts=50000");
    EXPECT_EQ(outcome.report.total("counting_refutations"), 1U);
    EXPECT_GT(outcome.report.generations, 1U);
}

TEST(Counting, IsOffUnderAProofThatMayAddNoVariable) {
    EXPECT_EQ(solve_and_check(pigeonhole(6, 5), "add-variables=false")
                  .report.total("counting_refutations"),
              0U);
}

void count_in_every_way(Workspace& workspace, Ticks budget) {
    reason_by_counting(workspace, true, budget);
}

TEST(Starved, CountingWithCliques) {
    expect_sound_when_starved(pigeonhole(5, 4), count_in_every_way);
    expect_sound_when_starved(copies_of(pigeonhole(3, 3), 3), count_in_every_way);
    expect_sound_when_starved(exact_cover(chessboard(4, 0), true), count_in_every_way);
}

TEST(Starved, CountingWithCapacities) {
    Random random(9);
    for (const bool one_over : {true, false}) {
        expect_sound_when_starved(two_sided(random, 3, one_over), count_in_every_way);
        expect_sound_when_starved(counted_pigeons(one_over ? 5 : 8, 4, one_over ? 1 : 2),
                                  count_in_every_way);
    }
}

TEST(Starved, Divisibility) {
    for (const unsigned elements : {6U, 7U})
        expect_sound_when_starved(partition(elements, 2), count_in_every_way);
}

}  // namespace
}  // namespace tutti::test
