// Clausal equivalence sweeping (Biere, Fazekas, Fleury and Froleyks 2024). A small solver works on
// the surroundings of a variable. Its models sort the literals there into classes that have always
// agreed; each class is then either split by a further model or proved. This finds equal signals
// that are computed in different ways, which congruence closure cannot.

#include <utility>

#include "search/worker.hpp"
#include "simplify/surroundings.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

constexpr std::uint64_t conflicts_per_question = 200;
constexpr Ticks ticks_per_variable = 20'000'000;

Options small_solver_options() {
    Options options;
    options.mode = "focused";
    options.vivify_interval = 0;
    options.bump_reasons = options.on_the_fly = false;
    options.minimize = "recursive";
    return options;
}

class Sweep {
public:
    Sweep(const Workspace& workspace, const Surroundings& surroundings, Edits& edits)
        : surroundings_(surroundings),
          edits_(edits),
          solver_(small_solver_options(), surroundings.variables[0].index(),
                  workspace.proof.format()) {
        const std::uint32_t variables = size32(surroundings.variables);
        TaskPool serial;
        auto generation = std::make_shared<Generation>(0, VariableMap::identity(variables),
                                                       ClausePieces{surroundings.clauses},
                                                       Reconstruction(), serial);
        // The images stay local, so only the proof sees these names.
        for (const Var var : all_vars(variables))
            generation->map.to_permanent[var] =
                workspace.permanent(surroundings.variables[var.index()]);
        solver_.adopt(generation);
    }

    void run() {
        if (ask({}) == Result::satisfiable) {
            const Lits model = solver_.core().trail.lits();
            constants_.assign(model.begin(), model.end());
            std::sort(constants_.begin(), constants_.end());
            refine();
            while (!constants_.empty() && !exhausted()) test_constant();
            while (!classes_.empty() && !exhausted()) test_pair();
        }
        report();
    }

private:
    [[nodiscard]] bool exhausted() const {
        return solver_.core().refuted || solver_.core().clock.now() > ticks_per_variable;
    }
    [[nodiscard]] Lit outside(Lit lit) const {
        return Lit(surroundings_.variables[lit.var().index()], lit.negative());
    }

    /// Random phases make each model split as many classes as it can.
    Result ask(std::vector<Lit> assumptions) {
        Core& core = solver_.core();
        solver_.assume(std::move(assumptions));
        solver_.adopt(core.generation);
        for (const Var var : all_vars(core.trail.variables()))
            solver_.phases().saved()[var] = core.random.coin();
        core.clock.charge(cost::clause_read * core.trail.variables());
        return solver_.search(core.counters.conflicts + conflicts_per_question);
    }

    /// Splits every class by the current model. A variable that could be flipped in it, because no
    /// clause depends on it alone, equals nothing else.
    void refine() {
        const Trail& trail = solver_.core().trail;
        critical_.reset(trail.variables(), false);
        for (const Lits clause : surroundings_.clauses) {
            std::uint32_t count = 0;
            std::uint32_t sum = 0;
            for (const Lit lit : clause) {
                count += trail.is_true(lit) ? 1U : 0U;
                sum += trail.is_true(lit) ? lit.var().index() : 0;
            }
            if (count == 1) critical_[Var(sum)] = true;
        }
        solver_.core().clock.charge(surroundings_.clauses.literals());

        const auto split_off_false = [&](std::vector<Lit>& members) {
            std::erase_if(members,
                          [&](Lit lit) { return !critical_[lit.var()] || trail.level(lit) == 0; });
            const auto middle = std::stable_partition(members.begin(), members.end(),
                                                      [&](Lit lit) { return trail.is_true(lit); });
            std::vector<Lit> others(middle, members.end());
            members.erase(middle, members.end());
            return others;
        };
        for (std::size_t i = 0, known = classes_.size(); i < known; ++i)
            if (std::vector<Lit> others = split_off_false(classes_[i]); others.size() > 1)
                classes_.push_back(std::move(others));
        classes_.push_back(split_off_false(constants_));
        std::erase_if(classes_, [](const std::vector<Lit>& members) { return members.size() < 2; });
    }

