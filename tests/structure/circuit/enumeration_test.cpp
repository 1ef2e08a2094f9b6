#include "structure/circuit/enumeration.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "structure/circuit/synthesis.hpp"
#include "support/circuits.hpp"
#include "support/round_bench.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

using circuit::GateGraph;

ClauseList as_clause_list(const Formula& formula) {
    ClauseList list;
    for (const Literals& clause : formula)
        std::transform(
            clause.begin(), clause.end(), list.add_blank(clause.size()).begin(), [](int literal) {
                return Lit(Var(static_cast<std::uint32_t>(std::abs(literal) - 1)), literal < 0);
            });
    return list;
}

std::uint32_t variables_in(const Formula& formula) {
    return static_cast<std::uint32_t>(largest_variable(formula));
}

struct Enumerated {
    Result result;
    Count inputs;
    Count assignments;
    Count ticks;

    bool operator==(const Enumerated&) const = default;
};

/// Fails the test if the model is none.
Enumerated enumerate_on(RoundBench& bench, const Formula& formula, Ticks looking) {
    circuit::Enumeration enumeration(as_clause_list(formula), variables_in(formula), 1);
    enumeration.look_for_inputs(bench.context, looking);
    while (enumeration.result() == Result::unknown && enumeration.remaining() < 1'000'000'000)
        enumeration.try_assignments(bench.context, 1'000'000);
    if (enumeration.result() == Result::satisfiable) {
        for (const Lits clause : as_clause_list(formula))
            EXPECT_TRUE(std::any_of(clause.begin(), clause.end(), [&](Lit lit) {
                return enumeration.model()[lit.var()] != lit.negative();
            }));
    }
    return {enumeration.result(), bench.counters.circuit_inputs, bench.counters.enumerated,
            bench.counters.enumeration_ticks};
}

Enumerated enumerate_all(const Formula& formula, Ticks looking = 0, std::uint32_t threads = 1) {
    RoundBench bench(threads);
    return enumerate_on(bench, formula, looking);
}

TEST(Enumeration, AgreesWithSearchOnCircuitsOfEveryKindOfGate) {
    Random random(1);
    int models = 0;
    constexpr int formulas = 150;
    for (int index = 0; index < formulas; ++index) {
        const int inputs = 1 + index % 20;
        const Formula formula =
            shuffled(constrained_circuit(random, inputs, 25, 2 * inputs + 4), random);
        const Result result = enumerate_all(formula).result;
        ASSERT_EQ(result, solve(formula, "structure=false simplify=false", false).result) << index;
        models += result == Result::satisfiable ? 1 : 0;
    }
    EXPECT_GT(models, formulas / 5);
    EXPECT_LT(models, formulas - formulas / 5);
}

TEST(Enumeration, AgreesWithBruteForceOnClausesThatAreNoCircuit) {
    Random random(2);
    for (int index = 0; index < 100; ++index) {
        const int variables = 1 + index % 18;
        const Formula formula =
            random_formula(random, variables, 3 * variables, index % 5 == 0 ? 1 : 2, 4);
        ASSERT_EQ(enumerate_all(formula).result,
                  brute_force(formula) ? Result::satisfiable : Result::unsatisfiable);
    }
}

TEST(Enumeration, RefutesAShuffledMiterOnItsInputsAlone) {
    Random random(3);
    const Enumerated outcome = enumerate_all(shuffled(multiplier_miter(9), random));
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
    EXPECT_EQ(outcome.inputs, 18U);
    EXPECT_EQ(outcome.assignments, 1U << 18);
}

TEST(Enumeration, FindsTheOneAssignmentThatShowsABugWhicheverThreadsHelp) {
    Random random(4);
    const Formula formula = shuffled(multiplier_miter(12, random.next()), random);
    const Enumerated alone = enumerate_all(formula);
    EXPECT_EQ(alone.result, Result::satisfiable);
    EXPECT_EQ(alone, enumerate_all(formula, 0, 3));
}

/// A chain of random bijections on three bits, each written so that every clause has all its
/// outputs. The last state is fixed, and so is one bit of the first: rightly or wrongly.
Formula chain_of_boxes(Random& random, int boxes, bool solvable) {
    const auto differs = [](int state, unsigned value) {
        Literals clause;
        for (int bit = 0; bit < 3; ++bit)
            clause.push_back((3 * state + bit + 1) * ((value >> bit & 1) != 0 ? -1 : 1));
        return clause;
    };
    Formula formula;
    unsigned value = 0;
    for (int box = 0; box < boxes; ++box) {
        std::vector<unsigned> images{0, 1, 2, 3, 4, 5, 6, 7};
        random.shuffle(std::span(images));
        for (unsigned row = 0; row < 64; ++row) {
            if (images[row / 8] == row % 8) continue;
            formula.push_back(differs(box, row / 8));
            for (const int literal : differs(box + 1, row % 8)) formula.back().push_back(literal);
        }
        value = images[value];
    }
    for (unsigned other = 0; other < 8; ++other)
        if (other != value) formula.push_back(differs(boxes, other));
    formula.push_back(solvable ? Literals{-1, 2} : Literals{1, 2});
    return formula;
}

TEST(Enumeration, SeesThroughTablesWhoseOutputsAreOnlyDefinedTogether) {
    Random random(7);
    for (const bool solvable : {true, false}) {
        const Enumerated outcome =
            enumerate_all(shuffled(chain_of_boxes(random, 30, solvable), random), 100'000'000);
        EXPECT_EQ(outcome.result, solvable ? Result::satisfiable : Result::unsatisfiable);
        EXPECT_LE(outcome.inputs, 12U);
    }
}

TEST(Starved, EnumerationGivesTheRightAnswerOrNone) {
    Random random(8);
    int answers = 0;
    constexpr int runs = 48;
    for (int run = 0; run < runs; ++run) {
        const Formula formula = run % 12 == 0 ? chain_of_boxes(random, 30, run % 24 == 0)
                                              : constrained_circuit(random, 12, 25, 28);
        RoundBench bench;
        bench.options.starve = true;
        bench.random = Random(random.next());
        const Result result = enumerate_on(bench, formula, 20'000'000).result;
        if (result == Result::unknown) continue;
        EXPECT_EQ(result, solve(formula, "structure=false simplify=false", false).result) << run;
        ++answers;
    }
    EXPECT_GT(answers, runs / 2);
    EXPECT_LT(answers, runs - 4);
}

TEST(Enumeration, GivesUpOnAFormulaWithoutFewInputs) {
    Random random(5);
    RoundBench bench;
    circuit::Enumeration enumeration(as_clause_list(random_formula(random, 600, 2400)), 600, 1);
    enumeration.look_for_inputs(bench.context, 1'000'000'000);
    EXPECT_FALSE(enumeration.promising());
    EXPECT_EQ(enumeration.remaining(), circuit::Enumeration::endless);
    EXPECT_LT(bench.counters.enumeration_ticks, 30'000'000U);
}

/// The bugs lie at the corners and inside, so that lanes, loops and parts all have to be complete.
TEST(Scan, FindsARareBugInExactlyOnePartWithTheSameTicksOnEveryInstructionSet) {
    Random random(6);
    for (std::uint32_t round = 0; round < 16; ++round) {
        const std::uint64_t bug = round < 2 ? 0 - std::uint64_t{round} : random.next();
        const Formula formula = multiplier_miter(8, bug);
        Ticks ticks = 0;
        const circuit::Charge charge = [&](Ticks more) { ticks += more; };
        const circuit::Residue residue(as_clause_list(formula), variables_in(formula), ticks);
        circuit::InputSearch search(residue, 1);
        search.attempt([](Ticks /*ticks*/) { return true; });
        const circuit::Circuit whole(residue, search.best(), charge);
        const circuit::Sieve sieve(whole, random, charge);

        std::vector<Ticks> costs;
        for (const circuit::Interpreter interpreter : circuit::available_interpreters()) {
            const circuit::Scan scan(whole, sieve, interpreter, round % 6);
            std::vector<std::uint64_t> found;
            ticks = 0;
            for (std::uint64_t part = 0; part < scan.parts(); ++part) {
                const std::optional<VarMap<Flag>> model = scan.search(part, charge);
                if (!model) continue;
                const VarMap<Flag> values = residue.extend(*model);
                found.push_back(0);
                for (const Var var : all_vars(16))
                    found.back() |= (values[var] ? 1U : 0U) << var.index();
            }
            EXPECT_EQ(found, std::vector{bug & 0xffff});
            costs.push_back(ticks);
        }
        EXPECT_EQ(costs, std::vector(costs.size(), costs[0]));
    }
}

TEST(Kernels, ComputeEveryTableOnEveryInstructionSet) {
    constexpr std::uint64_t bytes = 0x0101010101010101;
    constexpr std::uint32_t size = sizeof(circuit::Block);
    for (const circuit::Interpreter interpreter : circuit::available_interpreters())
        for (std::uint32_t table = 0; table < 256; ++table) {
            const circuit::Recipe& recipe = circuit::recipe_for(static_cast<std::uint8_t>(table));
            std::vector<circuit::Block> blocks(4);
            blocks[0].words.fill(0xaa * bytes);
            blocks[1].words.fill(0xcc * bytes);
            blocks[2].words.fill(0xf0 * bytes);
            blocks[3].words.fill((recipe.negates_result ? 255 - table : table) * bytes);
            const auto [a, b, c] = recipe.leaves;
            const std::vector<circuit::Instruction> program{
                {recipe.code, recipe.negated, {a * size, b * size, c * size}, size},
                {circuit::Instruction::Code::stop, {}, {}, 0}};
            EXPECT_EQ(interpreter(program.data(), blocks.data()), &program.back());
            EXPECT_EQ(blocks[1].words, blocks[3].words) << table;
        }
}

TEST(Synthesis, RecoversTheGatesThatWereMeltedIntoATable) {
    std::vector<circuit::Cube> rows;
    for (unsigned row = 0; row < 64; ++row) {
        const auto bit = [row](unsigned index) { return (row >> index & 1) != 0; };
        if (((bit(0) != bit(3)) && bit(5)) == ((bit(1) || !bit(4)) != bit(2))) continue;
        rows.emplace_back();
        for (unsigned index = 0; index < 6; ++index)
            rows.back().push_back(GateGraph::input(index) ^ !bit(index));
    }
    GateGraph graph(6);
    Ticks ticks = 0;
    circuit::synthesise(graph, rows, {}, ticks);
    EXPECT_EQ(graph.size(), 1U + 6 + 5);
}

}  // namespace
}  // namespace tutti::test
