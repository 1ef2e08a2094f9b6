#include <gtest/gtest.h>

#include <utility>

#include "proof/proof_stream.hpp"
#include "support/bench.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

using namespace std::string_literals;

TEST(DratFormat, WritesTheExampleOfTheBinaryFormat) {
    const std::array<std::uint32_t, 4> names{63, 8193, 129, 8191};
    const DratFormat format{true, {names, 8193}};
    std::string bytes;
    format.append(DratFormat::Step::remove, lits({-1, -2}), bytes);
    format.append(DratFormat::Step::add, lits({3, -4}), bytes);
    EXPECT_EQ(bytes, "\x64\x7f\x83\x80\x01\x00\x61\x82\x02\xff\x7f\x00"s);
}

TEST(DratFormat, NumbersAddedVariablesAboveTheHeader) {
    const std::array<std::uint32_t, 1> names{4};
    std::string text;
    DratFormat{false, {names, 9}}.append(DratFormat::Step::add, lits({2, -1}), text);
    EXPECT_EQ(text, "10 -4 0\n");
}

struct TwoWorkers : testing::Test {
    DratFormat format{false, {}};
    StringSink sink;
    ProofStream stream{sink, 2};
    std::array<ProofLog, 2> logs{ProofLog(&format), ProofLog(&format)};

    std::array<std::uint64_t, 2> periods{};

    TwoWorkers() { stream.begin_run(ProofStream::Order::arrival, 2, 1); }
    void flush(std::uint32_t worker, ProofStream::Sequel sequel = ProofStream::Sequel::more) {
        logs[worker].end_period(sequel != ProofStream::Sequel::more);
        stream.submit(worker, periods[worker]++, logs[worker].take_chunk(), sequel);
    }
    void add_and_flush(std::uint32_t worker, int unit) {
        logs[worker].add({lit(unit)});
        flush(worker);
    }
    void export_and_drop() {
        logs[0].add(lits({1, 2, 3}));
        logs[0].hold(lits({1, 2, 3}));
        logs[0].hand_over(lits({1, 2, 3}));
        logs[0].remove(lits({3, 1, 2}), Custody::shared);
        flush(0);
    }
    void pass_epochs(int count) {
        for (int turn = 0; turn < 2 * count; ++turn) flush(turn % 2 == 0 ? 0 : 1);
    }
};

TEST_F(TwoWorkers, ASharedClauseIsDeletedWhenItsLastHolderHasLetGo) {
    export_and_drop();
    for (int copy = 0; copy < 2; ++copy) logs[1].hold(lits({1, 2, 3}));
    for (int copy = 0; copy < 2; ++copy) {
        pass_epochs(100);
        EXPECT_EQ(sink.bytes, "1 2 3 0\n");
        logs[1].remove(lits({2, 1, 3}), Custody::shared);
    }
    pass_epochs(100);
    EXPECT_EQ(sink.bytes, "1 2 3 0\nd 1 2 3 0\n");
}

TEST_F(TwoWorkers, AClauseThatNobodyTookIsDeletedOnceEveryPeerHasHadItsChance) {
    export_and_drop();
    for (int period = 0; period < 100; ++period) flush(0);
    EXPECT_EQ(sink.bytes, "1 2 3 0\n");
    pass_epochs(100);
    EXPECT_EQ(sink.bytes, "1 2 3 0\nd 1 2 3 0\n");
}

TEST_F(TwoWorkers, AnImportCountsWheneverItFallsBetweenTwoCensuses) {
    for (int delay = 0; delay < 40; ++delay) {
        pass_epochs(delay);
        export_and_drop();
        flush(1);
        logs[1].hold(lits({1, 2, 3}));
        pass_epochs(40);
        EXPECT_EQ(sink.bytes, "1 2 3 0\n") << delay;
        logs[1].remove(lits({1, 2, 3}), Custody::shared);
        pass_epochs(40);
        EXPECT_EQ(std::exchange(sink.bytes, ""), "1 2 3 0\nd 1 2 3 0\n") << delay;
    }
}

TEST_F(TwoWorkers, AWorkerHoldsItsClausesWhileAnotherRunsAlone) {
    export_and_drop();
    logs[1].hold(lits({1, 2, 3}));
    for (const std::uint32_t worker : {0U, 1U}) flush(worker, ProofStream::Sequel::none);
    stream.begin_run(ProofStream::Order::arrival, 1, 1);
    for (int period = 0; period < 100; ++period) flush(0);
    EXPECT_EQ(sink.bytes, "1 2 3 0\n");
    stream.dismiss(1);
    for (int period = 0; period < 100; ++period) flush(0);
    EXPECT_EQ(sink.bytes, "1 2 3 0\nd 1 2 3 0\n");
}

TEST_F(TwoWorkers, NoDeletionWaitsForADismissedWorker) {
    stream.dismiss(1);
    stream.begin_run(ProofStream::Order::arrival, 1, 1);
    logs[0].remove(lits({1, 2}), Custody::generation);
    logs[0].retire_generation(1, logs[0]);
    logs[0].enter_generation(1);
    flush(0);
    EXPECT_EQ(sink.bytes, "d 1 2 0\n");
}

TEST_F(TwoWorkers, NoChunkWaitsForThePeriodsThatAWorkerSkips) {
    stream.begin_run(ProofStream::Order::period, 2, 1);
    stream.skip_to(0, periods[0] = 2);
    for (const int unit : {1, 2, 4}) add_and_flush(1, unit);
    EXPECT_EQ(sink.bytes, "1 0\n2 0\n");
    add_and_flush(0, 3);
    EXPECT_EQ(sink.bytes, "1 0\n2 0\n3 0\n4 0\n");
}

TEST_F(TwoWorkers, AGenerationIsDeletedWhenItsLastWorkerHasLeft) {
    logs[0].remove(lits({1, 2}), Custody::generation);
    logs[0].retire_generation(1, logs[0]);
    logs[0].enter_generation(1);
    flush(0);
    logs[1].remove(lits({1, 2}), Custody::generation);
    flush(1);
    EXPECT_EQ(sink.bytes, "");
    logs[1].enter_generation(1);
    flush(1);
    EXPECT_EQ(sink.bytes, "d 1 2 0\n");
}

TEST_F(TwoWorkers, DeterministicChunksGoByPeriodAndWorkerAndEndAtTheAnswer) {
    stream.begin_run(ProofStream::Order::period, 2, 1);
    add_and_flush(1, 2);
    add_and_flush(1, 4);
    add_and_flush(0, 1);
    logs[0].add({lit(3)});
    flush(0, ProofStream::Sequel::cut);
    EXPECT_EQ(sink.bytes, "1 0\n2 0\n3 0\n");
}

}  // namespace
}  // namespace tutti::test
