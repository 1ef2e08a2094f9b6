#include "base/fresh_numbers.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"
#include "certify/fresh_names.hpp"
#include "formula/expansion.hpp"
#include "support/drat_checker.hpp"
#include "support/lrat_checker.hpp"
#include "support/scratch.hpp"
#include "support/structured.hpp"

namespace tutti::test {
namespace {

using Numbers = std::vector<std::uint32_t>;

Numbers first_numbers(const Numbers& used, std::uint32_t largest, std::uint32_t count) {
    const FreshNumbers fresh(used, largest, count);
    Numbers result;
    for (std::uint32_t index = 0; index < count; ++index) result.push_back(fresh[index]);
    return result;
}

TEST(FreshNumbers, FollowTheLargestWhileTheyFitAndFillTheGapsOtherwise) {
    const Numbers used{7, 0, 1, 4, 2, 0, 5};
    EXPECT_EQ(first_numbers(used, 9, 2), (Numbers{10, 11}));
    EXPECT_EQ(first_numbers(used, INT_MAX - 2, 2), (Numbers{INT_MAX - 1, INT_MAX}));
    EXPECT_EQ(first_numbers(used, INT_MAX - 2, 4), (Numbers{3, 6, 8, 9}));
    EXPECT_EQ(first_numbers({}, INT_MAX, 2), (Numbers{1, 2}));
}

/// The test's checkers need memory for every number, so they get this one for the largest.
constexpr int stand_in = 99'999;

/// Leaves every odd number free, and calls the first variable `top`.
Formula reaching(int top, Formula formula) {
    for (Literals& clause : formula)
        for (int& literal : clause) literal *= std::abs(literal) == 1 ? top : 2;
    return formula;
}

std::string with_stand_in(std::string text, int top) {
    const std::string name = std::to_string(top);
    for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos;)
        text.replace(at, name.size(), std::to_string(stand_in));
    return text;
}

struct NearTheLimit : testing::TestWithParam<int> {};

TEST_P(NearTheLimit, EveryKindOfNewVariableGetsANumberThatAProofCanName) {
    const int top = GetParam();
    for (const auto& [formula, settings, counter] :
         {std::tuple(pigeonhole(6, 5), "", "counting_refutations"),
          std::tuple(tseitin_torus(3, true), "", "parity_findings"),
          std::tuple(pigeonhole(7, 6), "structure=false eliminate=false", "added_variables")}) {
        SCOPED_TRACE(counter);
        StringSink drat;
        StringSink lrat;
        Solver solver;
        configure(solver,
                  concat("one-shot=true threads=2 opening-conflicts=0 binary=false ", settings));
        solver.write_proof(drat);
        solver.write_lrat(lrat);
        for (const Literals& clause : reaching(top, formula)) solver.add_clause(clause);
        ASSERT_EQ(solver.solve(), Result::unsatisfiable);
        EXPECT_GT(solver.report().total(counter), 0U);

        const Formula small = reaching(stand_in, formula);
        const ProofVerdict verdict = check_drat(small, with_stand_in(drat.bytes, top), false);
        EXPECT_EQ(verdict.error, "");
        EXPECT_TRUE(verdict.refutes);
        EXPECT_EQ(check_lrat(small, with_stand_in(lrat.bytes, top), false).error, "");
    }
}

TEST_P(NearTheLimit, AHeaderLeavesRoomForAProof) {
    const Scratch scratch;
    const Formula formula = pigeonhole(6, 5);
    const std::string text = to_dimacs(formula);
    scratch.write("f.cnf",
                  concat("p cnf ", GetParam(), ' ', formula.size(), text.substr(text.find('\n'))));
    StringSink sink;
    Solver solver;
    configure(solver, "one-shot=true threads=1 opening-conflicts=0 verify=true");
    solver.write_proof(sink);
    solver.read_dimacs(scratch.path("f.cnf"));
    ASSERT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_EQ(solver.report().total("counting_refutations"), 1U);
    EXPECT_TRUE(check_drat(formula, sink.bytes, true).refutes);
}

TEST_P(NearTheLimit, XorsAreExpandedAndProved) {
    for (const char* one_shot : {"true", "false"}) {
        Solver solver;
        configure(solver, concat("threads=1 opening-conflicts=0 verify=true one-shot=", one_shot));
        solver.add_xor(Literals{1, 2, 4, 5, 6, 8, 9, 10, GetParam()});
        solver.add_xor(Literals{GetParam(), 9, 2, 6, 10, 4, 1, 8, -5});
        EXPECT_EQ(solver.solve(), Result::unsatisfiable);
        EXPECT_TRUE(solver.latest_check().verified());
    }
}

INSTANTIATE_TEST_SUITE_P(Variables, NearTheLimit, testing::Values(INT_MAX, INT_MAX - 3));

TEST(FreshNumbers, OfAnExpansionGiveWayToVariablesThatAreNamedLater) {
    Input input;
    Expansion expansion;
    const auto numbers_so_far = [&] {
        input.encode_constraints();
        expansion.update(input);
        const std::span<const std::uint32_t> all = expansion.numbering().user_numbers;
        return Numbers(all.begin(), all.end());
    };
    input.add_xor(Literals{1, 2, 4, 5, INT_MAX - 1});
    EXPECT_EQ(numbers_so_far(), (Numbers{1, 2, 4, 5, INT_MAX - 1, INT_MAX}));
    input.add_xor(Literals{1, 2, 4, 5, 6});
    EXPECT_EQ(numbers_so_far(), (Numbers{1, 2, 4, 5, INT_MAX - 1, INT_MAX, 6, 3}));
    input.add(Literals{3, INT_MAX, 7});
    EXPECT_EQ(numbers_so_far(), (Numbers{1, 2, 4, 5, INT_MAX - 1, INT_MAX, 6, 3, 8, 9, 7}));
    EXPECT_EQ(expansion.renamed().front(), std::pair(3U, 8U));
}

TEST(FreshNumbers, LetLratRenameAVariableThatIsDefinedAgain) {
    certify::History history(1 << 20);
    history.variables.intern(INT_MAX, false);
    history.variables.intern(2, false);
    history.input_variables = 2;
    const Lit defined = history.variables.intern(1, true);
    certify::FreshNames names(history);
    EXPECT_EQ(names.to_dimacs(defined, 5, 6), -1);
    EXPECT_EQ(names.to_dimacs(defined, 7, 8), -3);
}

}  // namespace
}  // namespace tutti::test
