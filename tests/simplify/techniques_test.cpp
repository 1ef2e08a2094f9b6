#include "simplify/techniques.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/text.hpp"
#include "simplify/elimination/gates.hpp"
#include "support/bench.hpp"
#include "support/round_bench.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

constexpr Ticks plenty = 1'000'000'000;

Formula canonical(Formula formula) {
    for (Literals& clause : formula) std::sort(clause.begin(), clause.end());
    std::sort(formula.begin(), formula.end());
    return formula;
}

/// A workspace with a formula in it, for trying one technique alone.
struct Round {
    explicit Round(const Formula& formula, std::uint32_t slots = 1)
        : owner(slots), work(owner.context, *generation_of(formula), pieces(formula)) {
        work.commit(work.new_edits());
    }

    [[nodiscard]] Formula clauses() const {
        Formula formula;
        for (const ClauseRef ref : work.clauses.refs())
            if (work.clauses.alive(ref)) formula.push_back(numbers(work.clauses[ref]));
        return formula;
    }
    [[nodiscard]] bool is(const Formula& expected) const {
        return canonical(clauses()) == canonical(expected);
    }
    [[nodiscard]] bool holds(int literal) const { return work.value(lit(literal)) == Value::yes; }
    bool equal(int a, int b) { return work.representative(lit(a)) == work.representative(lit(b)); }
    void freeze_all_but(int variable) {
        for (const Var each : all_vars(work.variables()))
            if (each != var(variable)) work.freeze(each);
    }

    RoundBench owner;
    Workspace work;
};

Formula operator+(Formula a, const Formula& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}
Formula conjunction(int out, int a, int b) { return {{-out, a}, {-out, b}, {out, -a, -b}}; }
Formula choice(int out, int c, int a, int b) {
    return {{-c, -a, out}, {-c, a, -out}, {c, -b, out}, {c, b, -out}};
}
Formula parity(int out, int a, int b) { return choice(out, a, -b, b); }

TEST(Units, PropagateToAFixpoint) {
    const Round round({{1}, {-1, 2}, {-1, -2, 3}, {-3, 4, 5}, {3, 6, 7}});
    EXPECT_TRUE(round.holds(3));
    EXPECT_TRUE(round.is({{4, 5}}));
}

TEST(Substitution, ReplacesACycleByOneLiteral) {
    Round round({{-1, 2}, {-2, -3}, {3, 1}, {3, 4, 5}});
    substitute_equivalences(round.work);
    EXPECT_TRUE(round.is({{-1, 4, 5}}));
}

TEST(Substitution, NeedsNoStackForALongCycle) {
    constexpr int length = 200'000;
    Formula cycle{{-length, 1}};
    for (int i = 1; i < length; ++i) cycle.push_back({-i, i + 1});
    Round round(cycle);
    substitute_equivalences(round.work);
    EXPECT_EQ(round.work.active_variables(), 1U);
}

TEST(Subsumption, RemovesAndStrengthensButKeepsOneOfTwoCopies) {
    Round round({{1, 2}, {1, 2, 3}, {-1, 2, 4}, {5, 6, 7}, {7, 6, 5}});
    subsume(round.work, plenty);
    EXPECT_TRUE(round.is({{1, 2}, {2, 4}, {5, 6, 7}}));
}

TEST(Subsumption, ALearntClauseTakesThePlaceOfOneThatItSubsumes) {
    Round round({{1, 2, 3, 4}, {4, 5}});
    subsume_by_learnt(round.work, pieces({{1, 2, 3}, {1, 2, 5}})[0], plenty);
    EXPECT_TRUE(round.is({{1, 2, 3}, {4, 5}}));
}

