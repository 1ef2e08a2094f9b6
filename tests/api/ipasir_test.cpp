#include "tutti/ipasir.h"

#include <gtest/gtest.h>

#include <thread>

#include "support/formulas.hpp"

namespace tutti::test {
namespace {

struct Ipasir : testing::Test {
    ~Ipasir() override { ipasir_release(solver); }

    void add(const Formula& formula) const {
        for (const Literals& clause : formula) {
            for (const int literal : clause) ipasir_add(solver, literal);
            ipasir_add(solver, 0);
        }
    }

    void* solver = ipasir_init();
    std::thread::id caller = std::this_thread::get_id();
    Formula learnt;
    int polls = 0;
};

TEST(IpasirEnvironment, ATypingErrorIsToldInOneLine) {
    setenv("TUTTI_OPTIONS", "--thread 2", 1);  // NOLINT(concurrency-mt-unsafe): no other thread
    testing::internal::CaptureStderr();
    for (int solvers = 0; solvers < 2; ++solvers) {
        void* const solver = ipasir_init();
        EXPECT_EQ(ipasir_solve(solver), 0);
        ipasir_release(solver);
    }
    unsetenv("TUTTI_OPTIONS");  // NOLINT(concurrency-mt-unsafe): no other thread
    EXPECT_EQ(testing::internal::GetCapturedStderr(),
              "tutti: TUTTI_OPTIONS: unknown option '--thread'; did you mean '--threads'?\n");
}

TEST_F(Ipasir, CardinalityConstraintsBoundTheTrueLiterals) {
    const std::array<std::int32_t, 4> lits{1, 2, 3, -4};
    ASSERT_EQ(tutti_add_at_most(solver, lits.data(), lits.size(), 2), 1);
    ASSERT_EQ(tutti_add_at_least(solver, lits.data(), 2, 2), 1);
    ASSERT_EQ(ipasir_solve(solver), 10);
    EXPECT_EQ(ipasir_val(solver, 3), -3);
    EXPECT_EQ(ipasir_val(solver, 4), 4);
    const std::int32_t zero = 0;
    EXPECT_EQ(tutti_add_at_most(solver, &zero, 1, 0), 0);
}

TEST_F(Ipasir, TheValueOfALiteralIsWhicheverOfItAndItsNegationIsTrue) {
    add({{1}, {-2}});
    ASSERT_EQ(ipasir_solve(solver), 10);
    EXPECT_EQ(ipasir_val(solver, 1), 1);
    EXPECT_EQ(ipasir_val(solver, -1), 1);
    EXPECT_EQ(ipasir_val(solver, 2), -2);
    EXPECT_EQ(ipasir_val(solver, -2), -2);
    EXPECT_EQ(ipasir_val(solver, 77), -77);  // no clause names it
}

TEST_F(Ipasir, AConstraintHoldsForOneCall) {
    add({{-1}});
    for (const int literal : {1, 2, 0}) tutti_constrain(solver, literal);
    ipasir_assume(solver, -2);
    EXPECT_EQ(ipasir_solve(solver), 20);
    EXPECT_EQ(tutti_constraint_failed(solver), 1);
    ipasir_assume(solver, -2);
    EXPECT_EQ(ipasir_solve(solver), 10);
}

TEST_F(Ipasir, SimplifiesDownToTheFrozenVariables) {
    add({{-4}, {1, 2}, {-2, 3}});
    EXPECT_EQ(tutti_freeze(solver, 1) + tutti_freeze(solver, 3), 2);
    EXPECT_EQ(tutti_melt(solver, 2), 0);
    EXPECT_EQ(tutti_simplify(solver), 0);
    EXPECT_EQ(tutti_fixed(solver, 4), -4);
    const auto keep = [](void* data, const int32_t* clause) {
        Literals& kept = static_cast<Formula*>(data)->emplace_back();
        while (*clause != 0) kept.push_back(*clause++);
    };
    EXPECT_EQ(tutti_for_each_clause(solver, &learnt, keep), 1);
    EXPECT_EQ(learnt, (Formula{{-4}, {1, 3}}));
}

TEST_F(Ipasir, AssumptionsAreClearedAfterAnInterruptedCall) {
    add({{1}});
    ipasir_set_terminate(solver, nullptr, [](void*) { return 1; });
    ipasir_assume(solver, -1);
    EXPECT_EQ(ipasir_solve(solver), 0);
    ipasir_set_terminate(solver, nullptr, nullptr);
    EXPECT_EQ(ipasir_solve(solver), 10);
    ipasir_assume(solver, -1);
    EXPECT_EQ(ipasir_solve(solver), 20);
    EXPECT_EQ(ipasir_failed(solver, -1), 1);
    EXPECT_EQ(ipasir_failed(solver, 1), 0);
}

TEST_F(Ipasir, ACallInTheWrongStateReturnsZeroAndSaysWhy) {
    EXPECT_EQ(tutti_last_error(solver), nullptr);
    EXPECT_EQ(ipasir_val(solver, 1), 0);
    EXPECT_NE(std::string(tutti_last_error(solver)).find("no model"), std::string::npos);
    EXPECT_EQ(tutti_set_option(solver, "threads", "many"), 0);
    ipasir_add(solver, 1);
    EXPECT_EQ(ipasir_solve(solver), 0);
    ipasir_add(solver, 0);
    EXPECT_EQ(ipasir_solve(solver), 10);
}

TEST_F(Ipasir, CallbacksRunOnTheCallingThreadAndSeeOnlyTheUsersVariables) {
    ASSERT_EQ(
        tutti_set_options(
            solver,
            "--no-structure --threads 3 --deterministic --pin=on --solo-ticks 0 --period 5000 "
            "--simplify-interval 9000 --simplify-effort 500"),
        1);
    add(pigeonhole(14, 13));
    ipasir_set_terminate(solver, static_cast<Ipasir*>(this), [](void* data) {
        Ipasir& test = *static_cast<Ipasir*>(data);
        EXPECT_EQ(std::this_thread::get_id(), test.caller);
        EXPECT_EQ(ipasir_solve(test.solver), 0);  // a callback may not re-enter
        return ++test.polls > 500 ? 1 : 0;
    });
    ipasir_set_learn(solver, static_cast<Ipasir*>(this), 30, [](void* data, int32_t* clause) {
        Ipasir& test = *static_cast<Ipasir*>(data);
        EXPECT_EQ(std::this_thread::get_id(), test.caller);
        for (test.learnt.emplace_back(); *clause != 0; ++clause)
            test.learnt.back().push_back(*clause);
        EXPECT_LE(test.learnt.back().size(), 30U);
    });
    EXPECT_EQ(ipasir_solve(solver), 0);
    EXPECT_FALSE(learnt.empty());
    EXPECT_LE(largest_variable(learnt), 14 * 13);
}

}  // namespace
}  // namespace tutti::test
