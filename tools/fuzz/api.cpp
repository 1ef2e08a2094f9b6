// Drives Tutti and another IPASIR solver through the same random calls. Every model is checked, and
// the other solver must refute every set of failed assumptions and confirm every fixed literal.
//
//   fuzz_api REFERENCE.so SECONDS [FIRST_SEED]

#include <dlfcn.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <optional>

#include "base/literal.hpp"
#include "base/text.hpp"
#include "support/formulas.hpp"
#include "tutti/solver.hpp"

namespace tutti::test {
namespace {

class Reference {
public:
    explicit Reference(void* library)
        : library_(library), solver_(function<void*()>("ipasir_init")()) {}
    Reference(const Reference&) = delete;
    Reference& operator=(const Reference&) = delete;
    ~Reference() { release_(solver_); }

    void add(const Literals& clause) {
        for (const int literal : clause) add_(solver_, literal);
        add_(solver_, 0);
    }
    /// A constraint is switched on by a variable that nothing else names.
    Result solve(const Literals& assumptions, std::optional<Literals> constraint = {}) {
        if (constraint) {
            constraint->push_back(-++last_switch_);
            add(*constraint);
            assume_(solver_, last_switch_);
        }
        for (const int literal : assumptions) assume_(solver_, literal);
        return static_cast<Result>(solve_(solver_));
    }

private:
    template <typename Signature>
    Signature* function(const char* name) const {
        void* const address = dlsym(library_, name);
        if (address == nullptr) throw std::runtime_error(concat("the reference lacks ", name));
        return reinterpret_cast<Signature*>(address);
    }

    void* library_;
    void (*add_)(void*, int) = function<void(void*, int)>("ipasir_add");
    void (*assume_)(void*, int) = function<void(void*, int)>("ipasir_assume");
    int (*solve_)(void*) = function<int(void*)>("ipasir_solve");
    void (*release_)(void*) = function<void(void*)>("ipasir_release");
    void* solver_;
    int last_switch_ = 2000;
};

struct Tally {
    std::uint64_t sequences = 0;
    std::uint64_t models = 0;
    std::uint64_t cores = 0;
    std::uint64_t woken = 0;  ///< calls in which a second worker searched
    std::uint64_t eliminated = 0;
    std::uint64_t fixed = 0;
    std::uint64_t walks = 0;  ///< over the remaining clauses
};

class Sequence {
public:
    Sequence(void* library, std::uint64_t seed, Tally& tally)
        : library_(library), reference_(library), random_(seed), tally_(tally) {
        configure(seed);
    }

