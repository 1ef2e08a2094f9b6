#include <gtest/gtest.h>

#include <array>
#include <climits>
#include <thread>

#include "base/text.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

void add_hard_formula(Solver& solver) {
    Random random(1);
    for (const Literals& clause : random_formula(random, 900, 4500)) solver.add_clause(clause);
}

TEST(Solver, SolvesTheEmptyFormulaAndRefutesTheEmptyClause) {
    EXPECT_EQ(solve_and_check({}, "threads=2").result, Result::satisfiable);
    EXPECT_EQ(solve_and_check({{1, 2}, {}}, "threads=2").result, Result::unsatisfiable);
    EXPECT_EQ(solve_and_check({{1}, {-1}}, "").result, Result::unsatisfiable);
}

TEST(Solver, MisuseThrowsAndLeavesItUsable) {
    Solver solver;
    EXPECT_THROW(solver.add_clause({-1, 0}), UsageError);
    EXPECT_THROW(solver.add_clause({INT_MIN}), UsageError);
    EXPECT_THROW(static_cast<void>(solver.value(1)), UsageError);
    EXPECT_THROW(solver.set_option("branching", "psychic"), UsageError);
    solver.add_clause({1});
    EXPECT_EQ(solver.solve(), Result::satisfiable);
    EXPECT_THROW(solver.set_option("threads", "3"), UsageError);
    EXPECT_TRUE(solver.value(1));
    EXPECT_FALSE(solver.value(-1));
}

TEST(Solver, ReadsARealOptionInDecimalNotationOnly) {
    Solver solver;
    for (const char* quarter : {"0.25", ".25", "25e-2", "0.025E+1"}) {
        solver.set_option("time", quarter);
        EXPECT_EQ(solver.option("time"), "0.25");
    }
    for (const char* wrong : {"", ".", " 1", "1 ", "+1", "1e", "1-", "1.2.3", "0,5", "0x1", "nan",
                              "inf", "1e999", "h", "-1h", "2x", "1:", "1:2:3:4", "-1:00"})
        EXPECT_THROW(solver.set_option("time", wrong), UsageError) << wrong;
}

TEST(Solver, ReadsUnitsExponentsAndWordsOfTruthByBothWays) {
    const std::vector<std::array<std::string, 3>> cases{
        {"time", "2h", "7200"},       {"time", "1.5m", "90"},
        {"time", "250ms", "0.25"},    {"time", "01:00:00", "3600"},
        {"time", "08:09", "489"},     {"time", "1-12", "129600"},
        {"time", "1-00:30", "88200"}, {"time", "2-01:00:05", "176405"},
        {"memory", "8G", "8192"},     {"memory", "1.5GiB", "1536"},
        {"memory", "10k", "1"},       {"conflicts", "1e6", "1000000"},
        {"seed", "010", "10"},        {"seed", "18446744073709551613", "18446744073709551613"},
        {"share", "No", "false"},     {"deterministic", "1", "true"}};
    for (const auto& [name, text, value] : cases) {
        Solver by_name;
        by_name.set_option(name, text);
        EXPECT_EQ(by_name.option(name), value) << text;
        Solver by_words;
        by_words.set_options(concat("-q --result file --", name, ' ', text));
        EXPECT_EQ(by_words.option(name), value) << text;
    }
    for (const char* wrong : {"--conflicts 1.5", "--seed 2e19", "--seed -1", "--memory 8X", "-j",
                              "--share 2", "--models 2", "file"})
        EXPECT_THROW(Solver().set_options(wrong), UsageError) << wrong;
}

TEST(Solver, NamesTheNearestOptionOrChoice) {
    const auto hint_of = [](const std::function<void(Solver&)>& call) -> std::string {
        try {
            Solver solver;
            call(solver);
        } catch (const UsageError& error) {
            return std::string(split(error.what(), ';').back());
        }
        return "no error";
    };
    EXPECT_EQ(hint_of([](Solver& s) { s.set_option("thread", "3"); }), " did you mean 'threads'?");
    EXPECT_EQ(hint_of([](Solver& s) { s.set_option("mode", "stabel"); }),
              " did you mean 'stable'?");
    EXPECT_EQ(hint_of([](Solver& s) { s.set_options("--no-elimnate"); }),
              " did you mean '--no-eliminate'?");
    EXPECT_EQ(hint_of([](Solver& s) { s.set_option("colour", "1"); }), "unknown option 'colour'");
}

TEST(Solver, ReplacesAStrangeFileOnlyByForceAndItsInputNever) {
    const Scratch scratch;
    scratch.write("notes", "notes\n");
    scratch.write("input", "p cnf 1 2\n1 0\n-1 0\n");
    Solver solver;
    solver.read_dimacs(scratch.path("input"));
    EXPECT_THROW(solver.write_core(scratch.path("notes")), OutputError);
    solver.set_option("force", "true");
    EXPECT_THROW(solver.write_core(scratch.path("input")), OutputError);
    solver.write_core(scratch.path("notes"));
    EXPECT_FALSE(std::filesystem::exists(scratch.path("notes")));
    EXPECT_EQ(solver.solve(), Result::unsatisfiable);
    EXPECT_EQ(Solver().read_dimacs(scratch.path("notes")).clauses, 2U);
}

TEST(Solver, TellsTheProjectionOfTheLastFile) {
    const Scratch scratch;
    scratch.write("projected", "p cnf 3 1\nc ind 3 1 0\n1 2 0\n");
    scratch.write("plain", "p cnf 3 1\n1 2 0\n");
    Solver solver;
    solver.read_dimacs(scratch.path("projected"));
    EXPECT_EQ(solver.projection(), (Literals{1, 3}));
    solver.read_dimacs(scratch.path("plain"));
    EXPECT_EQ(solver.projection(), std::nullopt);
}

TEST(Solver, AMalformedFileAddsNothing) {
    const Scratch scratch;
    scratch.write("bad.cnf", "p cnf 1 3\n1 0\n-1 0\n?\n");
    Solver solver;
    EXPECT_THROW(solver.read_dimacs(scratch.path("bad.cnf")), InputError);
    EXPECT_THROW(solver.read_dimacs(scratch.path("absent.cnf")), InputError);
    EXPECT_EQ(solver.solve(), Result::satisfiable);
}

TEST(Solver, AnotherThreadCanReportAndInterrupt) {
    for (const char* mode : {"deterministic=true", "deterministic=false"}) {
        Solver solver;
        configure(solver, std::string("threads=3 ") + mode);
        add_hard_formula(solver);
        std::thread watcher([&] {
            while (solver.report().total("conflicts") < 100)
                std::this_thread::sleep_for(std::chrono::milliseconds(2));
            solver.interrupt();
        });
        EXPECT_EQ(solver.solve(), Result::unknown);
        watcher.join();
        EXPECT_EQ(solver.report().reason, "interrupted");
    }
}

TEST(Solver, StopsAtItsTimeLimit) {
    Solver solver;
    configure(solver, "threads=2 time=0.05");
    add_hard_formula(solver);
    EXPECT_EQ(solver.solve(), Result::unknown);
    EXPECT_EQ(solver.report().reason, "time limit");
}

TEST(Solver, AFailingProofSinkEndsTheSearch) {
    struct FullDisk final : ProofSink {
        void write(std::string_view) override { throw OutputError("full"); }
    } sink;
    Solver solver;
    configure(solver, "threads=3 deterministic=true");
    solver.write_proof(sink);
    add_hard_formula(solver);
    EXPECT_THROW(solver.solve(), OutputError);
}

}  // namespace
}  // namespace tutti::test