TEST(Elimination, KeepsToItsBoundAndSparesFrozenVariables) {
    const Formula formula{
        {1, 2}, {1, 3}, {1, 4}, {-1, 5}, {-1, 6}};  // five clauses, six resolvents
    for (const std::uint32_t bound : {0U, 1U}) {
        Round round(formula);
        round.freeze_all_but(1);
        EXPECT_TRUE(eliminate_variables(round.work, bound, plenty));
        EXPECT_EQ(round.owner.counters.eliminated, bound);
        EXPECT_EQ(round.clauses().size(), 5 + bound);
    }
}

TEST(Elimination, UsesEachKindOfGate) {
    // Without the gate, these alone would give nine resolvents.
    const Formula users{{1, 5}, {1, 6}, {1, 7}, {-1, 8}, {-1, 9}, {-1, 10}};
    for (const Formula& gate : {Formula{{-1, 2}, {1, -2}}, conjunction(1, 2, 3),
                                conjunction(-1, 2, -3), parity(1, 2, 3), choice(1, 2, 3, 4)}) {
        Round round(gate + users);
        round.freeze_all_but(1);
        eliminate_variables(round.work, 2, plenty);
        EXPECT_EQ(round.owner.counters.eliminated_gates, 1U) << to_dimacs(gate);
    }
}

TEST(Probing, FindsFailedLiteralsCommonConsequencesAndEquivalences) {
    Round round({{-1, 2},
                 {-1, 3},
                 {-2, -3, -1},
                 {4, 5},
                 {-4, 6},
                 {-4, -6, 5},
                 {7, 8},
                 {-7, 9},
                 {-7, -9, -8}});
    probe(round.work, plenty);
    EXPECT_TRUE(round.holds(-1));
    EXPECT_TRUE(round.holds(5));
    EXPECT_TRUE(round.equal(7, -8));
}

TEST(Backbone, FindsTheClosestLiteralThatFails) {
    Round round({{-1, 2}, {-2, 3}, {-2, 4}, {-3, -4}});
    find_binary_backbone(round.work, plenty);
    EXPECT_TRUE(round.holds(-2) && round.holds(-1));
    EXPECT_EQ(round.work.active_variables(), 2U);
}

TEST(TransitiveReduction, RemovesAShortcut) {
    Round round({{-1, 4}, {-1, 2}, {-2, 3}, {-3, 4}});
    reduce_transitively(round.work, plenty);
    EXPECT_TRUE(round.is({{-1, 2}, {-2, 3}, {-3, 4}}));
}

TEST(Congruence, MergesTwoCopiesOfACircuitGateByGate) {
    Round round(conjunction(4, 1, 2) + parity(5, 4, 3) + choice(6, 5, 1, 3) + conjunction(7, 2, 1) +
                parity(8, 3, -7) + choice(9, 8, 3, 1));
    close_congruences(round.work);
    EXPECT_TRUE(round.equal(4, 7));
    EXPECT_TRUE(round.equal(5, -8));
    EXPECT_TRUE(round.equal(6, 9));
}

TEST(Sweeping, FindsEqualSignalsThatAreComputedDifferently) {
    Round round(conjunction(4, 1, 2) + conjunction(5, 4, 3) + conjunction(6, 2, 3) +
                conjunction(7, 1, 6));
    close_congruences(round.work);
    ASSERT_FALSE(round.equal(5, 7));
    SweepProgress progress;
    sweep(round.work, progress, plenty);
    EXPECT_TRUE(round.equal(5, 7));
    EXPECT_EQ(round.owner.counters.swept, 1U);
}

TEST(Sweeping, WidensUntilDistantGatesAreInView) {
    // Two chains take the parity of the same inputs in opposite orders, and meet only at the end.
    constexpr int inputs = 8;
    Formula formula;
    int next = inputs;
    std::vector<int> outputs;
    for (const bool backwards : {false, true}) {
        int sum = backwards ? inputs : 1;
        for (int i = 2; i <= inputs; ++i, sum = next)
            formula = formula + parity(++next, sum, backwards ? inputs + 1 - i : i);
        outputs.push_back(sum);
    }
    Round round(formula);
    SweepProgress progress;
    sweep(round.work, progress, plenty);
    EXPECT_TRUE(round.equal(outputs[0], outputs[1]));
    EXPECT_GT(progress.effort, 1U);
}

