#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "base/text.hpp"
#include "support/drat_checker.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Formula with_units(Formula formula, const Literals& units) {
    for (const int unit : units) formula.push_back({unit});
    return formula;
}

/// A solver that simplifies and wakes its workers at the least excuse.
struct Session {
    explicit Session(const std::string& settings) {
        configure(
            solver,
            concat(hurried, "period=300 simplify-interval=300 simplify-effort=100 solo-ticks=500 ",
                   settings));
    }

    void add(const Formula& more) {
        for (const Literals& clause : more) solver.add_clause(clause);
        formula.insert(formula.end(), more.begin(), more.end());
    }

    /// Solves, checks the model or the failed assumptions, and returns them.
    Literals answer(const Literals& assumptions,
                    const std::function<bool(const Formula&)>& satisfiable) {
        if (solver.solve(assumptions) == Result::unsatisfiable) {
            Literals failed = solver.failed_assumptions();
            for (const int literal : failed)
                EXPECT_NE(std::count(assumptions.begin(), assumptions.end(), literal), 0);
            EXPECT_FALSE(satisfiable(with_units(formula, failed)));
            return failed;
        }
        for (const Literals& clause : with_units(formula, assumptions))
            EXPECT_TRUE(std::any_of(clause.begin(), clause.end(),
                                    [&](int literal) { return solver.value(literal); }));
        Literals model;
        for (int variable = 1; variable <= solver.variables(); ++variable)
            model.push_back(solver.value(variable) ? 1 : 0);
        return model;
    }

    /// A random sequence of calls over ever more variables. Returns all the answers.
    Formula wander(std::uint64_t seed, int variables,
                   const std::function<bool(const Formula&)>& satisfiable) {
        Random random(seed);
        Formula answers;
        for (int step = 0; step < 14; ++step) {
            const int known = variables * (step + 14) / 27;
            add(random_formula(random, known, step == 0 ? 3 * known : variables / 6,
                               step % 4 == 3 ? 2 : 3, 3));
            if (step % 5 == 1) solver.freeze(std::abs(random_literal(random, known)));
            solver.set_phase(random_literal(random, known));
            answers.push_back(answer(random_formula(random, known + 1, 1, 0, 4)[0], satisfiable));
        }
        return answers;
    }

    StringSink proof;
    Solver solver;
    Formula formula;
};

bool solved_afresh(const Formula& formula) {
    return solve(formula, "simplify=false", false).result == Result::satisfiable;
}

struct Incremental : testing::TestWithParam<std::tuple<int, bool>> {
    static std::string team() {
        return concat("threads=", std::get<0>(GetParam()),
                      " deterministic=", std::get<1>(GetParam()));
    }
};

TEST_P(Incremental, AgreesWithBruteForce) {
    for (std::uint64_t seed = 0; seed < 15; ++seed) Session(team()).wander(seed, 20, brute_force);
}

TEST_P(Incremental, HoldsWhileWorkersWakeAndVariablesComeAndGo) {
    std::uint64_t eliminated = 0;
    std::uint64_t last_workers_ticks = 0;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Session session(team());
        if (seed % 2 == 0) session.solver.write_proof(session.proof);
        const Formula answers = session.wander(seed, 80, solved_afresh);
        EXPECT_EQ(check_drat(session.formula, session.proof.bytes, true).error, "");
        eliminated += session.solver.report().total("eliminated");
        last_workers_ticks += session.solver.report().workers.back().counter("ticks");
        if (std::get<1>(GetParam()) && seed % 2 == 1) {
            EXPECT_EQ(Session(team()).wander(seed, 80, solved_afresh), answers);
        }
    }
    EXPECT_GT(eliminated, 0U);
    EXPECT_GT(last_workers_ticks, 0U);
}

