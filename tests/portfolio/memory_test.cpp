#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "search/worker.hpp"
#include "support/bench.hpp"
#include "support/drat_checker.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

TEST(Memory, AFreeRunningRunStartsFewerWorkers) {
    const Outcome outcome = solve_and_check(pigeonhole(7, 6), "threads=16 memory=45");
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
    EXPECT_LT(outcome.report.workers.size(), 16U);
}

TEST(Memory, WorkersThatCannotFitTakeNoPartInTheFirstRound) {
    std::vector<std::string> lines;
    Solver solver;
    configure(solver, "one-shot=true threads=1024 memory=45");
    solver.on_log([&](int level, std::string_view line) {
        if (level == 0) lines.emplace_back(line);
    });
    for (const Literals& clause : pigeonhole(4, 3)) solver.add_clause(clause);
    EXPECT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_EQ(lines.at(0), "memory limit: 9 of 1024 workers fit, and only those go on");
}

// The chain takes most of a worker's memory, and the first round has no time to eliminate it.
TEST(Memory, WorkersReturnWhenTheFormulaHasShrunk) {
    Formula formula = pigeonhole(12, 11);
    for (int link = 200; link < 40'000; link += 2) formula.push_back({link, link + 1, -link - 2});
    StringSink proof;
    Solver solver;
    configure(solver, concat(hurried, "one-shot=true threads=8 memory=100 opening-conflicts=0 ",
                             "add-variables=false simplify-effort=0.05 simplify-interval=2000000 ",
                             "ticks=100000000"));
    solver.write_proof(proof);
    std::vector<std::size_t> workers;
    solver.on_log([&](int /*level*/, std::string_view line) {
        if (line.ends_with("more workers fit")) workers.push_back(solver.report().workers.size());
    });
    for (const Literals& clause : formula) solver.add_clause(clause);
    int polls_since = 0;
    solver.on_poll([&] { return !workers.empty() && ++polls_since > 50; });
    EXPECT_EQ(solver.solve(), Result::unknown);
    ASSERT_FALSE(workers.empty());
    EXPECT_LT(workers.front(), solver.report().workers.size());
    EXPECT_EQ(check_drat(formula, proof.bytes, true).error, "");
}

TEST(Memory, ADeterministicRunStopsInstead) {
    const Outcome outcome = solve(pigeonhole(7, 6), "threads=16 memory=45 deterministic=true");
    EXPECT_EQ(outcome.result, Result::unknown);
    EXPECT_NE(outcome.report.reason.find("does not change its thread count"), std::string::npos);
}

// Worker 0 is the one that tells of its lemmas, so a listener can stand for a failed allocation.
TEST(Memory, AWorkerThatRunsOutRetiresUnlessTheRunMustRepeat) {
    const Formula formula = pigeonhole(8, 7);
    for (const bool deterministic : {false, true}) {
        StringSink sink;
        Solver solver;
        configure(solver, "one-shot=true threads=3 opening-conflicts=0 add-variables=false");
        solver.set_option("deterministic", deterministic ? "true" : "false");
        solver.write_proof(sink);
        int lemmas = 0;
        solver.on_learnt(100, [&](std::span<const int> /*lemma*/) {
            if (++lemmas == 200) throw std::bad_alloc();
        });
        for (const Literals& clause : formula) solver.add_clause(clause);
        EXPECT_EQ(solver.solve(), deterministic ? Result::unknown : Result::unsatisfiable);
        EXPECT_EQ(lemmas, 200);
        EXPECT_EQ(check_drat(formula, sink.bytes, true).refutes, !deterministic);
    }
}

/// A solver in a process that is already over its cap. The plan knows nothing of the ballast, and
/// starts all the workers.
struct Crowded {
    static constexpr std::size_t megabytes = 100;

    Crowded(std::string_view settings, const Formula& formula) {
        configure(solver,
                  concat("one-shot=true period=2000 opening-conflicts=0 ",
                         "structure=false add-variables=false memory=", megabytes, ' ', settings));
        solver.on_log([this](int /*level*/, std::string_view line) {
            if (!line.ends_with("retires")) return;
            last_retirement = line;
            ++retirements;
        });
        for (const Literals& clause : formula) solver.add_clause(clause);
    }

    std::vector<char> ballast = std::vector<char>(megabytes << 20, 1);
    std::atomic<int> retirements = 0;
    std::string last_retirement;
    Solver solver;
};

TEST(Memory, WorkersRetireNearTheCapAndTheSecondGoesLast) {
    Crowded run("threads=4 conflicts=100000", pigeonhole(13, 12));
    run.solver.on_poll([&] { return run.retirements == 3; });
    EXPECT_EQ(run.solver.solve(), Result::unknown);
    EXPECT_EQ(run.retirements, 3);
    EXPECT_EQ(run.last_retirement, "out of memory: worker 1 retires");
}

TEST(Memory, TheProofHoldsAfterAWorkerHasGivenWay) {
    const Formula formula = pigeonhole(8, 7);
    StringSink proof;
    Crowded run("threads=2", formula);
    run.solver.write_proof(proof);
    int patience = 10'000;  // worker 0 must not answer first
    run.solver.on_learnt(100, [&](std::span<const int> /*lemma*/) {
        while (run.retirements == 0 && --patience > 0)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
    });
    EXPECT_EQ(run.solver.solve(), Result::unsatisfiable);
    EXPECT_EQ(run.retirements, 1);
    EXPECT_TRUE(check_drat(formula, proof.bytes, true).refutes);
}

TEST(Memory, ACheckpointTakesNothingFromAWorkerThatHasGivenWay) {
    const Formula formula = pigeonhole(12, 11);
    const Scratch scratch;
    Crowded run(concat(hurried, "threads=4 checkpoint-interval=0.001"), formula);
    run.solver.keep_checkpoint(scratch.path("run"), scratch.path("proof"));
    run.solver.on_poll([&] { return run.retirements >= 15; });
    EXPECT_EQ(run.solver.solve(), Result::unknown);
    EXPECT_EQ(check_drat(formula, read_whole(scratch.path("proof")), true).error, "");
}

TEST(Memory, ADeterministicRunNeverLooksAtItsRealMemory) {
    Crowded run("threads=4 deterministic=true", pigeonhole(8, 7));
    EXPECT_EQ(run.solver.solve(), Result::unsatisfiable);
    EXPECT_EQ(run.retirements, 0);
}

TEST(Memory, SheddingKeepsTheBestThird) {
    Worker worker(Options(), 0, nullptr);
    worker.adopt(generation_of({{1, 9}}));
    Core& core = worker.core();
    for (const Lbd lbd : {3U, 2U, 4U}) core.attach(lits({1, 2, 3, 4}), lbd, true, Custody::worker);
    worker.shed();
    std::vector<Lbd> kept;
    for (const ClauseRef ref : core.clauses.all()) kept.push_back(core.clauses[ref].lbd);
    EXPECT_EQ(kept, std::vector<Lbd>{2});
}

}  // namespace
}  // namespace tutti::test
