#include <gtest/gtest.h>

#include "formula/generation.hpp"
#include "support/bench.hpp"

namespace tutti::test {
namespace {

Model model_of(const Literals& literals) {
    Model model(size32(literals));
    for (const int literal : literals) model[var(literal)] = literal > 0;
    return model;
}

TEST(Input, TheModelCheckFindsAFalsifiedClause) {
    TaskPool pool;
    Input input;
    input.add(Literals{1, -2});
    input.add(Literals{2, 3});
    EXPECT_TRUE(input.satisfied_by(model_of({1, 2, -3}), pool));
    EXPECT_FALSE(input.satisfied_by(model_of({1, -2, -3}), pool));
    EXPECT_FALSE(input.satisfied_by(model_of({-1, 2, 3}), pool));
}

TEST(Input, DropsTautologiesAndRepeatedLiterals) {
    TaskPool pool;
    Input input;
    input.add(Literals{1, 2, -1});
    input.add(Literals{2, 1, 2});
    const ClausePieces taken = input.take_new(pool, StopSignal());
    ASSERT_EQ(taken[0].size(), 1U);
    EXPECT_EQ(numbers(*taken[0].begin()), (Literals{1, 2}));
    EXPECT_TRUE(input.take_new(pool, StopSignal()).empty());
}

TEST(UserVariables, GiveDenseIdsToSparseNumbers) {
    UserVariables variables;
    EXPECT_EQ(variables.find_or_add(INT32_MAX), Var(0));
    EXPECT_EQ(variables.find_or_add(5), Var(1));
    EXPECT_EQ(variables.find(INT32_MAX), Var(0));
    EXPECT_EQ(variables.find(4), Var::none());
}

TEST(ShortClauses, ListEachClauseUnderAllOfItsLiterals) {
    TaskPool pool;
    const ShortClauses shorts(5, pieces({{1, 2, -3}, {1, 4}, {1, 2, 3, 4}, {5}, {1, -5}}), pool);
    EXPECT_EQ(shorts.binaries(), 2U);
    EXPECT_EQ(shorts.ternaries(), 1U);
    EXPECT_EQ(numbers(shorts.list(lit(1)).partners), (Literals{4, -5}));
    EXPECT_EQ(numbers(shorts.list(lit(1)).pairs), (Literals{2, -3}));
    EXPECT_EQ(numbers(shorts.list(lit(-3)).pairs), (Literals{1, 2}));
    EXPECT_EQ(numbers(shorts.list(lit(-5)).partners), (Literals{1}));
    for (const int without : {3, 5, 6, -9})
        EXPECT_TRUE(shorts.partners(lit(without)).empty() &&
                    shorts.list(lit(without)).pairs.empty());
}

TEST(ShortClauses, AreTheSameOnAnyNumberOfThreads) {
    Random random(1);
    const ClausePieces clauses = pieces(random_formula(random, 5000, 20'000, 2, 3));
    TaskPool one(1);
    TaskPool three(3);
    const ShortClauses serial(5000, clauses, one);
    const ShortClauses parallel(5000, clauses, three);
    for (const Lit each : all_lits(5000)) ASSERT_EQ(serial.start(each), parallel.start(each));
    ASSERT_EQ(numbers(serial.words()), numbers(parallel.words()));
    for (const Lits clause : clauses[0])
        ASSERT_TRUE(clause.size() != 2 || serial.contains(clause[1], clause[0]));
}

TEST(VariableMap, TranslatesThroughConstantsAndSubstitutes) {
    VariableMap map = VariableMap::identity(2);
    map.images.grow(5, Image::gone());
    map.images[var(3)] = Image(lit(-1));
    map.images[var(4)] = Image::constant(false);
    std::vector<Lit> local;
    EXPECT_EQ(map.translate(lits({1, -2}), local), VariableMap::Translation::same);
    EXPECT_EQ(map.translate(lits({3, 4, 2}), local), VariableMap::Translation::changed);
    EXPECT_EQ(numbers(local), (Literals{-1, 2}));
    for (const Literals& useless : Formula{{1, 3}, {2, -4}, {2, 5}, {2, 9}})
        EXPECT_EQ(map.translate(lits(useless), local), VariableMap::Translation::useless);
}

TEST(Reconstruction, RepairsNewestFirstAndWithdrawsTransitively) {
    Reconstruction stack;
    stack.push(pieces({{1, -2}, {-1, 2}})[0]);  // 1 = 2, removed first
    stack.push(pieces({{2, -3}, {-2, 3}})[0]);  // 2 = 3
    Model model = model_of({-1, -2, 3});
    stack.extend(model);
    EXPECT_TRUE(model[var(1)] && model[var(2)]);

    const auto is_gone = [](Var removed) { return removed != var(3); };
    EXPECT_EQ(stack.withdraw({var(1)}, is_gone).size(), 4U);
    EXPECT_TRUE(stack.withdraw({var(2)}, is_gone).empty());
    model = model_of({-1, -2, 3});
    stack.extend(model);
    EXPECT_FALSE(model[var(1)] || model[var(2)]);
}

TEST(Reconstruction, ACopyKeepsWhatItsOriginalWithdraws) {
    Reconstruction stack;
    stack.push(pieces({{1, -3}, {2, -3}})[0]);
    const Reconstruction copy = stack;
    EXPECT_EQ(stack.withdraw({var(2)}, [](Var /*removed*/) { return false; }).size(), 1U);
    stack.push(pieces({{4, -3}})[0]);

    Model model = model_of({-1, -2, 3, -4});
    stack.extend(model);
    EXPECT_TRUE(model[var(1)] && !model[var(2)] && model[var(4)]);
    copy.extend(model);
    EXPECT_TRUE(model[var(2)]);
}

}  // namespace
}  // namespace tutti::test
