#include <gtest/gtest.h>

#include "base/text.hpp"
#include "checkpoint/checkpoint.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"
#include "tutti/ipasir.h"

namespace tutti::test {
namespace {

Solver solver_with(const Formula& formula, const std::string& settings = "threads=1") {
    Solver solver;
    configure(solver, settings);
    for (const Literals& clause : formula) solver.add_clause(clause);
    return solver;
}

/// Of a solver that has eliminated variables and learnt clauses.
std::string busy_snapshot() {
    Random random(3);
    Solver solver = solver_with(beside(pigeonhole(6, 5), miter(random, 4, 10, true)),
                                "threads=1 structure=false conflicts=20");
    solver.add_xor(Literals{1, 2, 3, 4, 5, 6, 7});
    solver.simplify();
    solver.solve();
    return solver.snapshot();
}

std::string refusal_of(const std::string& bytes) {
    try {
        Solver().restore(bytes);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

TEST(Snapshot, ASuccessorAnswersLikeASolverThatHadAllTheClauses) {
    Random random(4);
    std::uint64_t eliminated = 0;
    for (int round = 0; round < 20; ++round) {
        Formula formula;
        Solver solver = solver_with({}, concat(hurried, "threads=2"));
        for (int step = 0; step < 8; ++step) {
            for (const Literals& clause : random_formula(random, 12 + step, 8)) {
                solver.add_clause(clause);
                formula.push_back(clause);
            }
            if (random.coin()) solver.simplify();
            const std::string bytes = solver.snapshot();
            solver = solver_with({}, concat(hurried, "threads=", 1 + step % 3));
            solver.restore(bytes);
            Formula asked = formula;
            asked.push_back({random_literal(random, 20)});
            const bool satisfiable = solver.solve(asked.back()) == Result::satisfiable;
            ASSERT_EQ(satisfiable, brute_force(asked)) << to_dimacs(asked);
            EXPECT_TRUE(!satisfiable || solver.value(asked.back()[0]));
        }
        eliminated += solver.report().total("eliminated");
    }
    EXPECT_GT(eliminated, 100U);
}

TEST(Snapshot, HoldsXorConstraintsFrozenVariablesAndARefutation) {
    Solver first = solver_with({{1, 2}});
    first.add_xor(Literals{1, 2, 3, 4, 5, 6, 7, 8});
    first.freeze(3);
    ASSERT_EQ(first.solve(), Result::satisfiable);
    first.add_xor(Literals{-1, 2, 3, 4, 5, 6, 7, 8});
    Solver second = solver_with({});
    second.restore(first.snapshot());
    second.melt(3);
    EXPECT_THROW(second.melt(3), UsageError);
    EXPECT_EQ(second.solve(), Result::unsatisfiable);
    Solver third = solver_with({}, "threads=1 conflicts=0");
    third.restore(second.snapshot());
    EXPECT_EQ(third.solve(), Result::unsatisfiable);
}

TEST(Snapshot, LeavesTheModelAndServesNoProof) {
    Solver solver = solver_with({{1, 2}, {-1}});
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    const std::string bytes = solver.snapshot();
    EXPECT_TRUE(solver.value(2));
    EXPECT_THROW(solver.restore(bytes), UsageError);
    EXPECT_THROW(solver_with({{1, 3}}).restore(bytes), InputError);

    Solver verifying = solver_with({}, "verify=true");
    verifying.restore(bytes);
    EXPECT_THROW(verifying.solve(), InputError);
    verifying = solver_with({}, "verify=true");
    verifying.restore(solver.snapshot(false));
    EXPECT_EQ(verifying.solve({-2}), Result::unsatisfiable);
}

TEST(Snapshot, OfAOneShotCallServesNoOtherQuery) {
    Solver solver = solver_with(pigeonhole(4, 5), "one-shot=true opening-conflicts=0 lucky=false");
    ASSERT_EQ(solver.solve(), Result::satisfiable);
    const std::string bytes = solver.snapshot();
    for (const bool adds : {false, true}) {
        Solver other = solver_with({}, adds ? "one-shot=true" : "");
        other.restore(bytes);
        if (adds) other.add_clause({1});
        EXPECT_THROW(other.solve(), InputError);
    }
    Solver same = solver_with({}, "one-shot=true");
    same.restore(bytes);
    EXPECT_EQ(same.solve(), Result::satisfiable);
}

TEST(Snapshot, IsRefusedIfAnyByteIsChangedOrMissing) {
    const std::string bytes = busy_snapshot();
    ASSERT_EQ(refusal_of(bytes), "");
    for (std::size_t place = 0; place < bytes.size(); place += place < 40 ? 1 : 37) {
        std::string changed = bytes;
        changed[place] = static_cast<char>(changed[place] ^ 0x10);
        EXPECT_NE(refusal_of(changed), "") << place;
        EXPECT_NE(refusal_of(bytes.substr(0, place)), "") << place;
    }
}

TEST(Snapshot, IsRefusedIfItNamesAVariableThatItDoesNotHave) {
    const Checkpoint whole = from_bytes(busy_snapshot(), "");
    const Lit stranger(Var(1'000'000));
    const auto expect_flaw = [&](const std::string& part, const auto& damage) {
        Checkpoint checkpoint = whole;
        ASSERT_TRUE(checkpoint.knowledge && checkpoint.given);
        if (checkpoint.knowledge && checkpoint.given)
            damage(*checkpoint.knowledge, *checkpoint.given);
        EXPECT_EQ(refusal_of(to_bytes(checkpoint)),
                  "<snapshot>: the checkpoint is damaged in its " + part);
    };
    using Given = Checkpoint::Given;
    expect_flaw("clauses",
                [&](Knowledge& known, Given&) { known.generation.clauses[0].add({stranger}); });
    expect_flaw("lemmas",
                [&](Knowledge& known, Given&) { known.workers[0].order = {stranger.var()}; });
    expect_flaw("reconstruction stack", [&](Knowledge& known, Given&) {
        known.generation.stack[0].clauses.add({stranger});
    });
    expect_flaw("formula",
                [](Knowledge&, Given& given) { pack_clause(Literals{9999}, given.clauses.xors); });
}

TEST(Snapshot, GoesThroughAFileInC) {
    const Scratch scratch;
    const std::string path = scratch.path("saved");
    void* const first = ipasir_init();
    for (const int literal : {1, 2, 0, -1, 0}) ipasir_add(first, literal);
    EXPECT_EQ(ipasir_solve(first), 10);
    EXPECT_EQ(tutti_save(first, path.c_str()), 1);
    ipasir_release(first);

    void* const second = ipasir_init();
    EXPECT_EQ(tutti_load(second, scratch.path("missing").c_str()), 0);
    EXPECT_NE(tutti_last_error(second), nullptr);
    EXPECT_EQ(tutti_load(second, path.c_str()), 1);
    ipasir_assume(second, -2);
    EXPECT_EQ(ipasir_solve(second), 20);
    ipasir_release(second);
}

}  // namespace
}  // namespace tutti::test
