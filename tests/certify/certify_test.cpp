#include "certify/certify.hpp"

#include <gtest/gtest.h>

#include "base/literal.hpp"
#include "base/packed_clauses.hpp"
#include "base/text.hpp"
#include "support/drat_checker.hpp"
#include "support/lrat_checker.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

struct Certified {
    ProofCheck check;
    std::string lrat;
    std::size_t candidates = 0;
};

/// So many checkers, with rounds so short that a small proof has them skip, retire and be copied.
certify::Settings busy_checkers(std::uint32_t count) {
    certify::Settings settings;
    settings.most_checkers = count;
    settings.round_ticks = 5000;
    settings.spool_bytes = 0;
    settings.keeps_checkers = count % 3 != 0;
    settings.binary_lrat = count % 2 == 0;
    return settings;
}

/// Fails the test unless an accepted proof comes with LRAT that the reference accepts.
Certified certified(const Formula& formula, const std::string& proof,
                    certify::Settings settings = {}, std::uint32_t threads = 1) {
    PackedClauses packed;
    for (const Literals& clause : formula) pack_clause(clause, packed);
    const std::vector<std::string_view> pieces{"", packed};
    StringSink lrat;
    settings.lrat = &lrat;
    TaskPool pool(threads);
    const ProofCheck check =
        certify::check_proof(pieces, *open_memory(proof), "p", settings, pool, StopSignal());
    if (!check.verified()) {
        EXPECT_EQ(lrat.bytes, "");
        return {check, "", 0};
    }
    const LratVerdict verdict = check_lrat(formula, lrat.bytes, settings.binary_lrat);
    EXPECT_EQ(verdict.error, "") << to_dimacs(formula) << proof;
    return {check, lrat.bytes, verdict.candidates};
}

std::string proof_line(const Literals& clause) {
    std::string line;
    for (const int literal : clause) line += concat(literal, ' ');
    return line + "0\n";
}

std::string text_proof_of(const Formula& formula, const std::string& settings = "threads=1") {
    return solve(formula, settings + hurried + "binary=false").proof;
}

Formula all_four_pairs() { return {{1, 2}, {-1, 2}, {1, -2}, {-1, -2}}; }

Formula example_of_the_format() {
    return {{1, 2, -3},   {-1, -2, 3}, {2, 3, -4}, {-2, -3, 4},
            {-1, -3, -4}, {1, 3, 4},   {-1, 2, 4}, {1, -2, -4}};
}

TEST(Certify, AcceptsTheRatExampleOfTheFormat) {
    const Certified result = certified(example_of_the_format(), "-1 0\nd -1 2 4 0\n2 0\n0\n");
    EXPECT_TRUE(result.check.verified());
    EXPECT_EQ(result.check.rat_lemmas, 1U);
    EXPECT_EQ(result.candidates, 3U);
    EXPECT_TRUE(result.check.warnings.empty());
}

TEST(Certify, ThePivotIsTheFirstLiteral) {
    const Formula formula{{1, 2}, {-1, 2}, {3, 4}};
    EXPECT_TRUE(
        certified(formula, "5 -2 0\n0\n").check.reason.starts_with("p:2: step 2: the empty"));
    EXPECT_EQ(certified(formula, "-2 5 0\n0\n").check.reason,
              "p:1: step 1: the lemma '-2 5 0' does not follow by unit propagation, nor does its "
              "resolvent with '1 2 0'");
}

TEST(Certify, ADeletionRemovesOneCopyWhateverTheOrderOfLiterals) {
    Formula formula = all_four_pairs();
    EXPECT_FALSE(certified(formula, "d 2 1 0\n2 0\n0\n").check.verified());
    formula.push_back({2, 1, 1});
    EXPECT_TRUE(certified(formula, "d 2 1 0\n2 0\n0\n").check.verified());
    EXPECT_FALSE(certified(formula, "d 2 1 0\nd 1 2 2 0\n2 0\n0\n").check.verified());
}

