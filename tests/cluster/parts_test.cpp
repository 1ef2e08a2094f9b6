#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "base/random.hpp"
#include "checkpoint/codec.hpp"
#include "cluster/escrow.hpp"
#include "cluster/generation_codec.hpp"
#include "cluster/merge.hpp"
#include "cluster/messages.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

/// Each is its LBD, and then its variables.
using LemmaTable = std::vector<std::vector<std::uint32_t>>;

Lemmas lemmas_from(const LemmaTable& table) {
    Lemmas lemmas;
    for (const auto& row : table) {
        std::vector<Lit> lits;
        for (std::size_t i = 1; i < row.size(); ++i) lits.emplace_back(Var(row[i]));
        lemmas.add(lits, row[0]);
    }
    return lemmas;
}

LemmaTable table_from(const Lemmas& lemmas) {
    LemmaTable table;
    lemmas.for_each([&](Lits lits, Lbd lbd) {
        table.push_back({lbd});
        for (const Lit lit : lits) table.back().push_back(lit.var().index());
    });
    return table;
}

TEST(LemmaMerger, TakesTheBestOnceUpToItsCap) {
    const std::array inputs{lemmas_from({{5, 1, 2, 3}, {3, 4, 5, 6, 7}, {2, 8, 9}}),
                            lemmas_from({{2, 3, 2, 1}, {1, 7}, {3, 1, 5, 9}, {1, 2, 4, 6}})};
    EXPECT_EQ(table_from(LemmaMerger(15).merge(inputs)),
              (LemmaTable{{1, 7}, {2, 8, 9}, {1, 2, 4, 6}, {2, 3, 2, 1}, {3, 1, 5, 9}}));
    EXPECT_EQ(table_from(LemmaMerger(100).merge(inputs)).size(), 6U);
}

TEST(LemmaMerger, KeepsShortClausesThatDoNotFitForLaterEpochs) {
    LemmaMerger merger(3);
    const std::array inputs{lemmas_from({{2, 1, 2}, {2, 3, 4}, {2, 5, 6, 7}, {1, 8}})};
    EXPECT_EQ(table_from(merger.merge(inputs)), (LemmaTable{{1, 8}, {2, 1, 2}}));
    EXPECT_EQ(table_from(merger.merge({})), (LemmaTable{{2, 3, 4}}));
    EXPECT_TRUE(merger.merge({}).words.empty());
}

TEST(LemmaMerger, ItsCapGrowsByOneStepWhenTheRanksDouble) {
    EXPECT_EQ(literal_cap(100, 1), 100U);
    EXPECT_EQ(literal_cap(100, 2), 200U);
    for (std::uint32_t ranks = 2; ranks < 3000; ++ranks)
        EXPECT_EQ(literal_cap(100, 2 * ranks), literal_cap(100, ranks) + 25);
}

TEST(LemmaMerger, ARankIsNotDeliveredWhatItHasOffered) {
    EXPECT_EQ(table_from(without(lemmas_from({{1, 4}, {2, 1, 2, 3}, {2, 5, 6}}),
                                 lemmas_from({{3, 3, 1, 2}}))),
              (LemmaTable{{1, 4}, {2, 5, 6}}));
}

TEST(Escrow, HoldsOriginalsForTwoEpochsAndCopiesUntilTheyAreTaken) {
    const DratFormat text{false, {}};
    Escrow escrow(&text);
    const ProofChunk first = escrow.settle(lemmas_from({{2, 0, 1, 2}, {1, 9}}),
                                           lemmas_from({{2, 7, 8}, {2, 3, 4, 5}}), 0, 1);
    EXPECT_EQ(first.steps, "4 5 6 0\n");
    EXPECT_EQ(first.handover_deletions, "");
    EXPECT_EQ(escrow.settle({}, {}, 0, 1).handover_deletions, "d 1 2 3 0\n");
    const ProofChunk third = escrow.settle({}, {}, 1, 4);
    EXPECT_EQ(third.handover_deletions, "d 4 5 6 0\n");
    EXPECT_EQ(third.generation, 4U);
}

TEST(ProofPart, MergesSegmentsByEpochUpToTheEmptyClause) {
    StringSink whole;
    ProofPart part(&whole);
    part.write("round ");
    part.begin_epochs();
    part.write("own ");
    ProofSegment epoch{part.cut(), false};
    part.write("late ");
    epoch.append({"empty", true});
    epoch.append({"other ", false});
    part.write_merged(epoch);
    part.write_merged({part.cut(), false});
    EXPECT_EQ(whole.bytes, "round own empty");
}

TEST(Codec, ReadsWhatItWroteAndRefusesAnyPartOfIt) {
    message::Offer offer{lemmas_from({{2, 1, 70'000, 1U << 29}}).words,
                         {{"a\0b", 3}, true},
                         7,
                         true,
                         message::Claim{{1ULL << 40, 3, 2}, Result::satisfiable, Model(5, true), 6},
                         {}};
    const std::string bytes = encode(offer);
    const auto copy = decode<message::Offer>(bytes);
    EXPECT_EQ(copy.lemmas, offer.lemmas);
    EXPECT_EQ(copy.proof.steps, offer.proof.steps);
    EXPECT_EQ(copy.claim.value_or(message::Claim()).finish.period, 1ULL << 40);
    EXPECT_EQ(encode(copy), bytes);
    for (std::size_t size = 0; size < bytes.size(); ++size)
        EXPECT_THROW(decode<message::Offer>(bytes.substr(0, size)), Error);
    EXPECT_THROW(decode<message::Offer>(bytes + '\0'), Error);
}

std::vector<std::vector<Lit>> sorted_clauses_of(const Generation& generation) {
    std::vector<std::vector<Lit>> all;
    generation.shorts.for_each_binary([&](Lit a, Lit b) { all.push_back({a, b}); });
    for (const ClauseList& piece : generation.clauses)
        for (const Lits clause : piece)
            if (clause.size() != 2) all.emplace_back(clause.begin(), clause.end());
    std::sort(all.begin(), all.end());
    return all;
}

TEST(GenerationCodec, KeepsTheClausesAndTheMap) {
    TaskPool pool;
    Random random(3, 0);
    for (const std::uint32_t count : {0U, 5U, 16384U, 20000U}) {
        ClausePieces pieces(2);
        for (std::uint32_t i = 0; i < count; ++i) {
            std::uint32_t var = random.below(900);
            for (Lit& lit : pieces[i % 2].add_blank(i % 5))
                lit = Lit(Var(var += 1 + random.below(20)), random.below(2) == 0);
        }
        Generation original(1000, std::move(pieces), pool);
        original.number = 9;
        original.map.images[Var(3)] = Image::gone();
        original.map.images[Var(4)] = Image::constant(false);
        original.parities.add({Lit(Var(1)), ~Lit(Var(2))});
        original.splits = {Var(8), Var(5)};

        const auto copy = decode_generation(encode_generation(original), pool);
        EXPECT_EQ(copy->number, 9U);
        EXPECT_EQ(copy->size, count);
        EXPECT_TRUE(sorted_clauses_of(*copy) == sorted_clauses_of(original));
        EXPECT_TRUE(copy->map.images[Var(3)].is_gone() && copy->map.images[Var(4)].is_false());
        EXPECT_EQ(copy->map.permanent(Lit(Var(999))), Lit(Var(999)));
        EXPECT_EQ(copy->parities.literals(), 2U);
        EXPECT_EQ(copy->splits, original.splits);
    }
}

}  // namespace
}  // namespace tutti::test
