#include "support/starving.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/text.hpp"
#include "simplify/round/renumber.hpp"
#include "support/bench.hpp"
#include "support/drat_checker.hpp"
#include "support/round_bench.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Formula clauses_in(const Generation& generation) {
    Formula formula;
    for (const Lit first : all_lits(generation.map.variables()))
        for (const Lit second : generation.shorts.partners(first))
            if (first < second) formula.push_back(numbers(std::array{first, second}));
    for (const ClauseList& piece : generation.clauses)
        for (const Lits clause : piece) formula.push_back(numbers(clause));
    return formula;
}

Outcome search_only(const Formula& formula) {
    return solve(formula, "simplify=false structure=false", false);
}

void expect_model_extends(const Literals& model, const Generation& generation,
                          const Formula& formula) {
    VarMap<Flag> values(generation.map.variables(), false);
    for (const int literal : model) values[var(literal)] = literal > 0;
    const Model whole = generation.extend(values, 0);
    const auto holds = [&](int literal) { return whole[var(literal)] == (literal > 0); };
    EXPECT_TRUE(std::ranges::all_of(
        formula, [&](const Literals& clause) { return std::ranges::any_of(clause, holds); }));
}

/// The checker refuses to delete a clause that it does not have.
void expect_proof_holds(ProofLog& log, const Generation& generation, const Formula& formula,
                        Proving way) {
    log.set_variables(&generation.map.to_permanent);
    for (const Literals& clause : clauses_in(generation))
        log.remove(lits(clause), Custody::generation);
    log.retire_generation(1, log);
    const ProofChunk chunk = log.take_chunk();
    const std::string proof = chunk.steps + (chunk.refutes ? "" : chunk.retirements[0].deletions);
    EXPECT_EQ((way == Proving::sr ? check_sr : check_drat)(formula, proof, true).error, "");
}

/// Returns the technique's ticks. Seed 0 leaves the budgets whole.
Ticks run_starved(const Formula& formula, Result expected, const Technique& technique, Proving way,
                  std::uint64_t seed) {
    SCOPED_TRACE(concat("seed ", seed, way == Proving::none ? "" : " with a proof"));
    const DratFormat format;
    RoundBench bench;
    bench.options.one_shot = true;
    bench.options.sr = way == Proving::sr;
    bench.options.starve = seed > 0;
    bench.random = Random(seed);
    if (way != Proving::none) bench.proof = ProofLog(&format);

    const std::shared_ptr<Generation> base = generation_of(formula);
    auto workspace = std::make_unique<Workspace>(bench.context, *base, pieces(formula));
    workspace->commit(workspace->new_edits());
    const Ticks start = workspace->now();
    technique(*workspace, 10'000'000);
    const Ticks ticks = workspace->now() - start;

    const std::shared_ptr<Generation> generation = renumber_densely(std::move(workspace), *base);
    const Outcome outcome = search_only(clauses_in(*generation));
    EXPECT_EQ(outcome.result, expected);
    if (outcome.result == Result::satisfiable)
        expect_model_extends(outcome.model, *generation, formula);
    if (way != Proving::none) expect_proof_holds(bench.proof, *generation, formula, way);
    return ticks;
}

}  // namespace

void expect_sound_when_starved(const Formula& formula, const Technique& technique,
                               std::initializer_list<Proving> ways) {
    constexpr std::uint64_t seeds = 48;
    const Result expected = search_only(formula).result;
    std::uint64_t seed = 0;
    std::set<Ticks> cuts;
    for (const Proving way : ways) {
        const Ticks whole = run_starved(formula, expected, technique, way, 0);
        for (const std::uint64_t last = seed + seeds; seed < last;)
            if (const Ticks ticks = run_starved(formula, expected, technique, way, ++seed);
                ticks < whole - whole / 32)
                cuts.insert(ticks);
    }
    // One for each way may be at the very start.
    EXPECT_GE(cuts.size(), ways.size() + 2);
}

}  // namespace tutti::test