TEST(Certify, AFixedLiteralOutlivesItsReasonAndCannotBeFlipped) {
    const Formula needs_three{{4}, {-4, 3}, {-3, 1, 2}, {-1, 2}, {1, -2}, {-1, -2}};
    EXPECT_TRUE(certified(needs_three, "d -4 3 0\nd 4 0\n2 0\n0\n").check.verified());
    EXPECT_FALSE(certified({{1}}, "d 1 0\n-1 0\n0\n").check.verified());
    EXPECT_FALSE(certified({{1}, {-1, 2}}, "d -1 2 0\n-2 0\n0\n").check.verified());
}

TEST(Certify, WarnsOfAbsentClausesAndOfAMissingEmptyClause) {
    const ProofCheck check = certified(all_four_pairs(), "d 7 8 0\nd 1 8 0\n2 0\n").check;
    EXPECT_TRUE(check.verified());
    ASSERT_EQ(check.warnings.size(), 2U);
    EXPECT_TRUE(check.warnings[0].starts_with("p:1: step 1: warning: deletes a clause"));
    EXPECT_TRUE(check.warnings[0].ends_with("(2)"));
}

TEST(Certify, RejectsAProofThatEndsEarlyOrIsDamagedBeforeItsEmptyClause) {
    EXPECT_EQ(
        certified(all_four_pairs(), "1 2 3 0\n").check.reason,
        "p: the proof ends after 1 steps without a refutation: it is truncated or incomplete");
    EXPECT_EQ(certified(all_four_pairs(), "2 0\n1 ? 0\n0\n").check.reason,
              "p:2: step 2: '?' is not a literal");
    EXPECT_TRUE(certified(all_four_pairs(), "2 0\n0\n?").check.verified());
}

TEST(Certify, TautologiesAndRepeatedLiteralsKeepTheirIds) {
    certify::Settings as_text;
    as_text.binary_lrat = false;
    const Certified result = certified({{1, -1}, {2, 2}, {5, 6}, {-2}}, "0\n", as_text);
    EXPECT_EQ(result.lrat, "4 d 1 3 0\n5 2 0 2 0\n5 d 2 0\n6 0 4 5 0\n");
    EXPECT_EQ(result.check.core, (std::vector<std::uint64_t>{2, 4}));
    EXPECT_EQ(certified({{1}, {}}, "", as_text).lrat, "2 d 1 0\n3 0 2 0\n");
    EXPECT_FALSE(certified({}, "0\n").check.verified());
}

TEST(Certify, VariablesMayBeAsLargeAsTheFormatAllows) {
    const int big = INT32_MAX;
    const Formula formula{{big, 2}, {-big, 2}, {big, -2}, {-big, -2}};
    EXPECT_TRUE(certified(formula, concat(big - 1, " 0\n", big, " 0\n0\n")).check.verified());
}

TEST(Certify, AcceptsTheSolversProofsAndFindsAnUnsatisfiableCore) {
    Random random(1);
    for (std::uint32_t round = 0; round < 24; ++round) {
        const Formula formula = round % 3 == 0   ? shuffled(pigeonhole(6, 5), random)
                                : round % 3 == 1 ? miter(random, 8, 50)
                                                 : random_formula(random, 50, 330);
        const std::string proof = text_proof_of(formula, "threads=2 deterministic=true");
        const ProofCheck check = certified(formula, proof, busy_checkers(1 + round % 5), 2).check;
        ASSERT_TRUE(check.verified()) << check.reason;
        Formula core;
        for (const std::uint64_t number : check.core) core.push_back(formula.at(number - 1));
        EXPECT_EQ(solve(core, "threads=1", false).result, Result::unsatisfiable);
    }
}

TEST(Certify, InputUnitsMayStandAnywhereAmongWhatTheyImply) {
    EXPECT_EQ(certified({{-2, 3}, {2}, {-4}, {-3}}, "0\n").check.core,
              (std::vector<std::uint64_t>{1, 2, 4}));
    Random random(5);
    for (std::uint32_t round = 0; round < 200; ++round) {
        Formula formula = random_formula(random, 20, 50, 2, 4);
        for (const Literals& unit : random_formula(random, 20, 4, 1, 1)) formula.push_back(unit);
        formula = shuffled(formula, random);
        const std::string proof = text_proof_of(formula);
        EXPECT_EQ(certified(formula, proof, busy_checkers(1 + round % 2)).check.verified(),
                  !brute_force(formula));
    }
}

