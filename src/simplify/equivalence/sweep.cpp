// Clausal equivalence sweeping (Biere, Fazekas, Fleury and Froleyks 2024). A small solver works on
// the surroundings of one variable after another. This finds equal signals that are computed in
// different ways, which congruence closure cannot.
//
// The solver compares all the variables of its surroundings, so one visit also serves those near
// the centre. A pass over the formula then costs about the same however wide the surroundings are,
// and each pass widens them.
//
// One equivalence tends to uncover the next, and in a miter such a chain runs through the whole
// circuit. So the place of a merge is a **lead**, which is visited before the pass goes on: in
// narrow surroundings first, since those cost a fraction of the wide ones.
//
// The solvers of a window of centres work in short turns, and compare notes after each.

#include <array>
#include <optional>
#include <utility>

#include "base/stride_order.hpp"
#include "simplify/equivalence/sweep_solver.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

/// This part of the surroundings, nearest the centre, needs no visit of its own.
constexpr std::size_t core_divisor = 6;

constexpr Ticks usual_turn = 1'000'000;

/// What a chain of equivalences may earn, however small the budget was.
constexpr Ticks chain_credit = 120'000'000;

/// The variables that are to be visited again, each with one effort or several.
class Leads {
public:
    explicit Leads(std::uint32_t variables) : wanted_(variables, 0) {}

    void add(Var var, std::uint32_t effort) {
        if (!wants(var, effort)) stacks_[effort].push_back(var);
        wanted_[var] |= bit(effort);
    }
    void drop(Var var, std::uint32_t effort) {
        if (wants(var, effort)) wanted_[var] ^= bit(effort);
    }

    [[nodiscard]] std::optional<std::uint32_t> least_effort() const {
        for (std::uint32_t effort = 0; effort < stacks_.size(); ++effort)
            if (!stacks_[effort].empty()) return effort;
        return std::nullopt;
    }
    /// The newest for this effort, or `Var::none()`.
    Var take(std::uint32_t effort) {
        for (std::vector<Var>& stack = stacks_[effort]; !stack.empty(); stack.pop_back()) {
            if (!wants(stack.back(), effort)) continue;
            drop(stack.back(), effort);
            return stack.back();
        }
        return Var::none();
    }

private:
    static std::uint8_t bit(std::uint32_t effort) { return static_cast<std::uint8_t>(1 << effort); }
    [[nodiscard]] bool wants(Var var, std::uint32_t effort) const {
        return (wanted_[var] & bit(effort)) != 0;
    }

    VarMap<std::uint8_t> wanted_;
    std::array<std::vector<Var>, SweepProgress::most_effort + 1> stacks_;
};

struct Visit {
    Var centre = Var::none();
    std::vector<Var> core;
    std::unique_ptr<SweepSolver> solver;
};

class Sweeper {
public:
    Sweeper(Workspace& workspace, SweepProgress& progress, Ticks budget)
        : workspace_(workspace),
          progress_(progress),
          surroundings_(workspace),
          start_(workspace.now()),
          budget_(workspace.context.grant(budget)),
          end_(start_ + budget_),
          turn_(std::max<Ticks>(workspace.context.grant(usual_turn), 1)),
          leads_(workspace.variables()) {}

