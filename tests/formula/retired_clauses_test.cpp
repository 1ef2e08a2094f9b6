#include <gtest/gtest.h>

#include <algorithm>

#include "formula/additions.hpp"
#include "formula/model_checker.hpp"
#include "support/bench.hpp"
#include "support/drat_checker.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Formula guarded_by(int guard, Formula scope) {
    for (Literals& clause : scope) clause.push_back(-guard);
    return scope;
}

Formula stored_in(const Input& input) {
    Formula stored(1);
    for (const PackedClauses& piece : input.pieces())
        unpack(
            piece,
            [&](std::uint32_t number, bool negative) {
                stored.back().push_back(static_cast<int>(number) * (negative ? -1 : 1));
            },
            [&] { stored.emplace_back(); });
    stored.pop_back();
    return stored;
}

TEST(Additions, EachReaderGetsEveryClauseThatIsNotRetiredOnce) {
    Random random(1);
    Additions additions;
    Formula lasting;
    std::vector<std::size_t> marks(4);
    std::vector<Formula> got(marks.size());
    const auto read_on = [&](std::size_t reader) {
        additions.read_on(marks[reader], [&](Lits clause) {
            if (clause.size() != 4) got[reader].push_back(numbers(clause));
        });
    };
    for (int guard = 11; guard <= 300; ++guard) {
        for (const Literals& clause : guarded_by(guard, random_formula(random, 10, 20))) {
            additions.add(lits(clause));
            if (random.below(30) == 0)
                additions.add(lits(lasting.emplace_back(random_formula(random, 10, 1)[0])));
            if (const std::uint32_t reader = random.below(200); reader < 3) read_on(reader);
        }
        additions.add(lits(lasting.emplace_back(Literals{-guard})));
        additions.drop_satisfied(300);
    }
    for (std::size_t reader = 0; reader < marks.size(); ++reader) {
        read_on(reader);
        EXPECT_EQ(got[reader], lasting);
    }
    EXPECT_LT(additions.size(), 2 * lasting.size());
}

/// An input to which scopes are added, and the model that makes every variable true.
struct ScopedInput {
    void add(const Formula& more) {
        for (const Literals& clause : more) input.add(given.emplace_back(clause));
        input.take_new(pool, StopSignal());
        input.drop_satisfied();
    }
    void add_retired_scope(int guard) {
        add(guarded_by(-guard, random_formula(random, 50, 3000, 8, 8)));
        add({{guard}, {guard + 1000, -guard}});
    }
    [[nodiscard]] Model all_true() const { return Model(input.variables().ids(), true); }

    Random random{1};
    TaskPool pool;
    Input input;
    Formula given;
};