    void configure(std::uint64_t seed) {
        solver_.set_options(concat(
            "--threads=", pick({1, 1, 2, 2, 3, 4, 8, 16}), " --deterministic=", seed % 2,
            " --seed=", seed, " --period=", pick({300, 5000, 200'000}),
            " --margin=", pick({0, 2, 20}), " --solo-ticks=", pick({0, 2000, 100'000}),
            " --chrono=", pick({0, 1, 100}), " --simplify-pace=", pick({1, 30, 1000}),
            " --simplify-interval=", pick({1000, 30'000, 1'000'000}),
            " --simplify-effort=", pick({1, 30}), " --reduce-interval=", pick({10, 500}),
            " --vivify-interval=", pick({20, 2000}), " --walk-share=", pick({0, 0, 50}),
            " --path=", pick({0, 0, 5}), " --path-stint=", pick({1, 20'000, 25'000'000}),
            " --scatter=", pick({0, 0, 6}), " --probation-volume=", pick({3, 10000}),
            " --reduce-growth=", pick({1, 10}), " --starve=", pick({0, 1}), " --one-shot-ticks=",
            pick({0, 3000, 100'000'000}), " --conquer=", pick({0, 0, 1}), " --conquer-ticks=3000"));
    }

    void run() {
        const int variables = pick({15, 60, 120, 170});
        const int steps = pick({5, 20, 50});
        for (int step = 0; step < steps; ++step) {
            const int known = variables * (3 * steps + step) / (4 * steps);
            extend(known, step == 0 ? 3 * known : 2 * variables / steps);
            if (random_.below(5) == 0)
                solver_.freeze(frozen_.emplace_back(std::abs(random_literal(random_, known))));
            if (random_.below(5) == 0) solver_.set_phase(random_literal(random_, known));
            if (random_.below(10) == 0) simplify();
            if (random_.below(8) == 0) pass_on();
            if (random_.below(5) == 0) check_fixed(known);
            if (random_.below(10) == 0) check_remaining_clauses();
            if (random_.below(8) == 0) add_cardinality(known);
            if (random_.below(8) == 0) ask_cubes(known);
            if (random_.below(8) == 0) list_models(known);
            ask_several(std::max(known, solver_.variables()) + 1);
        }
        tally_.eliminated += solver_.report().total("eliminated");
        ++tally_.sequences;
    }

private:
    int pick(std::initializer_list<int> choices) {
        return choices.begin()[random_.below(size32(choices))];
    }

    void add(const Formula& clauses) {
        for (const Literals& clause : clauses) {
            solver_.add_clause(clause);
            reference_.add(clause);
            formula_.push_back(clause);
        }
    }

    /// Random clauses, and gates, whose outputs can be eliminated and are named again later.
    void extend(int known, int clauses) {
        add(random_formula(random_, known, clauses, random_.below(8) == 0 ? 2 : 3, 3));
        for (int gates = pick({0, 2, 10}); gates > 0; --gates) {
            const int out = std::max(solver_.variables(), 170) + 1;
            const int a = random_literal(random_, out - 1);
            const int b = random_literal(random_, known);
            if (random_.coin()) {
                add({{-out, a}, {-out, b}, {out, -a, -b}});
                continue;
            }
            solver_.add_xor(Literals{-out, a, b});
            for (const Literals& clause :
                 Formula{{-out, a, b}, {-out, -a, -b}, {out, -a, b}, {out, a, -b}}) {
                reference_.add(clause);
                formula_.push_back(clause);
            }
        }
    }

    void add_cardinality(int known) {
        const Literals literals = random_formula(random_, known, 1, 5, 8)[0];
        const int bound = pick({1, 2});
        solver_.add_at_least(literals, bound + 1);
        for (const Literals& clause : at_least(literals, bound + 1)) {
            reference_.add(clause);
            formula_.push_back(clause);
        }
    }

    void ask_cubes(int known) {
        const Formula cubes = random_formula(random_, known, pick({1, 4, 30}), 0, 8);
        const CubeOutcome outcome = solver_.solve_cubes(cubes);
        const auto first = std::ranges::find_if(cubes, [this](const Literals& cube) {
            return reference_.solve(cube) == Result::satisfiable;
        });
        if (outcome.result == Result::unknown ||
            outcome.satisfied.value_or(cubes.size()) !=
                static_cast<std::size_t>(first - cubes.begin()) ||
            (outcome.covered() && reference_.solve({}) != Result::unsatisfiable))
            throw std::runtime_error("the cubes have a wrong answer");
        if (first != cubes.end()) check_model(*first, std::nullopt);
    }

    /// In batches, with other calls between them.
    void list_models(int known) {
        Literals shown = random_formula(random_, known, 1, 0, 7)[0];
        for (int& variable : shown) variable = std::abs(variable);
        const Literals assumptions = random_formula(random_, known, 1, 0, 2)[0];
        Enumeration list(shown, assumptions);
        Formula found;
        while (!list.complete()) {
            solver_.enumerate(
                list,
                [&](std::span<const int> model) {
                    found.emplace_back(model.begin(), model.end());
                    return random_.below(10) > 0;
                },
                random_.coin() ? 1000 : UINT64_MAX);
            if (random_.coin()) ask({random_literal(random_, known)}, std::nullopt, false);
        }
        for (std::uint32_t signs = 0; signs < 1U << shown.size(); ++signs) {
            Literals model = shown;
            for (std::size_t at = 0; at < model.size(); ++at)
                model[at] *= (signs >> at & 1) != 0 ? 1 : -1;
            const auto copies = std::ranges::count(found, model);
            model.insert(model.end(), assumptions.begin(), assumptions.end());
            if (copies != (reference_.solve(model) == Result::satisfiable ? 1 : 0))
                throw std::runtime_error("the list of models is wrong");
        }
    }

    [[nodiscard]] std::uint64_t helpers_ticks() const {
        const Report report = solver_.report();
        return report.workers.empty() ? 0
                                      : report.total("ticks") - report.workers[0].counter("ticks");
    }

    /// Neighbouring calls share most of their assumptions, and so much of their trail.
    void ask_several(int variables) {
        Literals assumptions = random_formula(random_, variables, 1, 0, 6)[0];
        for (int calls = pick({1, 1, 4}); calls > 0; --calls) {
            std::optional<Literals> constraint;
            if (random_.below(3) == 0) constraint = random_formula(random_, variables, 1, 0, 4)[0];
            ask(assumptions, constraint);
            random_.shuffle(std::span(assumptions));
            if (!assumptions.empty() && random_.coin()) assumptions.pop_back();
            if (random_.coin()) assumptions.push_back(random_literal(random_, variables));
        }
    }

    void ask(const Literals& assumptions, const std::optional<Literals>& constraint,
             bool may_add = true) {
        if (random_.below(10) == 0) {  // a call that is cut short must leave no trace
            solver_.set_option("conflicts", "3");
            solver_.solve({random_literal(random_, 15)});
            solver_.set_option("conflicts", "1000000000");
        }
        const std::uint64_t before = helpers_ticks();
        if (constraint) solver_.constrain(*constraint);
        const Result result = solver_.solve(assumptions);
        tally_.woken += helpers_ticks() > before ? 1U : 0U;
        if (result != reference_.solve(assumptions, constraint))
            throw std::runtime_error("the answers differ");
        if (random_.below(10) == 0) check_fixed(15);  // which must leave the answer as it is
        if (result == Result::unsatisfiable) return check_core(assumptions, constraint);
        if (random_.below(4) == 0) return;  // a model that nobody asks for
        check_model(assumptions, constraint);
        if (may_add && random_.below(4) == 0) block_part_of_model();
    }

    void block_part_of_model() {
        Literals clause = random_formula(random_, 15, 1, 4, 9)[0];
        for (int& literal : clause) literal = solver_.value(literal) ? -literal : literal;
        add({clause});
    }

    /// To a new solver with other options.
    void pass_on() {
        const std::string snapshot = solver_.snapshot();
        solver_ = Solver();
        configure(random_.below(1000));
        solver_.restore(snapshot);
    }

    void simplify() {
        if (solver_.simplify() != Result::unknown && reference_.solve({}) != Result::unsatisfiable)
            throw std::runtime_error("simplify has a wrong answer");
    }

    void check_fixed(int variables) {
        for (int variable = 1; variable <= variables; ++variable) {
            const int literal = solver_.fixed(variable);
            if (literal == 0) continue;
            if (reference_.solve({-literal}) != Result::unsatisfiable)
                throw std::runtime_error("a literal is wrongly fixed");
            ++tally_.fixed;
        }
    }

    void check_remaining_clauses() {
        Reference remaining(library_);
        solver_.for_each_clause([&](std::span<const int> clause) {
            remaining.add({clause.begin(), clause.end()});
        });
        for (int trial = 0; trial < 3; ++trial) {
            Literals values;
            for (const int variable : frozen_)
                values.push_back(random_.coin() ? variable : -variable);
            if (remaining.solve(values) != reference_.solve(values))
                throw std::runtime_error("the remaining clauses differ on the frozen variables");
        }
        ++tally_.walks;
    }

    void check_model(const Literals& assumptions, const std::optional<Literals>& constraint) {
        const auto holds = [&](int literal) { return solver_.value(literal); };
        const auto satisfied = [&](const Literals& clause) {
            return std::any_of(clause.begin(), clause.end(), holds);
        };
        if (!std::all_of(formula_.begin(), formula_.end(), satisfied) ||
            !std::all_of(assumptions.begin(), assumptions.end(), holds) ||
            (constraint && !satisfied(*constraint)))
            throw std::runtime_error("the model is wrong");
        ++tally_.models;
    }

    void check_core(const Literals& assumptions, const std::optional<Literals>& constraint) {
        const Literals failed = solver_.failed_assumptions();
        const auto assumed = [&](int literal) {
            return std::count(assumptions.begin(), assumptions.end(), literal) > 0;
        };
        if (!std::all_of(failed.begin(), failed.end(), assumed) ||
            reference_.solve(failed, solver_.constraint_failed() ? constraint : std::nullopt) !=
                Result::unsatisfiable)
            throw std::runtime_error("the failed assumptions are wrong");
        ++tally_.cores;
    }

    void* library_;
    Solver solver_;
    Reference reference_;
    Random random_;
    Tally& tally_;
    Formula formula_;
    Literals frozen_;
};

void fuzz(const std::vector<std::string>& words, std::uint64_t& seed) {
    if (words.size() < 2) throw std::runtime_error("expected REFERENCE.so SECONDS [FIRST_SEED]");
    void* const library = dlopen(words[0].c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error(words[0] + ": cannot be loaded");
    const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(std::stoi(words[1]));
    Tally tally;
    for (seed = words.size() > 2 ? std::stoull(words[2]) : 0;
         std::chrono::steady_clock::now() < end; ++seed)
        Sequence(library, seed, tally).run();
    std::cout << tally.sequences << " sequences, " << tally.models << " models, " << tally.cores
              << " cores; " << tally.woken << " calls woke workers, " << tally.eliminated
              << " variables were eliminated, " << tally.fixed << " fixed literals and "
              << tally.walks << " walks were checked\n";
}

}  // namespace
}  // namespace tutti::test

int main(int argc, char** argv) {
    std::uint64_t seed = 0;
    try {
        tutti::test::fuzz({argv + 1, argv + argc}, seed);
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "fuzz_api: seed " << seed << ": " << error.what() << '\n';
        return 1;
    }
}
