#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "api/cluster_access.hpp"
#include "base/text.hpp"
#include "cluster/follower.hpp"
#include "io/byte_source.hpp"
#include "platform/threads.hpp"
#include "support/drat_checker.hpp"
#include "support/memory_wire.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

/// A solver on rank 0, and a thread for each other rank.
class TestCluster {
public:
    explicit TestCluster(std::uint32_t ranks, std::uint32_t delay = 0, Count epoch = 4)
        : board_(ranks, delay), root_(board_.connect(0)), leader_(*root_, epoch) {
        for (std::uint32_t rank = 1; rank < ranks; ++rank)
            followers_.start([this, rank] {
                const std::unique_ptr<Network> network = board_.connect(rank);
                follow(*network, [](const Options& /*options*/) {});
                network->await_parting(std::chrono::minutes(1));
            });
        ClusterAccess::join(solver, leader_);
    }
    TestCluster(const TestCluster&) = delete;
    TestCluster& operator=(const TestCluster&) = delete;
    ~TestCluster() { leader_.dismiss(); }

    /// Fails the test unless every step of the proof holds. The solver checks a model itself.
    Outcome solve(const Formula& formula, const std::string& settings, bool with_proof = true) {
        SCOPED_TRACE(settings);
        configure(solver, concat("one-shot=true threads=1 opening-conflicts=0 lucky=false", hurried,
                                 settings));
        if (with_proof) solver.write_proof(sink_);
        for (const Literals& clause : formula) solver.add_clause(clause);
        const Result result = solver.solve();
        if (with_proof) {
            const ProofVerdict verdict = check_drat(formula, sink_.bytes, true);
            EXPECT_EQ(verdict.error, "");
            EXPECT_EQ(verdict.refutes, result == Result::unsatisfiable);
            deletions = verdict.deletions;
        }
        return {result, result == Result::satisfiable ? solver.model() : Literals(), sink_.bytes,
                solver.report()};
    }

    [[nodiscard]] Network& network() const { return *root_; }

private:
    Switchboard board_;
    std::unique_ptr<Network> root_;
    Leader leader_;
    StringSink sink_;
    Threads followers_;

public:
    Solver solver;
    std::size_t deletions = 0;
};

TEST(Cluster, AgreesWithOneWorkerAndProvesIt) {
    Random random(1);
    std::set<Result> remote_wins;
    for (std::uint32_t round = 0; round < 18; ++round) {
        const Formula formula =
            round % 3 == 0 ? miter(random, 8, 70, round % 2 == 0) : random_formula(random, 70, 300);
        const std::uint32_t threads = 1 + random.below(3);
        const Outcome outcome =
            TestCluster(2 + round % 4, 300, 1 + random.below(5))
                .solve(formula, concat("threads=", threads,
                                       " deterministic=", round % 5 < 3 ? "true" : "false",
                                       " simplify=", round % 7 > 0 ? "true" : "false"));
        EXPECT_EQ(outcome.result, test::solve(formula, "", false).result) << round;
        if (round % 5 < 3 && outcome.report.winner >= threads) remote_wins.insert(outcome.result);
    }
    EXPECT_EQ(remote_wins.size(), 2U);
}

TEST(Cluster, SharesLemmasAndGenerationsAndDeletesWhatIsDropped) {
    TestCluster cluster(3);
    const Outcome outcome =
        cluster.solve(pigeonhole(8, 7), "deterministic=true add-variables=false");
    EXPECT_EQ(outcome.result, Result::unsatisfiable);
    ASSERT_EQ(outcome.report.workers.size(), 3U);
    for (const WorkerReport& worker : outcome.report.workers) {
        EXPECT_GT(worker.counter("imported_used"), 0U);
        EXPECT_GT(worker.counter("adoptions"), 0U);
    }
    EXPECT_GT(cluster.deletions, outcome.report.total("conflicts") / 2);
}

TEST(Cluster, ADeterministicRunDoesNotDependOnDelays) {
    Random random(2);
    for (const Formula& formula : {pigeonhole(7, 6), planted_formula(random, 100, 420)})
        for (const char* const settings :
             {"deterministic=true", "deterministic=true threads=3 margin=7"})
            expect_same_run(TestCluster(4).solve(formula, settings),
                            TestCluster(4, 2000).solve(formula, settings));
}

