#include <gtest/gtest.h>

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

    void flush(std::uint32_t worker) { stream.submit(worker, logs[worker].take_chunk()); }
    void add_and_flush(std::uint32_t worker, int unit) {
        logs[worker].add({lit(unit)});
        flush(worker);
    }
};

TEST_F(TwoWorkers, ASharedClauseIsDeletedWhenItsLastHolderLetsGo) {
    logs[0].add(lits({1, 2, 3}));
    logs[0].share(lits({1, 2, 3}), 2);
    logs[0].remove(lits({3, 1, 2}), Custody::shared);
    flush(0);
    EXPECT_EQ(sink.bytes, "1 2 3 0\n");
    logs[1].remove(lits({2, 1, 3}), Custody::shared);
    flush(1);
    EXPECT_EQ(sink.bytes, "1 2 3 0\nd 2 1 3 0\n");
}

TEST_F(TwoWorkers, AGenerationIsDeletedWhenItsLastWorkerHasLeft) {
    logs[0].remove(lits({1, 2}), Custody::generation);
    logs[0].retire_generation(1);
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
    stream.begin_run(ProofStream::Order::period);
    add_and_flush(1, 2);
    add_and_flush(1, 4);
    add_and_flush(0, 1);
    logs[0].add({lit(3)});
    stream.submit_last(0, logs[0].take_chunk(), true);
    EXPECT_EQ(sink.bytes, "1 0\n2 0\n3 0\n");
}

}  // namespace
}  // namespace tutti::test