TEST_P(Incremental, HoldsWhileGuidingPathsFollowTheAssumptions) {
    constexpr int variables = 130;
    Session session(team() + " path=3,1,2 path-stint=20000");
    session.solver.write_proof(session.proof);
    Random random(1);
    session.add(random_formula(random, variables, 4 * variables));
    for (int call = 0; call < 6; ++call) {
        session.add(random_formula(random, variables, 6));
        session.answer(random_formula(random, variables, 1, 1, 3)[0], solved_afresh);
    }
    EXPECT_EQ(check_drat(session.formula, session.proof.bytes, true).error, "");
    if (std::get<1>(GetParam())) {  // free-running peers may answer before the lead has a round
        EXPECT_GT(session.solver.report().total("guided_decisions"), 0U);
    }
}

INSTANTIATE_TEST_SUITE_P(Threads, Incremental,
                         testing::Combine(testing::Values(1, 2, 4), testing::Bool()));

TEST(Assumptions, MayContradictAUnitRepeatOrOpposeEachOther) {
    Solver solver;
    solver.add_clause({1});
    EXPECT_EQ(solver.solve({2, -1}), Result::unsatisfiable);
    EXPECT_EQ(solver.failed_assumptions(), Literals{-1});
    EXPECT_EQ(solver.solve({2, 2, 2, 1}), Result::satisfiable);
    EXPECT_EQ(solver.solve({3, 2, -3}), Result::unsatisfiable);
    EXPECT_EQ(solver.failed_assumptions(), (Literals{-3, 3}));
    EXPECT_EQ(solver.solve(), Result::satisfiable);
    EXPECT_THROW(static_cast<void>(solver.failed(3)), UsageError);
}

TEST(Assumptions, NoneIsBlamedOnceTheFormulaItselfIsRefuted) {
    Solver solver;
    solver.add_clause({});
    for (int call = 0; call < 2; ++call) {
        EXPECT_EQ(solver.solve({1}), Result::unsatisfiable);
        EXPECT_FALSE(solver.failed(1));
        solver.add_clause({1, 2});
    }
}

TEST(Restoring, BringsBackAChainOfEliminatedVariables) {
    Session session("threads=1 probe=false sweep=false");
    for (int link = 101; link < 110; ++link) session.add({{-link, link + 1}});
    Formula hard = pigeonhole(6, 5);
    for (Literals& clause : hard) clause.push_back(100);
    session.add(hard);
    ASSERT_EQ(session.solver.solve({-100}), Result::unsatisfiable);
    ASSERT_GE(session.solver.report().total("eliminated"), 10U);
    EXPECT_EQ(session.answer({101, -110}, solved_afresh), (Literals{-110, 101}));
}

TEST(Calls, AnEasyOneWakesNobodyAndFollowsAHint) {
    Solver solver;
    solver.set_options("-j4");
    solver.add_clause({1, 2, 3});
    solver.set_phase(-2);
    EXPECT_EQ(solver.solve({-1}), Result::satisfiable);
    EXPECT_FALSE(solver.value(2));
    EXPECT_EQ(solver.report().total("ticks"), solver.report().workers[0].counter("ticks"));
}

TEST(Calls, TwoSolversRunAtOnce) {
    const auto wander = [] {
        return Session("threads=2 deterministic=true").wander(1, 60, solved_afresh);
    };
    Formula other;
    std::thread thread([&] { other = wander(); });
    const Formula own = wander();
    thread.join();
    EXPECT_EQ(own, other);
}

TEST(Calls, PropagateIsExactlyUnitPropagationEvenAfterSolving) {
    Solver solver;
    for (const Literals& clause : Formula{{-1, 2}, {-2, -3, 4}, {5, 6}, {5, -6}})
        solver.add_clause(clause);
    EXPECT_EQ(solver.solve({-5}), Result::unsatisfiable);  // learns 5, which propagation cannot see
    EXPECT_EQ(solver.propagate(Literals{1, 3}), (Literals{1, 2, 3, 4}));
    solver.add_clause({-4});
    EXPECT_EQ(solver.propagate(Literals{1}), (Literals{-4, 1, 2, -3}));
    EXPECT_EQ(solver.propagate(Literals{1, 3}), std::nullopt);
}

}  // namespace
}  // namespace tutti::test