TEST(Certify, TheLratDependsOnTheCheckersAndNotOnThreadsOrSpooling) {
    const Formula formula = pigeonhole(8, 7);
    const std::string proof = text_proof_of(formula, "threads=1 add-variables=false");
    certify::Settings settings = busy_checkers(8);
    settings.round_ticks = 50'000;
    const std::string lrat = certified(formula, proof, settings, 1).lrat;
    EXPECT_TRUE(certified(formula, proof, settings, 4).lrat == lrat);
    settings.spool_bytes = SIZE_MAX;
    EXPECT_TRUE(certified(formula, proof, settings, 2).lrat == lrat);

    settings.checker_bytes = 0;
    const std::string without_room = certified(formula, proof, settings, 2).lrat;
    EXPECT_TRUE(without_room != lrat);
    settings.most_checkers = 1;
    EXPECT_TRUE(certified(formula, proof, settings, 2).lrat == without_room);
}

TEST(Certify, PassingCheckersGiveTheSameProofOnAnyNumberOfThreads) {
    const Formula formula = pigeonhole(8, 7);
    const std::string proof = text_proof_of(formula, "threads=1 add-variables=false");
    certify::Settings settings = busy_checkers(64);
    settings.keeps_checkers = false;
    const Certified alone = certified(formula, proof, settings, 1);
    EXPECT_TRUE(alone.check.verified());
    EXPECT_TRUE(certified(formula, proof, settings, 4).lrat == alone.lrat);
    settings.most_checkers = 1;
    EXPECT_TRUE(certified(formula, proof, settings, 1).lrat != alone.lrat);
}

/// Adds random clauses that the reference accepts, most of which are RAT only.
std::string add_random_lemmas(Formula& formula, int variables, Random& random) {
    std::string proof;
    for (int attempt = 0; attempt < 60; ++attempt) {
        const Literals lemma = random_formula(random, variables, 1, 2, 3)[0];
        if (!check_drat(formula, proof_line(lemma), false).error.empty()) continue;
        formula.push_back(lemma);
        proof += proof_line(lemma);
    }
    return proof;
}

TEST(Certify, RatOnOldAndNewVariablesBecomesLrat) {
    Random random(2);
    std::size_t candidates = 0;
    for (std::uint32_t round = 0; round < 150; ++round) {
        const Formula formula = random_formula(random, 12, 75);
        if (brute_force(formula)) continue;
        Formula extended = formula;
        std::string proof = add_random_lemmas(extended, 15, random);
        proof += text_proof_of(extended, "threads=1 simplify=false");
        const Certified result = certified(formula, proof, busy_checkers(1 + round % 4));
        ASSERT_TRUE(result.check.verified()) << result.check.reason;
        candidates += result.candidates;
    }
    EXPECT_GT(candidates, 20U);
}

TEST(Certify, AVariableThatIsDefinedAgainGetsANewNumberInLrat) {
    Formula formula;
    for (int signs = 0; signs < 16; ++signs) {
        Literals& clause = formula.emplace_back();
        for (int bit = 0; bit < 4; ++bit)
            clause.push_back((signs >> bit & 1) != 0 ? -bit - 1 : bit + 1);
    }
    // Each clause over 1 and 2 is derived through variable 5, which stands for 3.
    std::string proof;
    for (const std::string pair : {"1 2 ", "1 -2 ", "-1 2 ", "-1 -2 "}) {
        const std::vector<std::string> steps{"5 -3 ", "-5 3 ", pair + "5 ", pair + "-5 "};
        proof += concat(pair, "3 0\n", pair, "-3 0\n", join(steps, "0\n"), "0\n");
        proof += concat("d ", pair, "3 0\nd ", pair, "-3 0\nd 5 -3 0\nd -5 3 0\n");
        proof += concat(pair, "0\nd ", steps[2], "0\nd ", steps[3], "0\n");
    }
    const Certified result = certified(formula, proof + "1 0\n0\n", busy_checkers(1));
    ASSERT_TRUE(result.check.verified()) << result.check.reason;
    EXPECT_NE(result.lrat.find(" -8 3 0"), std::string::npos) << result.lrat;
}

