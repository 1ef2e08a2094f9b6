#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "base/text.hpp"
#include "support/drat_checker.hpp"
#include "support/solving.hpp"

namespace tutti::test {
namespace {

Literals first_variables(int count) {
    Literals variables(static_cast<std::size_t>(count));
    std::iota(variables.begin(), variables.end(), 1);
    return variables;
}

Solver solver_for(const Formula& formula, const std::string& settings) {
    Solver solver;
    configure(solver, hurried + settings);
    for (const Literals& clause : formula) solver.add_clause(clause);
    return solver;
}

/// Takes them in batches of so many.
Formula list_of(Solver& solver, Enumeration list, std::size_t batch = SIZE_MAX) {
    Formula models;
    const std::uint64_t before = list.models();
    while (!list.complete())
        solver.enumerate(list, [&](std::span<const int> model) {
            models.emplace_back(model.begin(), model.end());
            return models.size() % batch != 0;
        });
    EXPECT_EQ(list.models() - before, models.size());
    return models;
}

std::multiset<Literals> projections_of(const Formula& formula, int shown) {
    std::multiset<Literals> models;
    for (int signs = 0; signs < 1 << shown; ++signs) {
        Literals model = first_variables(shown);
        Formula both;
        for (int& literal : model)
            both.push_back({literal *= (signs >> (literal - 1) & 1) != 0 ? 1 : -1});
        both.insert(both.end(), formula.begin(), formula.end());
        if (brute_force(both)) models.insert(model);
    }
    return models;
}

class ListingWorkers : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Models, ListingWorkers,
                         testing::Values("threads=1", "threads=3 solo-ticks=0",
                                         "threads=4 solo-ticks=5000 deterministic=true"));

TEST_P(ListingWorkers, ListEachProjectionOnceInBatchesOfAnySize) {
    Random random(2);
    for (const std::size_t batch : {1U, 7U, 100'000U})
        for (const int variables : {9, 12, 18}) {
            const Formula formula = random_formula(random, variables, 2 * variables, 2, 4);
            Solver solver = solver_for(formula, GetParam());
            const Formula models = list_of(solver, Enumeration(first_variables(9)), batch);
            EXPECT_EQ(std::multiset(models.begin(), models.end()), projections_of(formula, 9));
        }
}

TEST_P(ListingWorkers, ProveThatNoModelIsMissing) {
    Formula formula = pigeonhole(5, 5);
    StringSink proof;
    Solver solver = solver_for(formula, concat(GetParam(), " verify=true"));
    solver.write_proof(proof);
    const Formula models = list_of(solver, Enumeration(first_variables(20), {-1}, true));
    EXPECT_EQ(models.size(), 96U);
    EXPECT_TRUE(solver.latest_check().verified());
    EXPECT_THROW(solver.solve(), UsageError);

    formula.push_back({-1});
    for (const Literals& model : models)
        std::ranges::transform(model, std::back_inserter(formula.emplace_back()), std::negate());
    const ProofVerdict verdict = check_drat(formula, proof.bytes, true);
    EXPECT_EQ(verdict.error, "");
    EXPECT_TRUE(verdict.refutes);
    formula.pop_back();
    EXPECT_NE(check_drat(formula, proof.bytes, true).error, "");
}

TEST(Models, AllWorkersFindThemAndTheOrderRepeats) {
    const auto listed = [] {
        Solver solver = solver_for(pigeonhole(6, 6), "threads=4 solo-ticks=0 deterministic=true");
        Formula models = list_of(solver, Enumeration(first_variables(36)));
        for (const WorkerReport& worker : solver.report().workers)
            EXPECT_GT(worker.counter("models"), 0U);
        EXPECT_NEAR(solver.report().progress.value_or(Progress()).share, 1, 1e-9);
        return models;
    };
    const Formula models = listed();
    EXPECT_EQ(models.size(), 720U);
    EXPECT_EQ(listed(), models);
}

TEST(Models, TheWorkAndTheClausesForEachDoNotGrow) {
    const auto cost_of = [](int variables) {
        Solver solver = solver_for({first_variables(16)}, "threads=1");
        Literals assumptions = first_variables(16);
        assumptions.resize(16 - static_cast<std::size_t>(variables));
        list_of(solver, Enumeration(first_variables(16), assumptions));
        return solver.report().workers[0];
    };
    const WorkerReport few = cost_of(10);
    const WorkerReport many = cost_of(14);
    EXPECT_LT(many.counter("ticks"), 17 * few.counter("ticks"));
    EXPECT_EQ(many.clause_bytes, few.clause_bytes);
}

TEST(Models, AListGoesOnWithTheClausesThatCameMeanwhile) {
    Solver solver = solver_for({{1, 2, 3, 4}}, "threads=1");
    Enumeration list(first_variables(4));
    Literals first;
    solver.enumerate(list, [&](std::span<const int> model) {
        first.assign(model.begin(), model.end());
        return false;
    });
    solver.add_clause({-first[0]});
    const Formula rest = list_of(solver, std::move(list));
    EXPECT_EQ(rest.size(), first[0] > 0 ? 7U : 8U);
}

TEST(Models, AListBelongsToOneSolver) {
    Solver one;
    Solver other;
    Enumeration list({1, 2});
    const auto enough = [](std::span<const int> /*model*/) { return false; };
    EXPECT_EQ(one.enumerate(list, enough), Result::satisfiable);
    EXPECT_THROW(other.enumerate(list, enough), UsageError);
}

}  // namespace
}  // namespace tutti::test
