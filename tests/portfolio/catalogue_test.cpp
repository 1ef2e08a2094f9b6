#include <gtest/gtest.h>

#include "base/text.hpp"
#include "setup/configuration.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

std::vector<std::string> every_choice() {
    std::vector<std::string> settings;
    for (const OptionRow& row : option_table())
        for (const std::string& choice :
             row.per_worker() ? choices_of(row) : std::vector<std::string>())
            settings.push_back(row.name() + '=' + choice.substr(0, choice.find('[')));
    return settings;
}

struct EveryChoice : testing::TestWithParam<std::string> {};

TEST_P(EveryChoice, WorksWithSharingSimplificationProofsAndDeterminism) {
    Random random(7);
    const std::string settings =
        concat(hurried, "threads=2 deterministic=true distance-conflicts=20 maple-lrb-from=10 ",
               GetParam());
    for (const Formula& formula : {planted_formula(random, 90, 390), pigeonhole(7, 6)}) {
        const Outcome outcome = solve_and_check(formula, settings);
        EXPECT_NE(outcome.result, Result::unknown);
        expect_same_run(outcome, solve(formula, settings));
    }
}

INSTANTIATE_TEST_SUITE_P(Catalogue, EveryChoice, testing::ValuesIn(every_choice()));

TEST(Presets, GiveWayToAnOptionOfTheUserInEitherOrder) {
    for (const char* settings : {"preset=minisat branching=chb simplify=true",
                                 "branching=chb simplify=true preset=textbook"}) {
        Solver solver;
        configure(solver, std::string(settings) + " threads=1");
        solver.solve();
        EXPECT_EQ(solver.report().workers[0].branching, "chb");
        EXPECT_EQ(solver.report().workers[0].mode, "focused");
        EXPECT_EQ(solver.option("simplify"), "true");
    }
}

TEST(Modes, SwitchingKeepsTheHeuristicThatTheUserNamed) {
    const Report report =
        solve(pigeonhole(8, 7), concat(hurried, "branching=adaptive simplify=false chrono=0"))
            .report;
    EXPECT_GT(report.total("mode_switches"), 2U);
    // All but the few conflicts that needed no analysis went through it.
    EXPECT_GT(report.total("adaptive_fast_decays") + report.total("adaptive_slow_decays"),
              report.total("conflicts") * 9 / 10);
}

}  // namespace
}  // namespace tutti::test
