#include <gtest/gtest.h>

#include <set>

#include "platform/threads.hpp"
#include "share/port.hpp"
#include "support/bench.hpp"

namespace tutti::test {
namespace {

/// Every field follows from the number, so a torn copy cannot pass for a whole one.
Batch numbered_batch(std::uint32_t number) {
    Batch batch{{}, number + 1, {number}};
    batch.lemmas.words.assign(1 + number % 200, Lit::from_index(number));
    return batch;
}

bool is_whole(const Batch& batch, std::uint32_t number) {
    return batch.lemmas.words == numbered_batch(number).lemmas.words &&
           batch.shorts == number + 1 && batch.news.generation == number;
}

TEST(ClauseBuffer, ALappedReaderIsToldSo) {
    ClauseBuffer buffer(2, 200);
    for (std::uint32_t number = 0; number < 3; ++number)
        buffer.seal(number, numbered_batch(number));
    Batch batch;
    EXPECT_FALSE(buffer.read(0, batch));
    EXPECT_TRUE(buffer.read(1, batch) && is_whole(batch, 1));
}

TEST(ClauseBuffer, ShowsNothingOfTheLastRunOnceReopened) {
    ClauseBuffer buffer(2, 200);
    buffer.shorts().append(std::array{Lit::from_index(1)});
    buffer.seal(0, numbered_batch(0));
    buffer.close();
    buffer.reopen();
    EXPECT_FALSE(buffer.settled(0));
    EXPECT_EQ(buffer.shorts().size(), 0U);

    buffer.skip_to(1);
    buffer.seal(1, numbered_batch(1));
    Batch batch;
    EXPECT_FALSE(buffer.read(0, batch));
    EXPECT_TRUE(buffer.read(1, batch) && is_whole(batch, 1));
}

TEST(ClauseBuffer, ReadersNeverSeeATornBatchAndLoseNoUnit) {
    constexpr std::uint32_t batches = 20'000;
    ClauseBuffer buffer(2, 200);
    std::atomic<std::uint32_t> lapped{0};
    const auto read_all = [&] {
        Batch batch;
        std::uint32_t units = 0;
        for (std::uint32_t number = 0;; ++number) {
            buffer.bell().sleep_until([&] { return buffer.settled(number); });
            if (buffer.horizon() <= number) break;
            if (!buffer.read(number, batch)) {
                ++lapped;
                continue;
            }
            ASSERT_TRUE(is_whole(batch, number));
            for (; units < batch.shorts; ++units)
                ASSERT_EQ(buffer.shorts()[units][0].index(), units);
        }
        EXPECT_EQ(units, batches);
    };
    {
        Threads readers;
        ASSERT_TRUE(readers.start(read_all) && readers.start(read_all));
        for (std::uint32_t number = 0; number < batches; ++number) {
            buffer.shorts().append(std::array{Lit::from_index(number)});
            buffer.seal(number, numbered_batch(number));
        }
        buffer.close();
    }
    read_all();  // a reader that comes late is lapped for certain
    EXPECT_GE(lapped, batches - 2);
}

TEST(LbdFilter, SettlesOnTheLimitThatFillsItsBudget) {
    for (const auto& [budget, limit] : {std::pair(35.0, 4U), std::pair(75.0, 8U)}) {
        LbdFilter filter;
        for (int period = 0; period < 50; ++period) {
            for (Lbd lbd = 2; lbd < 12; ++lbd) filter.admits(10, lbd);
            filter.end_period(budget);
        }
        EXPECT_EQ(filter.limit(), limit);
    }
}

TEST(DuplicateFilter, KnowsAClauseInAnyOrder) {
    DuplicateFilter filter(1024);
    EXPECT_TRUE(filter.admits(lits({1, -2, 3})));
    EXPECT_FALSE(filter.admits(lits({3, 1, -2})));
    EXPECT_TRUE(filter.admits(lits({1, 2, 3})));
}

/// Two ports of one exchange.
struct Pair {
    struct WouldWait {};

    explicit Pair(ImportSchedule schedule, Exchange::Budgets budgets = {100, 100},
                  Port::Diet its_diet = Port::Diet::affordable)
        : diet(its_diet), exchange(1, 1, schedule, budgets) {}