TEST(Sweeping, FollowsAChainOfEquivalencesFarBeyondItsBudget) {
    // Each link computes (x and a) and b, and x and (a and b), on the one before it, negated.
    constexpr int links = 300;
    Formula formula;
    int next = 1;
    std::array<int, 2> ends{1, 1};
    for (int link = 0; link < links; ++link, next += 6) {
        const int a = next + 1;
        const int b = next + 2;
        formula = formula + conjunction(next + 3, -ends[0], a) +
                  conjunction(next + 4, next + 3, b) + conjunction(next + 5, a, b) +
                  conjunction(next + 6, -ends[1], next + 5);
        ends = {next + 4, next + 6};
    }
    Round round(formula);
    SweepProgress progress;
    for (int call = 0; call < 1000 && round.owner.counters.swept == 0; ++call)
        sweep(round.work, progress, 10'000);
    EXPECT_TRUE(round.equal(ends[0], ends[1]));
}

TEST(VariableAddition, MergesTwinsThatALargerProductWouldTearUp) {
    Formula formula;
    for (int other = 10; other < 30; ++other)
        for (const int factor : {1, 2, 3, 4})
            if (factor <= 2 || other < 22) formula.push_back({factor, other});
    Round round(formula);
    merge_twins(round.work, plenty);
    const Formula clauses = canonical(round.clauses());
    for (const int factor : {1, 2, 3, 4})
        EXPECT_EQ(std::count(clauses.begin(), clauses.end(), Literals{factor, 30}),
                  factor <= 2 ? 1 : 0);
}

TEST(VariableAddition, FactorsAProduct) {
    Formula product;
    for (const int factor : {1, 2, 3})
        for (const int other : {4, 5, 6}) product.push_back({factor, other, 7});
    Round round(product);
    add_variables(round.work, 0, plenty);
    EXPECT_EQ(round.owner.counters.added_variables, 1U);
    EXPECT_EQ(round.clauses().size(), 6U);
}

TEST(Substitution, WritesNoLemmaThatRepeatsALiteral) {
    const Formula formula{{1, 2}, {-1, -2}, {1, -2}, {-1, 2}, {3, 4, 5}};
    const Outcome outcome = solve_and_check(formula, "binary=false lucky=false");
    for (const std::string_view line : split(outcome.proof, '\n')) {
        const std::vector<std::string_view> words = words_of(line);
        EXPECT_EQ(std::set(words.begin(), words.end()).size(), words.size()) << line;
    }
}

TEST(Lucky, FindsAModelOnlyWherePropagationDoes) {
    Round horn({{-1, -2, 3}, {1, 2}, {-3, -1}});
    EXPECT_TRUE(find_lucky_model(horn.work));
    Round pigeons(pigeonhole(4, 3));
    EXPECT_FALSE(find_lucky_model(pigeons.work));
}

TEST(Workspace, GivesTheSameClausesOnAnyNumberOfThreads) {
    Random random(1);
    const Formula formula = miter(random, 300, 2000, true) + planted_formula(random, 9000, 5000);
    std::vector<std::pair<Formula, Ticks>> results;
    for (const std::uint32_t slots : {1U, 2U, 3U}) {
        Round round(formula, slots);
        SweepProgress progress;
        close_congruences(round.work);
        probe(round.work, 1'000'000);
        sweep(round.work, progress, 1'000'000);
        subsume(round.work, plenty);
        eliminate_variables(round.work, 0, 20'000'000);
        EXPECT_GT(round.owner.counters.eliminated, 0U);
        results.emplace_back(round.clauses(), round.work.now());
    }
    EXPECT_TRUE(results[0] == results[1] && results[0] == results[2]);
}

}  // namespace
}  // namespace tutti::test
