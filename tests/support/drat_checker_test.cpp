#include "support/drat_checker.hpp"

#include <gtest/gtest.h>

namespace tutti::test {
namespace {

using namespace std::string_view_literals;

Formula all_four() { return {{1, 2}, {-1, 2}, {1, -2}, {-1, -2}}; }

TEST(DratChecker, AcceptsARefutationInBothFormats) {
    EXPECT_TRUE(check_drat(all_four(), "2 0\nd 2 1 0\n0\n", false).refutes);
    EXPECT_TRUE(check_drat(all_four(), "a\x04\0d\x04\x02\0a\0"sv, true).refutes);
}

TEST(DratChecker, RejectsABadLemma) {
    EXPECT_TRUE(check_drat({{1, 2}, {-1, 3}}, "1 0\n", false).error.starts_with("bad lemma"));
    EXPECT_TRUE(check_drat(all_four(), "0\n", false).error.starts_with("bad lemma"));
}

TEST(DratChecker, RejectsALemmaWhoseSupportWasDeleted) {
    EXPECT_TRUE(check_drat(all_four(), "d 1 2 0\n2 0\n", false).error.starts_with("bad lemma"));
}

TEST(DratChecker, RejectsTheDeletionOfAnAbsentClause) {
    EXPECT_TRUE(check_drat(all_four(), "d 1 3 0\n", false).error.starts_with("absent"));
    EXPECT_TRUE(check_drat(all_four(), "d 1 2 0\nd 1 2 0\n", false).error.starts_with("absent"));
}

TEST(DratChecker, AcceptsARatStepOnlyWithItsPivotFirst) {
    const Formula formula{{1, 2}, {-1, 4}};
    EXPECT_EQ(check_drat(formula, "3 1 0\n", false).error, "");
    EXPECT_NE(check_drat(formula, "1 3 0\n", false).error, "");
}

TEST(DratChecker, RejectsAProofThatIsCutShort) {
    EXPECT_NE(check_drat(all_four(), "2 0\n1", false).error, "");
    EXPECT_NE(check_drat(all_four(), "a\x04", true).error, "");
}

}  // namespace
}  // namespace tutti::test