std::vector<std::string> lines_of_proof(const std::string& proof, bool with_deletions) {
    std::vector<std::string> lines;
    for (const std::string_view line : split(proof, '\n'))
        if (!line.empty() && (with_deletions || line[0] != 'd')) lines.emplace_back(line) += '\n';
    return lines;
}

/// Makes no tautology, which would be a RAT candidate for the reference and none for the checker.
void damage_a_step(std::vector<std::string>& lines, int variables, Random& random) {
    const auto line = lines.begin() + random.below(size32(lines));
    const std::string rest = line->substr(line->find(' ') + 1);
    const int literal = random_literal(random, variables);
    const bool clashes = (' ' + rest).find(concat(' ', -literal, ' ')) != std::string::npos;
    const std::uint32_t kind = random.below(4);
    if (kind == 0) std::swap(*line, lines[random.below(size32(lines))]);
    if (kind == 1 && !clashes) *line = concat(literal, ' ', rest);
    if (kind == 2) *line = rest;
    if (kind == 3) lines.erase(line);
}

TEST(Certify, NoProofRefutesASatisfiableFormula) {
    Random random(3);
    const Formula whole = pigeonhole(5, 4);
    const std::string proof = text_proof_of(whole);
    for (std::uint32_t round = 0; round < 400; ++round) {
        Formula formula = whole;
        formula.erase(formula.begin() + random.below(size32(formula)));
        std::vector<std::string> lines = lines_of_proof(proof, round % 2 == 0);
        for (std::uint32_t i = 0; i < round % 4; ++i) damage_a_step(lines, 20, random);
        EXPECT_EQ(certified(formula, join(lines, ""), busy_checkers(1 + round % 3)).check.verdict,
                  ProofCheck::Verdict::rejected);
    }
}

TEST(Certify, NamesTheFirstStepThatTheReferenceRejects) {
    Random random(4);
    const Formula formula = pigeonhole(6, 5);
    const std::string proof = text_proof_of(formula);
    int rejections = 0;
    for (std::uint32_t round = 0; round < 100; ++round) {
        std::vector<std::string> lines = lines_of_proof(proof, false);
        for (int i = 0; i < 2; ++i) damage_a_step(lines, 30, random);
        const ProofCheck check =
            certified(formula, join(lines, ""), busy_checkers(1 + round % 4)).check;
        if (check.verified() || check.reason.starts_with("p: the proof ends")) continue;
        ++rejections;
        lines.resize(std::stoul(check.reason.substr(2)));
        EXPECT_NE(check_drat(formula, join(lines, ""), false).error, "") << check.reason;
        lines.pop_back();
        EXPECT_EQ(check_drat(formula, join(lines, ""), false).error, "") << check.reason;
    }
    EXPECT_GT(rejections, 30);
}

TEST(Certify, EveryStageCanBeStoppedAndARejectionStandsIfItIs) {
    using Stage = certify::Progress::Stage;
    const auto stopping_in = [](Stage stage) {
        certify::Settings settings;
        settings.on_progress = [stage](const certify::Progress& progress) {
            if (progress.stage == stage) throw Stopped();
        };
        return settings;
    };
    for (const Stage stage : {Stage::reading, Stage::checking, Stage::writing})
        EXPECT_THROW(certified(all_four_pairs(), "2 0\n0\n", stopping_in(stage)), Stopped);
    const ProofCheck check = certified({{1, 2}}, "3 0\n0\n", stopping_in(Stage::locating)).check;
    EXPECT_EQ(check.verdict, ProofCheck::Verdict::rejected);
    EXPECT_TRUE(check.reason.ends_with("(earlier steps may be bad too)"));
}

}  // namespace
}  // namespace tutti::test