    void test_constant() {
        const Lit lit = constants_.back();
        const Result result = ask({~lit});
        if (result == Result::satisfiable) return refine();
        constants_.pop_back();  // if it was refuted, it is now fixed in the solver
    }

    void test_pair() {
        std::vector<Lit>& members = classes_.back();
        const Lit a = members.front();
        const Lit b = members.back();
        Result result = Result::unsatisfiable;
        for (const bool flip : {false, true}) {
            result = ask({a ^ flip, b ^ !flip});
            if (result != Result::unsatisfiable) break;
            solver_.core().proof.add({a ^ !flip, b ^ flip});
        }
        if (result == Result::satisfiable) return refine();
        if (result == Result::unsatisfiable)
            edits_.equivalences.emplace_back(outside(a), outside(b));
        members.pop_back();
        if (members.size() < 2) classes_.pop_back();
    }

    void report() {
        Core& core = solver_.core();
        edits_.ticks += core.clock.now() + 100 * cost::clause_read;
        for (const Lit unit : core.trail.lits().first(core.trail.root_size()))
            edits_.added.add({outside(unit)});
        if (core.refuted) edits_.added.add(Lits());
        if (edits_.added.empty() && edits_.equivalences.empty()) return;
        for (const ClauseRef ref : core.clauses.all())
            if (core.clauses[ref].custody == Custody::worker)
                core.proof.remove(core.clauses[ref].lits(), Custody::worker);
        edits_.proof.append_steps(core.proof);
    }

    const Surroundings& surroundings_;
    Edits& edits_;
    Worker solver_;
    std::vector<Lit> constants_;             // true in every model so far
    std::vector<std::vector<Lit>> classes_;  // the literals of each have agreed in every model
    VarMap<Flag> critical_;
};

/// Those that have not had their turn, in random order, so that a window spreads over the formula.
std::vector<Var> schedule(Workspace& workspace, SweepProgress& progress) {
    std::vector<Var> order;
    for (const Var var : all_vars(workspace.variables())) {
        const Var permanent = workspace.permanent(var);
        if (permanent.index() >= progress.swept.variables())
            progress.swept.grow(permanent.index() + 1, false);
        if (workspace.active(var) && !progress.swept[permanent]) order.push_back(var);
    }
    workspace.owner.random.shuffle(std::span(order));
    workspace.charge(cost::clause_read * order.size());
    return order;
}

}  // namespace

void sweep(Workspace& workspace, SweepProgress& progress, Ticks budget) {
    constexpr std::size_t window_size = 16;
    constexpr Ticks renewal = 300'000;
    const Ticks start = workspace.now();
    Ticks end = start + budget;
    std::vector<Var> order = schedule(workspace, progress);
    PerSlot<Surroundings> surroundings(workspace);
    std::vector<Var> window;
    while (!order.empty() && workspace.now() < end && !workspace.refuted()) {
        for (window.clear(); window.size() < window_size && !order.empty(); order.pop_back())
            if (const Var var = order.back();
                workspace.active(var) &&
                !std::exchange(progress.swept[workspace.permanent(var)], true))
                window.push_back(var);
        std::vector<Edits> edits = workspace.propose(
            window.size(), 1, [&](std::size_t index, Edits& own, std::uint32_t slot) {
                own.ticks += surroundings[slot].gather(window[index], progress.effort);
                if (surroundings[slot].clauses.size() > 1)
                    Sweep(workspace, surroundings[slot], own).run();
            });
        const std::uint32_t before = workspace.active_variables();
        workspace.commit(edits);
        const std::uint32_t gone = before - workspace.active_variables();
        workspace.owner.counters.swept += gone;

        // One equivalence tends to uncover the next: look there at once, and earn more time.
        end = std::min(end + renewal * gone, start + 8 * budget);
        for (const Edits& own : edits)
            for (const auto& pair : own.equivalences) {
                const Var kept = workspace.representative(pair.first).var();
                progress.swept[workspace.permanent(kept)] = false;
                order.push_back(kept);
            }
    }
    if (order.empty()) progress = {{}, progress.effort + 1};
}

}  // namespace tutti