    bool ready(std::uint64_t period) {
        try {
            reader.await(period);
            return true;
        } catch (const WouldWait&) {
            return false;
        }
    }

    Formula collected(std::uint64_t period) {
        Formula formula;
        reader.seal(period, {});
        news = reader.collect(period);
        reader.drain([&](Lits lemma, Lbd) { formula.push_back(numbers(lemma)); });
        return formula;
    }

    Port::Diet diet;
    Exchange exchange;
    Counters counters;
    Port::Wait refuse = [](Bell&, const Predicate&) { throw WouldWait(); };
    Port writer{exchange, 0, Port::Diet::affordable, counters, refuse, [](Lits) {}};
    Port reader{exchange, 1, diet, counters, refuse, [](Lits) {}};
    News news;
};

TEST(Port, ADeterministicReaderGetsExactlyTheBatchOfMarginPeriodsAgo) {
    Pair pair(ImportSchedule::deterministic(1));
    for (const int period : {0, 1}) {
        pair.writer.put(lits({period + 1, 8, 9}), 2);
        pair.writer.seal(static_cast<std::uint64_t>(period), {});
    }
    pair.exchange.close(0);
    EXPECT_EQ(pair.collected(0), Formula());
    EXPECT_EQ(pair.collected(1), (Formula{{1, 8, 9}}));
    EXPECT_EQ(pair.collected(2), (Formula{{2, 8, 9}}));
    EXPECT_EQ(pair.collected(3), Formula());  // the writer has closed, so nobody waits for it
}

TEST(Port, WhatArrivesDuringADrainWaitsForTheNext) {
    Pair pair(ImportSchedule::deterministic(0));
    pair.writer.put(lits({1, 2, 3}), 2);
    pair.writer.seal(0, {});
    pair.reader.seal(0, {});
    pair.reader.seal(1, {});
    pair.reader.collect(0);
    pair.writer.put(lits({4, 5, 6}), 2);
    pair.writer.seal(1, {});
    pair.exchange.close(0);
    Formula first;
    pair.reader.drain([&](Lits lemma, Lbd) {
        pair.reader.collect(1);
        first.push_back(numbers(lemma));
    });
    EXPECT_EQ(first, (Formula{{1, 2, 3}}));
    EXPECT_EQ(pair.collected(2), (Formula{{4, 5, 6}}));
}

TEST(Port, IsReadyOnceEveryPeerIsWithinTheMarginOrExcused) {
    Pair pair(ImportSchedule::deterministic(1));
    pair.reader.seal(0, {});
    EXPECT_TRUE(pair.ready(0));
    pair.reader.seal(1, {});
    EXPECT_FALSE(pair.ready(1));
    pair.writer.seal(0, {});
    EXPECT_TRUE(pair.ready(1));
    pair.exchange.buffers[0].skip_to(50);
    EXPECT_EQ(pair.collected(50), Formula());
    EXPECT_FALSE(pair.ready(51));
}

TEST(Port, AReaderThatSkippedPeriodsGetsTheShortClausesAndTheLastNews) {
    Pair pair(ImportSchedule::deterministic(1));
    pair.writer.put(lits({1, 2}), 2);
    pair.writer.put(lits({1, 3, 4}), 2);
    pair.writer.seal(0, {});
    pair.writer.seal(1, {0, true});
    pair.exchange.close(0);
    EXPECT_EQ(pair.collected(40), (Formula{{1, 2}}));
    EXPECT_TRUE(pair.news.over);
}

TEST(Exchange, OffersGrowWithThePeersOnlyUpToFourTimes) {
    for (const auto& [peers, offered] : {std::pair(1U, 400), {8, 400}, {16, 800}, {100, 1600}})
        EXPECT_DOUBLE_EQ(
            Exchange(peers + 1, 2, ImportSchedule::free_running(), {400, 1}).export_budget * peers,
            offered);
}

TEST(Port, ImportsFollowTheReadersOwnConflicts) {
    for (const auto& [conflicts, taken] : {std::pair(1U, 1U), {4U, 4U}}) {
        Pair pair(ImportSchedule::free_running(), {1000, 10});
        Formula last;
        for (int period = 0; period < 300; ++period) {
            for (int lbd = 2; lbd < 10; ++lbd)
                pair.writer.put(lits({1, 2, 3, 4, 5, 6, 7, 10 + lbd, 20 + period}),
                                static_cast<Lbd>(lbd));
            pair.writer.seal(static_cast<std::uint64_t>(period), {});
            pair.counters.conflicts += conflicts;
            last = pair.collected(static_cast<std::uint64_t>(period));
        }
        EXPECT_EQ(last.size(), taken);
    }
}

TEST(Port, EachDietTakesItsOwnLemmas) {
    const Literals replacement{1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (const auto& [diet, taken] :
         {std::pair(Port::Diet::affordable,
                    Formula{{1}, {1, 2, 3}, {4, 5, 6}, {7, 8, 9}, replacement}),
          {Port::Diet::good, Formula{{1}, {1, 2, 3}, {4, 5, 6}, replacement}},
          {Port::Diet::none, Formula()}}) {
        Pair pair(ImportSchedule::free_running(), {100, 100}, diet);
        pair.writer.put(lits({1}), 1);
        pair.writer.put(lits({1, 2, 3}), 2);
        pair.writer.put(lits({4, 5, 6}), Port::good_lbd);
        pair.writer.put(lits({7, 8, 9}), Port::good_lbd + 1);
        ASSERT_TRUE(pair.writer.wants(replacement.size(), replacement_lbd));
        pair.writer.put(lits(replacement), replacement_lbd);
        pair.writer.seal(0, {7});
        EXPECT_EQ(pair.collected(0), taken);
        EXPECT_EQ(pair.news.generation, 7U);
    }
}

TEST(Port, ADeterministicServiceIsDesertedOnlyOnceItHasHadTheLastBatch) {
    Pair pair(ImportSchedule::deterministic(2));
    for (const std::uint64_t period : {0U, 1U}) pair.writer.seal(period, {});
    pair.exchange.close(0);
    for (std::uint64_t period = 0; period < 6; ++period) {
        pair.collected(period);
        EXPECT_EQ(pair.reader.deserted(period), period >= 4);
    }
}

TEST(Port, AmongManyLooksAtFewBuffersInAPeriodAndStillGetsEveryLemma) {
    constexpr std::uint32_t workers = 64;
    for (const ImportSchedule schedule :
         {ImportSchedule::free_running(), ImportSchedule::deterministic(0)}) {
        Exchange exchange(workers, 0, schedule.among(workers), {400, 100});
        Counters counters;
        std::deque<Port> ports;
        for (std::uint32_t index = 0; index < workers; ++index)
            ports.emplace_back(exchange, index, Port::Diet::affordable, counters, Port::Wait(),
                               [](Lits) {});
        std::size_t lemmas = 0;
        for (int period = 0; period < 12; ++period) {
            for (int peer = 1; Port & port : ports) {
                if (period < 5) port.put(lits({peer++, 100 + period, 200}), 2);
                port.seal(static_cast<std::uint64_t>(period), {});
            }
            ports[0].collect(static_cast<std::uint64_t>(period));
            std::set<int> senders;
            ports[0].drain([&](Lits lemma, Lbd) {
                senders.insert(numbers(lemma)[0]);
                ++lemmas;
            });
            EXPECT_LE(senders.size(), 16U);
        }
        EXPECT_EQ(lemmas, 5 * (workers - 1));
    }
}

TEST(Port, UnitsAndBinaryClausesOutliveTheRing) {
    Pair pair(ImportSchedule::free_running(), {1, 1});
    pair.writer.put(lits({1}), 1);
    for (int other = 3; other < 1003; ++other) pair.writer.put(lits({2, other}), 2);
    for (std::uint64_t period = 0; period < 500; ++period) pair.writer.seal(period, {});
    EXPECT_EQ(pair.collected(0).size(), 1001U);
    EXPECT_GT(pair.counters.batches_missed, 0U);
}

}  // namespace
}  // namespace tutti::test
