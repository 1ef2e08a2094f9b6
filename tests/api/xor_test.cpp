#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

int count_models(Solver& solver) {
    const int variables = solver.variables();
    int models = 0;
    for (; solver.solve() == Result::satisfiable; ++models) {
        Literals blocking;
        for (int variable = 1; variable <= variables; ++variable)
            blocking.push_back(solver.value(variable) ? -variable : variable);
        solver.add_clause(blocking);
    }
    return models;
}

int models_of(const std::string& text, std::size_t warnings = 0) {
    const Scratch scratch;
    scratch.write("input", text);
    Solver solver;
    solver.set_option("threads", "1");
    EXPECT_EQ(solver.read_dimacs(scratch.path("input")).warnings.size(), warnings);
    return count_models(solver);
}

std::string expansion_in(const Scratch& scratch) {
    std::ostringstream text;
    text << std::ifstream(scratch.path("out.cnf")).rdbuf();
    return text.str();
}

TEST(Xors, HaveHalfOfTheAssignmentsAndNoVisibleHelpers) {
    EXPECT_EQ(models_of("p cnf 8 1\nx1 -2 3 4 5 6 7 8 0\n"), 128);
    EXPECT_EQ(models_of("p cnf 3 3\nx 1 2 0\n1 0\nx-2 3 0\n"), 1);
}

TEST(Xors, MayRepeatAVariableOrHaveNone) {
    EXPECT_EQ(models_of("p cnf 1 1\nx1 1 0\n"), 0);
    EXPECT_EQ(models_of("p cnf 1 1\nx1 -1 0\n"), 2);
    EXPECT_EQ(models_of("p cnf 2 1\nx1 1 1 2 2 0\n"), 2);
    EXPECT_EQ(models_of("p cnf 1 1\nx 0\n", 1), 0);
}

TEST(Xors, AreRefusedIfCutShort) {
    EXPECT_THROW(models_of("p cnf 3 1\nx1 2 3"), InputError);
    EXPECT_THROW(models_of("p cnf 3 2\n1 2\nx1 2 3 0\n0\n"), InputError);
}

TEST(Xors, Propagate) {
    Solver solver;
    solver.add_xor(Literals{1, 2, 3, 4, 5, 6});
    EXPECT_EQ(solver.propagate(Literals{1, 2, 3, 4, -5}), (Literals{1, 2, 3, 4, -5, 6}));
}

TEST(Xors, ExpandAsDocumented) {
    const Scratch scratch;
    Solver solver;
    solver.add_xor(Literals{1, -2, 3, 4, 5});
    solver.add_clause({6, 1});
    solver.write_expansion(scratch.path("out.cnf"));
    EXPECT_EQ(expansion_in(scratch),
              "c an expansion, written by Tutti\np cnf 7 13\n6 1 0\n"
              "1 -2 3 -7 0\n-1 2 3 -7 0\n-1 -2 -3 -7 0\n1 2 -3 -7 0\n"
              "-1 -2 3 7 0\n1 2 3 7 0\n1 -2 -3 7 0\n-1 2 -3 7 0\n"
              "4 5 7 0\n-4 -5 7 0\n-4 5 -7 0\n4 -5 -7 0\n");
}

TEST(Xors, HaveAProofOfTheirExpansionThoughLaterCallsNameItsVariables) {
    const Scratch scratch;
    Solver solver;
    configure(solver, "threads=1 verify=true");
    solver.write_proof(scratch.path("proof"));
    solver.add_xor(Literals{1, 2, 3, 4, 5, 6});
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    solver.add_xor(Literals{7, 6, 5, 4, 3, 2, 1});
    ASSERT_EQ(solver.solve(Literals{7}), Result::unsatisfiable);
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    solver.add_clause({7});
    ASSERT_EQ(solver.solve(), Result::unsatisfiable);
    solver.write_expansion(scratch.path("out.cnf"));
    EXPECT_NE(expansion_in(scratch).find("\nc variable 7 is called 8 here\n"), std::string::npos);

    Solver checker;
    checker.read_dimacs(scratch.path("out.cnf"));
    EXPECT_TRUE(checker.check_proof(scratch.path("proof")).verified());
}

}  // namespace
}  // namespace tutti::test
