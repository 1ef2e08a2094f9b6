#include <gtest/gtest.h>

#include "base/text.hpp"
#include "checkpoint/checkpoint.hpp"
#include "io/byte_source.hpp"
#include "support/circuits.hpp"
#include "support/resuming.hpp"

namespace tutti::test {
namespace {

const std::string short_legs = concat(hurried, "checkpoint-interval=0.0004 lucky=false ");

TEST(Resumption, ADeterministicRunEndsAsIfItHadNeverStopped) {
    Random random(1);
    std::array<int, 2> verdicts{};
    std::uint64_t stops = 0;
    for (int round = 0; round < 8; ++round) {
        const Formula formula =
            beside(random_formula(random, 110, 468), miter(random, 5, 20, true));
        const std::string settings =
            concat(short_legs, "deterministic=true threads=", round % 2 == 0 ? 1 : 3);
        const Resumed stopped = solve_with_stops(formula, {settings}, 300'000);
        expect_same_run(stopped.outcome, solve_with_stops(formula, {settings}, no_limit).outcome);
        ++verdicts[stopped.outcome.result == Result::satisfiable ? 1 : 0];
        stops += stopped.stops;
    }
    EXPECT_GT(std::min(verdicts[0], verdicts[1]), 0);
    EXPECT_GT(stops, 16U);
}

TEST(Resumption, OneProofHoldsAcrossOtherThreadsAndHeuristics) {
    const Resumed run = solve_with_stops(
        pigeonhole(8, 7),
        {short_legs + "threads=2", short_legs + "threads=5 branching=chb",
         short_legs + "threads=1 reduce=glucose", short_legs + "threads=3 deterministic=true"},
        100'000);
    EXPECT_EQ(run.outcome.result, Result::unsatisfiable);
    EXPECT_GT(run.stops, 4U);
    EXPECT_GT(run.outcome.report.total("added_variables"), 0U);
}

/// Or each leg would leave the checker all its workers' clauses to carry along.
TEST(Resumption, LeavesNoLongLemmaInTheProofButThoseThatItStores) {
    Random random(2);
    const Formula formula = random_formula(random, 250, 1100);
    const Scratch scratch;
    for (const int threads : {3, 5, 2}) {
        Solver solver;
        configure(solver, concat(short_legs,
                                 "one-shot=true simplify=false binary=false "
                                 "ticks=900000 threads=",
                                 threads));
        for (const Literals& clause : formula) solver.add_clause(clause);
        solver.keep_checkpoint(scratch.path("run"), scratch.path("proof"));
        ASSERT_EQ(solver.solve(), Result::unknown);

        const std::string proof = read_whole(scratch.path("proof"));
        std::size_t alive = 0;
        for (const std::string_view line : split(proof, '\n')) {
            const std::size_t words = words_of(line).size();
            if (line.starts_with('d')) alive -= words > 4 ? 1U : 0U;
            else alive += words > 3 ? 1U : 0U;
        }
        std::size_t stored = 0;
        const Checkpoint checkpoint = from_bytes(read_whole(scratch.path("run")), "");
        for (const Recollection& worker : checkpoint.knowledge.value_or(Knowledge()).workers)
            stored += worker.lemmas.size();
        EXPECT_GT(stored, 0U);
        EXPECT_EQ(alive, stored);
    }
}

TEST(Resumption, KeepsWhatWasLearntAndCountsOn) {
    const Formula formula = pigeonhole(8, 7);
    const std::string settings = "structure=false add-variables=false";
    const std::uint64_t unbroken = solve(formula, settings, false).report.total("conflicts");
    const Resumed run = solve_with_stops(formula, {settings}, 3'000'000, false);
    EXPECT_GT(run.stops, 1U);
    EXPECT_GT(run.outcome.report.inherited_conflicts, unbroken / 4);
    EXPECT_LT(run.outcome.report.total("conflicts"), 2 * unbroken);
}

TEST(Resumption, AnEnumerationGoesOnWhereItWas) {
    const std::string settings =
        "simplify-effort=30 simplify=false local-search=false period=20000 threads=1";
    const Resumed run = solve_with_stops(multiplier_miter(14), {settings}, 40'000'000, false);
    EXPECT_EQ(run.outcome.result, Result::unsatisfiable);
    EXPECT_GT(run.stops, 1U);
    EXPECT_GE(run.outcome.report.total("enumerated"), 1U << 28);
    EXPECT_LT(run.outcome.report.total("enumerated"), 3U << 27);

    for (const std::uint64_t bug : {0x9a3c571ULL, 0x1234567ULL, 0xfedcba9ULL})
        EXPECT_EQ(solve_with_stops(multiplier_miter(14, bug), {settings}, 40'000'000, false)
                      .outcome.result,
                  Result::satisfiable);
}

TEST(Resumption, ServesAssumptionsAndTheCallsAfterThem) {
    Formula formula = pigeonhole(8, 7);
    formula[0].push_back(-100);
    const Scratch scratch;
    const auto resumed = [&](const std::string& limit) {
        Solver solver;
        configure(solver, concat(short_legs, "threads=2 verify=true ", limit));
        for (const Literals& clause : formula) solver.add_clause(clause);
        solver.keep_checkpoint(scratch.path("run"));
        return solver;
    };
    ASSERT_EQ(resumed("conflicts=50").solve({100}), Result::unknown);
    Solver solver = resumed("conflicts=50");
    ASSERT_EQ(solver.solve({100, 1}), Result::unknown);
    EXPECT_GE(solver.report().inherited_conflicts, 50U);
    solver.set_option("conflicts", "none");
    EXPECT_EQ(solver.solve(), Result::satisfiable);
    EXPECT_EQ(solver.solve({100}), Result::unsatisfiable);
    EXPECT_TRUE(solver.latest_check().verified());
}

}  // namespace
}  // namespace tutti::test