    void run() {
        do {
            order_ = StrideOrder(workspace_.variables(), workspace_.context.random);
            progress_.swept.grow(workspace_.permanent_variables(), false);
            while (!order_.done() || leads_.least_effort()) {
                if (workspace_.now() >= end_ || workspace_.refuted()) return;
                visit(next_window());
            }
            progress_ = {{}, std::min(progress_.effort + 1, SweepProgress::most_effort)};
        } while (progress_.effort < SweepProgress::most_effort && workspace_.now() < end_);
    }

private:
    /// The ticks that a variable earns by going. One that a narrower pass has missed is worth more.
    [[nodiscard]] Ticks reward() {
        return workspace_.context.grant(Ticks{300'000} << progress_.effort);
    }
    Flag& swept(Var var) { return progress_.swept[workspace_.permanent(var)]; }

    /// The centres to visit at once. Wide surroundings overlap, so fewer are taken.
    std::vector<Var> next_window() {
        const std::optional<std::uint32_t> for_leads = leads_.least_effort();
        effort_ = for_leads.value_or(progress_.effort);
        const std::uint32_t cores = workspace_.context.clock.cores();
        const std::size_t size = std::max({std::max(16U, 4 * cores) >> effort_, 2U, cores});
        std::vector<Var> window;
        while (window.size() < size && (for_leads || !order_.done())) {
            const Var var = for_leads ? leads_.take(effort_) : Var(order_.next());
            if (var == Var::none()) break;
            if (workspace_.active(var) && (for_leads || !swept(var))) window.push_back(var);
        }
        return window;
    }

    void visit(const std::vector<Var>& window) {
        const Ticks start = workspace_.now();
        Ticks end = std::max(end_, start + 2 * turn_ * window.size());
        SweepNotes notes;
        std::vector<Visit> visits(window.size());
        std::vector<Visit*> open;
        for (std::size_t i = 0; i < window.size(); ++i)
            open.emplace_back(&visits[i])->centre = window[i];
        while (!open.empty() && workspace_.now() < end) {
            workspace_.run(open.size(), 1, [&](std::size_t index, std::size_t, std::uint32_t slot) {
                return take_turn(*open[index], notes, surroundings_[slot]);
            });
            for (Visit* visit : open)
                if (visit->solver)
                    end += reward() * notes.add(visit->solver->report(workspace_.proof));
            std::erase_if(open,
                          [](Visit* visit) { return !visit->solver || visit->solver->done(); });
        }
        std::vector<Edits> edits =
            workspace_.propose(visits.size(), 1, [&](std::size_t index, Edits& own, std::uint32_t) {
                if (const auto solver = std::move(visits[index].solver)) own = solver->close();
            });
        for (const Visit& visit : visits)
            for (const Var var : visit.core) {
                leads_.drop(var, effort_);
                if (effort_ >= progress_.effort) swept(var) = true;
            }
        commit(edits);
    }

    Ticks take_turn(Visit& visit, const SweepNotes& notes, Surroundings& near) const {
        if (visit.solver) return visit.solver->advance(notes, turn_);
        const Ticks ticks = near.gather(visit.centre, effort_);
        const auto core =
            std::span(near.variables)
                .first(std::max<std::size_t>(near.variables.size() / core_divisor, 1));
        visit.core.assign(core.begin(), core.end());
        if (near.clauses.size() <= 1) return ticks;
        visit.solver = std::make_unique<SweepSolver>(workspace_, near, 200U << effort_);
        return ticks + visit.solver->advance(notes, turn_);
    }

    /// Each merge earns more time, and is a lead.
    void commit(std::vector<Edits>& edits) {
        const std::uint32_t before = workspace_.active_variables();
        workspace_.commit(edits);
        const std::uint32_t gone = before - workspace_.active_variables();
        workspace_.context.counters.swept += gone;
        end_ = std::min(end_ + reward() * gone,
                        start_ + (8 + 2 * progress_.effort) * budget_ + chain_credit);
        for (const Edits& own : edits)
            for (const auto& pair : own.equivalences) {
                const Var kept = workspace_.representative(pair.first).var();
                swept(kept) = false;
                for (std::uint32_t effort = 0; effort <= std::max(progress_.effort, 1U); ++effort)
                    leads_.add(kept, effort);
            }
    }

    Workspace& workspace_;
    SweepProgress& progress_;
    PerSlot<Surroundings> surroundings_;
    Ticks start_;
    Ticks budget_;
    Ticks end_;
    Ticks turn_;
    Leads leads_;
    StrideOrder order_;
    std::uint32_t effort_ = 0;  // of the present window
};

}  // namespace

void sweep(Workspace& workspace, SweepProgress& progress, Ticks budget) {
    Sweeper(workspace, progress, budget).run();
}

}  // namespace tutti
