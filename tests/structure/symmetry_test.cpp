// A wrong refutation would pass every model check, so each family also has satisfiable twins.

#include "structure/symmetry/symmetry.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <string>
#include <utility>

#include "support/drat_checker.hpp"
#include "support/solving.hpp"
#include "support/starving.hpp"
#include "tutti/error.hpp"

namespace tutti::test {
namespace {

/// So that nothing else answers first.
const char* const only_symmetry = "lucky=false counting=false parity=false local-search=false ";

/// Some graph has a clique of this size, and so many colours.
Formula clique_and_colours(int vertices, int clique, int colours) {
    Formula formula = pigeonhole(clique, vertices);
    int next = clique * vertices;
    const auto colour = [&, base = next](int vertex, int which) {
        return base + 1 + vertex * colours + which;
    };
    next += vertices * colours;
    for (int u = 0; u < vertices; ++u) {
        Literals coloured;
        for (int which = 0; which < colours; ++which) coloured.push_back(colour(u, which));
        formula.push_back(coloured);
        for (int v = 0; v < u; ++v) {
            const int edge = ++next;
            for (int which = 0; which < colours; ++which)
                formula.push_back({-edge, -colour(u, which), -colour(v, which)});
            for (int pair = 0; pair < clique * clique; ++pair)
                if (const int i = pair / clique, j = pair % clique; i != j)
                    formula.push_back({edge, -(1 + i * vertices + u), -(1 + j * vertices + v)});
        }
    }
    return formula;
}

/// Two vertices are joined with probability `tenths` / 10. One may have several colours.
Formula coloured_graph(Random& random, int vertices, int colours, std::uint32_t tenths) {
    Formula formula;
    for (int u = 0; u < vertices; ++u) {
        Literals& coloured = formula.emplace_back(static_cast<std::size_t>(colours));
        std::iota(coloured.begin(), coloured.end(), 1 + u * colours);
        for (int v = 0; v < u; ++v)
            if (random.below(10) < tenths)
                for (int which = 1; which <= colours; ++which)
                    formula.push_back({-(u * colours + which), -(v * colours + which)});
    }
    return formula;
}

/// Random clauses over a table of variables, and their images under every permutation of its rows,
/// or under the rotations only.
Formula with_symmetric_rows(Random& random, int rows, int width, int seeds, bool only_rotations) {
    const Formula base = random_formula(random, rows * width, seeds, 2, 4);
    Literals order(static_cast<std::size_t>(rows));
    std::iota(order.begin(), order.end(), 0);
    Formula formula;
    do {
        for (Literals clause : base) {
            for (int& literal : clause) {
                const int index = std::abs(literal) - 1;
                const int image =
                    order[static_cast<std::size_t>(index / width)] * width + index % width + 1;
                literal = literal > 0 ? image : -image;
            }
            formula.push_back(clause);
        }
        if (only_rotations) std::rotate(order.begin(), order.begin() + 1, order.end());
    } while (only_rotations ? order[0] != 0 : std::next_permutation(order.begin(), order.end()));
    return formula;
}

/// Each clause, and the same with all signs changed.
Formula with_complements(const Formula& half) {
    Formula formula = half;
    for (Literals clause : half) {
        for (int& literal : clause) literal = -literal;
        formula.push_back(clause);
    }
    return formula;
}

/// Gives every third variable a second name, which some of its occurrences use.
Formula with_aliases(Formula formula, Random& random) {
    const int last = largest_variable(formula);
    for (Literals& clause : formula)
        for (int& literal : clause)
            if (literal % 3 == 0 && random.coin()) literal += literal > 0 ? last : -last;
    for (int variable = 3; variable <= last; variable += 3) {
        formula.push_back({variable, -(variable + last)});
        formula.push_back({-variable, variable + last});
    }
    return formula;
}

/// Adds clauses that spoil every symmetry, until probing finds that their guard is true.
Formula veiled(Formula formula, Random& random) {
    const int last = largest_variable(formula);
    const int guard = last + 1;
    for (Literals clause : random_formula(random, last, 2 * last)) {
        clause.push_back(guard);
        formula.push_back(clause);
    }
    formula.push_back({guard, guard + 1});
    formula.push_back({guard, -(guard + 1)});
    formula.push_back({guard, guard + 1, 1});
    return formula;
}

Formula small_symmetric_formula(Random& random, int round) {
    switch (round % 4) {
        case 0: return with_symmetric_rows(random, 4, 4, 5 + round / 4 % 8, false);
        case 1: return with_symmetric_rows(random, 7, 2, 4 + round / 4 % 4, true);
        case 2: return with_complements(random_formula(random, 14, 28));
        default: return coloured_graph(random, 6, 3, 6);
    }
}

/// Fails the test unless every step of the proof holds, and it ends as the answer says.
Outcome solve_with_sr(const Formula& formula, const std::string& settings, bool binary = true) {
    SCOPED_TRACE(settings);
    Outcome outcome = solve(formula, settings + (binary ? " sr=true" : " sr=true binary=false"));
    const ProofVerdict verdict = check_sr(formula, outcome.proof, binary);
    EXPECT_EQ(verdict.error, "") << to_dimacs(formula);
    EXPECT_EQ(verdict.refutes, outcome.result == Result::unsatisfiable);
    EXPECT_EQ(verdict.witnesses > 0,
              outcome.report.total("symmetry_units") + outcome.report.total("symmetry_cuts") > 0);
    return outcome;
}

TEST(Symmetry, RefutesWithoutSearchHoweverTheFormulaIsShuffled) {
    Random random(1);
    for (const Formula& formula : {pigeonhole(21, 20), clique_and_colours(9, 7, 6)}) {
        const std::string settings = only_symmetry + std::string("conflicts=1");
        EXPECT_EQ(solve(shuffled(formula, random), settings, false).result, Result::unsatisfiable);
        EXPECT_EQ(solve(formula, settings + " symmetry=false", false).result, Result::unknown);
    }
}

TEST(Symmetry, SparesSatisfiableTwins) {
    Random random(2);
    for (const Formula& twin : {pigeonhole(9, 9), clique_and_colours(7, 5, 5)}) {
        const Outcome outcome = solve(shuffled(twin, random), only_symmetry, false);
        EXPECT_EQ(outcome.result, Result::satisfiable);
        EXPECT_GT(outcome.report.total("symmetry_units"), 0U);
        EXPECT_EQ(solve_with_sr(shuffled(twin, random), only_symmetry).result, Result::satisfiable);
    }
    const Formula whole = pigeonhole(6, 5);
    for (std::size_t dropped = 0; dropped < whole.size(); dropped += 4) {
        Formula twin = whole;
        twin.erase(twin.begin() + static_cast<std::ptrdiff_t>(dropped));
        EXPECT_EQ(solve(shuffled(twin, random), only_symmetry, false).result, Result::satisfiable);
    }
}

TEST(Symmetry, KeepsAModelOfEverySatisfiableFormula) {
    Random random(5);
    const std::array counters{"row_matrices", "symmetries_broken", "symmetry_cuts",
                              "symmetry_units"};
    std::array<std::uint64_t, 4> totals{};
    std::array<int, 2> verdicts{};
    for (int round = 0; round < 240; ++round) {
        const Formula formula = shuffled(small_symmetric_formula(random, round), random);
        const Outcome outcome = solve(formula, only_symmetry, false);
        ASSERT_EQ(outcome.result == Result::satisfiable, brute_force(formula))
            << to_dimacs(formula);
        for (std::size_t i = 0; i < counters.size(); ++i)
            totals[i] += outcome.report.total(counters[i]);
        ++verdicts[outcome.result == Result::satisfiable ? 1 : 0];
    }
    for (std::size_t i = 0; i < counters.size(); ++i) EXPECT_GT(totals[i], 10U) << counters[i];
    EXPECT_GT(std::min(verdicts[0], verdicts[1]), 30);
}

TEST(Symmetry, ClearsATriangleOfAColouringWithoutAClique) {
    Random random(3);
    const Outcome outcome = solve(coloured_graph(random, 40, 12, 2), only_symmetry, false);
    EXPECT_EQ(outcome.result, Result::satisfiable);
    // The k-th vertex needs none but the first k colours. Clausal fixing alone would fix twelve.
    EXPECT_GT(outcome.report.total("symmetry_units"), 12U);
}

TEST(Symmetry, FindsItsWayIntoAFormulaTooLargeForTheFirstBudget) {
    const Outcome outcome =
        solve(pigeonhole(76, 75), only_symmetry + std::string("conflicts=1"), false);
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
}

TEST(Symmetry, NamesNoFixedVariableWhenTheBudgetLeavesNoRoomForAnotherPass) {
    Random random(8);
    const Formula blocks = copies_of(pigeonhole(4, 4), 700);
    for (const auto& [rest, result] :
         {std::pair(planted_formula(random, 30, 120), Result::satisfiable),
          std::pair(random_formula(random, 30, 300), Result::unsatisfiable)}) {
        const Outcome outcome = solve(beside(blocks, rest), "lucky=false", false);
        EXPECT_EQ(outcome.result, result);
        EXPECT_GT(outcome.report.total("symmetry_units"), 0U);
        EXPECT_GT(outcome.report.total("symmetries_broken"), 0U);
    }
}

TEST(Symmetry, IsFoundAgainInLaterRounds) {
    Random random(4);
    std::array<int, 2> fixed_late{};
    for (int round = 0; round < 16; ++round) {
        const Formula formula =
            shuffled(veiled(coloured_graph(random, 36, 5 + round % 2, 4), random), random);
        const std::string settings = hurried + std::string(only_symmetry) +
                                     "structure=true eliminate=false add-variables=false threads=" +
                                     (round % 4 < 2 ? "1" : "3 deterministic=true");
        const Outcome outcome = solve(formula, settings, false);
        ASSERT_EQ(outcome.result, solve(formula, "symmetry=false", false).result);
        if (outcome.report.total("symmetry_units") > 0)
            ++fixed_late[outcome.result == Result::satisfiable ? 1 : 0];
        const std::string first_round_only = settings + " conflicts=1 simplify-interval=1000000000";
        EXPECT_EQ(solve(formula, first_round_only, false).report.total("symmetry_units"), 0U);
    }
    EXPECT_GT(std::min(fixed_late[0], fixed_late[1]), 0);
}

TEST(Symmetry, IsLeftAloneUnlessThereIsOneCallAndNobodyListensToLemmas) {
    for (const auto& [one_shot, listens] : {std::pair(true, false), {true, true}, {false, false}}) {
        Solver solver;
        configure(
            solver,
            "threads=1 lucky=false counting=false simplify-interval=1000 opening-conflicts=0");
        solver.set_option("one-shot", one_shot ? "true" : "false");
        if (listens) solver.on_learnt(2, [](std::span<const int> /*lemma*/) {});
        for (const Literals& clause : pigeonhole(7, 6)) solver.add_clause(clause);
        EXPECT_EQ(solver.solve(), Result::unsatisfiable);
        const Report report = solver.report();
        EXPECT_EQ(report.total("symmetry_units") + report.total("symmetries_broken") > 0,
                  one_shot && !listens);
    }
}

TEST(Symmetry, IsOffUnderDrat) {
    const std::string settings = hurried + std::string(only_symmetry) + "structure=true";
    EXPECT_EQ(solve_and_check(pigeonhole(6, 5), settings).report.total("symmetry_units"), 0U);
}

TEST(Starved, Symmetry) {
    Random random(9);
    // Permutation matrices: fixing one entry assigns a row and a column, which symmetries move.
    Formula square = pigeonhole(4, 4);
    for (Literals clause : pigeonhole(4, 4)) {
        for (int& literal : clause) {
            const int index = std::abs(literal) - 1;
            literal = (literal > 0 ? 1 : -1) * (1 + index % 4 * 4 + index / 4);
        }
        square.push_back(clause);
    }
    const Formula squares = copies_of(square, 3);
    for (const Formula& formula :
         {squares, clique_and_colours(4, 3, 2), with_symmetric_rows(random, 4, 4, 5, false)})
        expect_sound_when_starved(formula, break_symmetries, {Proving::none, Proving::sr});
    expect_sound_when_starved(squares, fix_new_symmetries, {Proving::none});
}

TEST(SrProof, HoldsStepByStepWithSubstitutedVariables) {
    Random random(6);
    std::uint64_t units = 0;
    std::uint64_t cuts = 0;
    for (int round = 0; round < 120; ++round) {
        const Formula plain = small_symmetric_formula(random, round);
        const Outcome outcome = solve_with_sr(shuffled(with_aliases(plain, random), random),
                                              "lucky=false", round % 3 == 0);
        ASSERT_EQ(outcome.result == Result::satisfiable, brute_force(plain));
        units += outcome.report.total("symmetry_units");
        cuts += outcome.report.total("symmetry_cuts");
    }
    EXPECT_GT(std::min(units, cuts), 50U);
}

TEST(SrProof, HoldsAtAnyThreadCountWhereAnOpeningWasAskedFor) {
    Random random(7);
    for (const char* threads : {"1", "2", "2 deterministic=true", "5", "5 deterministic=true"})
        for (const Formula& formula :
             {clique_and_colours(6, 5, 4), coloured_graph(random, 30, 5, 4)}) {
            const Outcome outcome = solve_with_sr(
                shuffled(formula, random),
                hurried + std::string("structure=true opening-conflicts=1000 threads=") + threads);
            EXPECT_GT(outcome.report.total("symmetry_units"), 0U);
        }
}

TEST(SrProof, CannotBecomeLrat) {
    StringSink sink;
    Solver solver;
    solver.set_option("sr", "true");
    EXPECT_THROW(solver.write_lrat(sink), UsageError);
}

}  // namespace
}  // namespace tutti::test
