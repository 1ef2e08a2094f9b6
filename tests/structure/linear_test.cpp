#include <gtest/gtest.h>

#include <numeric>

#include "structure/parity/echelon.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

std::vector<std::vector<BitMatrix::Word>> sorted_rows(const BitMatrix& matrix) {
    std::vector<std::vector<BitMatrix::Word>> rows;
    for (std::size_t row = 0; row < matrix.rows(); ++row)
        rows.emplace_back(matrix[row].begin(), matrix[row].end());
    std::ranges::sort(rows);
    return rows;
}

/// A matrix has just one reduced echelon form.
TEST(Echelon, IsTheFormThatPlainEliminationGives) {
    Random random(6);
    for (int round = 0; round < 60; ++round) {
        const std::uint32_t columns = 1 + random.below(150);
        BitMatrix matrix(1 + random.below(150), columns);
        for (std::size_t row = 0; row < matrix.rows(); ++row)
            for (std::uint32_t bits = round % 2 == 0 ? 3 : columns; bits > 0; --bits)
                matrix.flip(row, random.below(columns));
        BitMatrix plain = matrix;
        for (std::size_t row = 0; row < plain.rows(); ++row)
            if (plain.first_column(row) != BitMatrix::no_column)
                plain.pivot(row, plain.first_column(row));
        ASSERT_TRUE(reduce_to_echelon(matrix, columns, [](Ticks /*ticks*/) { return true; }));
        ASSERT_EQ(sorted_rows(matrix), sorted_rows(plain)) << round;
    }
}

/// Dense rows that an assignment satisfies, and perhaps one more that it does not.
Formula dense_rows(int rows, int unknowns, bool consistent) {
    Random random(7);
    Formula all(static_cast<std::size_t>(rows));
    for (Literals& row : all) {
        for (int variable = 1; variable <= unknowns; ++variable)
            if (random.coin()) row.push_back(variable);
        if (std::ranges::count_if(row, [](int variable) { return variable % 3 == 0; }) % 2 == 0)
            row[0] = -row[0];
    }
    if (!consistent) all.back()[0] = -all.back()[0];
    return all;
}

TEST(GivenXors, ADenseSystemNeedsNoSearchForAnyCaller) {
    for (const char* const caller :
         {"one-shot=true", "one-shot=true verify=true", "one-shot=false"})
        for (const auto& [rows, consistent] : {std::pair(60, true), {110, true}, {110, false}}) {
            Solver solver;
            configure(solver, std::string("threads=1 opening-conflicts=0 conflicts=1 ") + caller);
            for (const Literals& row : dense_rows(rows, 100, consistent)) solver.add_xor(row);
            ASSERT_EQ(solver.solve(), consistent ? Result::satisfiable : Result::unsatisfiable)
                << caller << rows;
            if (consistent && rows == 110) {
                EXPECT_TRUE(solver.value(3) && solver.value(-4));
            }
        }
}

TEST(GivenXors, NoSolutionIsChosenThatAClauseMayRuleOut) {
    for (const int sign : {1, -1}) {
        Solver solver;
        configure(solver, "one-shot=true");
        solver.add_xor(Literals{1, 2, 3});
        solver.add_at_least(Literals{sign * 2, sign * 3, 4}, 3);
        EXPECT_EQ(solver.solve(), Result::satisfiable);
    }
}

TEST(GivenXors, LongChainsAmongOtherClausesAreJoinedAgain) {
    Literals all(20'000);
    std::iota(all.begin(), all.end(), 1);
    Solver solver;
    configure(solver, "threads=1 one-shot=true opening-conflicts=0 conflicts=1");
    solver.add_xor(all);
    Random(8).shuffle(std::span(all));
    all.push_back(30'000);
    solver.add_xor(all);
    solver.add_clauses(Literals{30'000, 1, 0, 30'000, -1, 0});
    EXPECT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_GT(solver.report().total("parity_findings"), 0U);
}

}  // namespace
}  // namespace tutti::test
