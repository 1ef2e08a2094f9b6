#include <gtest/gtest.h>

#include "base/packed_clauses.hpp"
#include "certify/certify.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

ProofCheck checked_as_sr(const Formula& formula, const std::string& proof,
                         std::uint32_t checkers = 1) {
    PackedClauses packed;
    for (const Literals& clause : formula) pack_clause(clause, packed);
    const std::string_view piece = packed;
    certify::Settings settings;
    settings.reads_witnesses = true;
    settings.most_checkers = checkers;
    settings.round_ticks = 5000;
    TaskPool pool;
    return certify::check_proof({&piece, 1}, *open_memory(proof), "p", settings, pool,
                                StopSignal());
}

std::string sr_proof_of(const Formula& formula) {
    return solve(formula, "threads=1 sr=true counting=false binary=false").proof;
}

TEST(Witness, TheSolversOwnProofsAreAcceptedByAnyNumberOfCheckers) {
    Random random(9);
    const Formula formula = shuffled(pigeonhole(9, 8), random);
    for (const std::uint32_t checkers : {1U, 4U}) {
        const ProofCheck check = checked_as_sr(formula, sr_proof_of(formula), checkers);
        EXPECT_TRUE(check.verified()) << check.reason;
        EXPECT_GT(check.witnesses, 0U);
    }
}

TEST(Witness, NoProofIsAcceptedForATwinThatHasAModel) {
    const Formula formula = pigeonhole(6, 5);
    const std::string proof = sr_proof_of(formula);
    for (std::size_t dropped = 0; dropped < formula.size(); ++dropped) {
        Formula twin = formula;
        twin.erase(twin.begin() + static_cast<std::ptrdiff_t>(dropped));
        EXPECT_FALSE(checked_as_sr(twin, proof).verified()) << dropped;
    }
}

TEST(Witness, MustKeepAUnitWhoseReasonHasBeenDeleted) {
    const Formula formula{{1}, {-1, 2}, {-3, 4}, {-3, -4}};
    EXPECT_EQ(
        checked_as_sr(formula, "d -1 2 0\n-2 -2 0\n0\n").reason,
        "p:2: step 2: the lemma '-2 0' does not follow by unit propagation, nor does what its "
        "witness makes of '2 0'");
}

TEST(Witness, MustSatisfyItsOwnLemma) {
    EXPECT_FALSE(checked_as_sr({{-1}}, "1 1 1 -1 1 0\n0\n").verified());
    EXPECT_FALSE(checked_as_sr({{-1}, {-2}}, "1 1 1 -1 -2 0\n0\n").verified());
}

TEST(Witness, ThatIsMalformedIsNamed) {
    for (const char* const line : {"1 1 2 -2 0\n", "1 1 1 2 0\n", "1 1 2 1 2 3 0\n"})
        EXPECT_EQ(checked_as_sr({{1, 2}}, line).reason,
                  "p:1: step 1: the witness names a variable twice, or lacks an image");
}

}  // namespace
}  // namespace tutti::test