TEST(Input, DropsRetiredClausesAndKeepsTheNumbersOfTheOthers) {
    ScopedInput scoped;
    for (int guard = 101; guard <= 160; ++guard) {
        scoped.add_retired_scope(guard);
        if (guard % 30 != 10) continue;
        ASSERT_LT(scoped.input.size(), 150'000U);
        scoped.input.add(scoped.given.emplace_back(Literals{7, 8}));  // not taken yet
        scoped.input.make_whole();
        const Formula stored = stored_in(scoped.input);
        ASSERT_EQ(stored.size(), scoped.given.size());
        for (std::size_t i = 0; i < stored.size(); ++i)
            ASSERT_TRUE(stored[i] == scoped.given[i] ||
                        (scoped.given[i].size() == 9 && stored[i] == Literals{101, -101}));
        EXPECT_EQ(scoped.input.take_new(scoped.pool, StopSignal())[0].size(), 1U);
    }
}

TEST(Input, KeepsAllOfItsFirstClauses) {
    ScopedInput scoped;
    Formula formula = guarded_by(51, random_formula(scoped.random, 50, 40'000, 8, 8));
    formula.push_back({-51});
    scoped.add(formula);
    EXPECT_EQ(stored_in(scoped.input), formula);
}

TEST(ModelChecker, SeesEveryClauseThatIsLeftAfterOthersWereDropped) {
    ScopedInput scoped;
    ModelChecker checker;
    for (int guard = 101; guard <= 125; ++guard) {
        scoped.add_retired_scope(guard);
        ASSERT_TRUE(checker.accepts(scoped.all_true(), scoped.input, scoped.pool));
    }
    ASSERT_LT(scoped.input.size(), 100'000U);
    for (const std::uint32_t number : {101U, 1101U, 125U, 1125U}) {
        for (int check = 0; check < 6; ++check)
            ASSERT_TRUE(checker.accepts(scoped.all_true(), scoped.input, scoped.pool));
        Model wrong = scoped.all_true();
        wrong[scoped.input.variables().find(number)] = false;
        EXPECT_FALSE(checker.accepts(wrong, scoped.input, scoped.pool));
    }
}

TEST(RetiredClauses, LeaveAWorkerWhoseCallsAreAllEasy) {
    Random random(1);
    Solver solver;
    configure(solver, "threads=1");
    std::uint64_t most_bytes = 0;
    for (int guard = 301; guard <= 500; ++guard) {
        for (const Literals& clause : guarded_by(guard, random_formula(random, 300, 200)))
            solver.add_clause(clause);
        ASSERT_EQ(solver.solve({guard}), Result::satisfiable);
        most_bytes = std::max<std::uint64_t>(most_bytes, solver.report().workers[0].clause_bytes);
        solver.add_clause({-guard});
    }
    EXPECT_GT(most_bytes, 200U * 32);
    EXPECT_LT(most_bytes, 20U * 200 * 48);  // a tenth of the scopes
}

/// Returns the answers, each checked against a solver that sees only its scope.
std::vector<Literals> solve_scopes(Solver& solver, Formula& given) {
    Random random(2);
    const Formula base = random_formula(random, 40, 60);
    const auto add = [&](const Formula& more) {
        for (const Literals& clause : more) solver.add_clause(given.emplace_back(clause));
    };
    add(base);
    std::vector<Literals> answers;
    for (int guard = 41; guard <= 100; ++guard) {
        Formula scope = random_formula(random, 40, 40 + static_cast<int>(random.below(120)));
        add(guarded_by(guard, scope));
        scope.insert(scope.end(), base.begin(), base.end());
        const Result result = solver.solve({guard});
        EXPECT_EQ(result, solve(scope, "threads=1", false).result);
        answers.push_back(result == Result::satisfiable ? solver.model()
                                                        : solver.failed_assumptions());
        add({{-guard}});
    }
    add(random_formula(random, 40, 300));
    EXPECT_EQ(solver.solve(), Result::unsatisfiable);
    return answers;
}

TEST(RetiredClauses, ChangeNeitherAnswersNorProofsNorRepeatability) {
    // Under the second, most calls are over before the other workers have woken.
    for (const char* const solo : {" solo-ticks=0", " solo-ticks=20000"}) {
        const auto run = [&] {
            StringSink proof;
            Solver solver;
            configure(solver, std::string(hurried) + "threads=3 deterministic=true" + solo);
            configure(solver, "simplify-interval=300000");
            solver.write_proof(proof);
            Formula given;
            const std::vector<Literals> answers = solve_scopes(solver, given);
            const ProofVerdict verdict = check_drat(given, proof.bytes, true);
            EXPECT_EQ(verdict.error, "");
            EXPECT_TRUE(verdict.refutes);
            return std::pair(answers, proof.bytes);
        };
        EXPECT_TRUE(run() == run());
    }
}

TEST(RetiredClauses, KeepTheirNumbersForAProofFromElsewhere) {
    const Scratch scratch;
    scratch.write("proof", "0\n");
    for (const bool verifies : {false, true}) {
        Random random(3);
        Solver solver;
        configure(solver, verifies ? "threads=1 verify=true" : "threads=1");
        solver.add_clause({-1000, 1001});
        std::uint64_t clauses = 1;
        for (int guard = 51; guard <= 70; ++guard, clauses += 3001) {
            for (const Literals& clause : guarded_by(guard, random_formula(random, 50, 3000, 8, 8)))
                solver.add_clause(clause);
            solver.add_clause({-guard});
            ASSERT_EQ(solver.solve(), Result::satisfiable);
            ASSERT_EQ(solver.consequences(Literals{1000}), (Literals{1000, 1001}));
        }
        solver.add_clause({1000});
        solver.add_clause({-1001});
        const ProofCheck check = solver.check_proof(scratch.path("proof"));
        EXPECT_EQ(check.core, (std::vector<std::uint64_t>{1, clauses + 1, clauses + 2}));

        solver.write_expansion(scratch.path("all.cnf"));
        std::size_t tautologies = 0;
        std::ifstream file(scratch.path("all.cnf"));
        for (std::string line; std::getline(file, line);)
            tautologies += line == "51 -51 0" ? 1U : 0U;
        EXPECT_EQ(tautologies == 0, verifies);
    }
}

}  // namespace
}  // namespace tutti::test