TEST(Cluster, NumbersItsWorkersAcrossTheRanks) {
    const std::string settings = " deterministic=true conflicts=50 add-variables=false";
    const Report spread = TestCluster(3).solve(pigeonhole(9, 8), "threads=2" + settings).report;
    const Report together = test::solve(pigeonhole(9, 8), "threads=6" + settings).report;
    EXPECT_EQ(spread.reason, "conflict or tick limit");
    ASSERT_EQ(spread.workers.size(), 6U);
    for (std::size_t i = 0; i < 6; ++i) {
        EXPECT_EQ(spread.workers[i].branching, together.workers[i].branching);
        EXPECT_EQ(spread.workers[i].counter("conflicts"), 50U);
    }
}

TEST(Cluster, TakesAModelFromLocalSearchOnAnotherRankAsItIs) {
    Random random(3);
    const Outcome outcome =
        TestCluster(2).solve(random_formula(random, 3000, 12000),
                             "deterministic=true structure=true period=50000 walk-share=0,1 "
                             "walk-effort=0 simplify-interval=0 phase=random",
                             false);
    EXPECT_EQ(outcome.result, Result::satisfiable);
    EXPECT_EQ(outcome.report.winner, 1U);
    EXPECT_EQ(outcome.report.total("walk_models"), 1U);
}

TEST(Cluster, AnInterruptEndsEveryRank) {
    for (const char* const mode : {"deterministic=true", "deterministic=false"}) {
        TestCluster cluster(3);
        int polls = 0;
        cluster.solver.on_poll([&] { return ++polls > 300; });
        const Report report =
            cluster.solve(pigeonhole(13, 12), concat(mode, " simplify=false")).report;
        EXPECT_EQ(report.reason, "interrupted");
        EXPECT_EQ(report.workers.size(), 3U);
    }
}

TEST(Cluster, GivesNoAnswerOnceTheNetworkHasEnded) {
    for (const int after : {1, 300}) {
        TestCluster cluster(3);
        int polls = 0;
        cluster.solver.on_poll([&] {
            if (++polls == after) cluster.network().end({Network::Ending::Cause::failed, "cut"});
            return false;
        });
        EXPECT_EQ(cluster.solve(pigeonhole(13, 12), "deterministic=true simplify=false").result,
                  Result::unknown);
    }
}

TEST(Cluster, ResumesOnOtherRanksWithOneProof) {
    const Formula formula = pigeonhole(7, 6);
    for (const bool deterministic : {false, true}) {
        const Scratch scratch;
        Result result = Result::unknown;
        std::uint32_t stops = 0;
        for (; result == Result::unknown; ++stops) {
            TestCluster cluster(2 + stops % 3, stops % 2);
            configure(cluster.solver,
                      concat("one-shot=true add-variables=false checkpoint-interval=0.0001",
                             hurried, "threads=", 1 + stops % 2, " deterministic=", deterministic));
            for (const Literals& clause : formula) cluster.solver.add_clause(clause);
            cluster.solver.keep_checkpoint(scratch.path("run"), scratch.path("proof"));
            cluster.solver.on_poll(
                [polls = 0U, stops]() mutable { return ++polls > 25 + 9 * stops; });
            result = cluster.solver.solve();
        }
        EXPECT_GT(stops, 1U);
        const ProofVerdict verdict = check_drat(formula, read_whole(scratch.path("proof")), true);
        EXPECT_EQ(verdict.error, "");
        EXPECT_TRUE(verdict.refutes);
    }
}

TEST(Cluster, LeavesIncrementalCallsToRankZero) {
    TestCluster cluster(2);
    cluster.solver.add_clause({1, 2});
    EXPECT_EQ(cluster.solver.solve({-1, -2}), Result::unsatisfiable);
    EXPECT_EQ(cluster.solver.solve({-1}), Result::satisfiable);
    EXPECT_TRUE(cluster.network().ending().has_value());
}

}  // namespace
}  // namespace tutti::test
