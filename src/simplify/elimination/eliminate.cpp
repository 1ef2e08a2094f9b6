// Bounded variable elimination (Een and Biere 2005): replace a variable's clauses by their
// resolvents, if those are not many more.
//
// Variables that share no clause can be eliminated at once. Tasks try a window of the cheapest
// candidates; a short serial pass accepts, in order, each success whose clauses no accepted one has
// taken; tasks then turn the accepted ones into edits. The others come up again.

#include <numeric>
#include <utility>

#include "base/call_policy.hpp"
#include "simplify/elimination/resolver.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

constexpr std::uint32_t most_occurrences = 2000;
constexpr Ticks most_ticks_for_a_variable = 4'000'000;
constexpr std::size_t variables_per_task = 64;

/// The successful trials of one task.
struct Trials {
    struct Success {
        Var var;
        std::size_t resolvents_end;
        std::size_t clauses_end;
        bool used_gate;
        bool accepted;
    };

    std::vector<Success> successes;
    ClauseList resolvents;
    std::vector<ClauseRef> clauses;  ///< of each variable, those of its rarer sign first
};

class Eliminator {
public:
    Eliminator(Workspace& workspace, std::uint32_t bound, Ticks budget, Ticks bonus)
        : workspace_(workspace),
          clauses_(workspace.clauses),
          bound_(bound),
          bonus_(bonus),
          end_(workspace.deadline(budget)),
          latest_end_(end_ + 4 * workspace.left_until(end_)),
          resolvers_(workspace) {}

    [[nodiscard]] bool goes_on() const { return workspace_.now() < end_ && !workspace_.refuted(); }

    /// Tries the variables whose clauses have changed. Returns whether there were any.
    bool pass() {
        const std::vector<Var> order = candidates();
        const std::size_t window =
            std::clamp<std::size_t>(order.size() / 32, 16, 128 * variables_per_task);
        for (std::size_t start = 0; start < order.size() && goes_on(); start += window)
            eliminate_among(
                std::span(order).subspan(start, std::min(window, order.size() - start)));
        return !order.empty();
    }

private:
    [[nodiscard]] bool eligible(Var var) const {
        const bool pure = clauses_.count(Lit(var)) == 0 || clauses_.count(~Lit(var)) == 0;
        return workspace_.active(var) && !workspace_.frozen(var) &&
               (pure || clauses_.count(var) <= most_occurrences);
    }

    /// Cheapest first. Among equals, variables with close numbers, which tend to share clauses,
    /// are kept apart.
    std::vector<Var> candidates() {
        constexpr std::size_t piece = 16384;
        using Keyed = std::vector<std::pair<std::uint32_t, Var>>;
        std::vector<Keyed> pieces((workspace_.variables() + piece - 1) / piece);
        workspace_.run(workspace_.variables(), piece,
                       [&](std::size_t first, std::size_t last, std::uint32_t /*slot*/) {
                           Keyed own;
                           for (const Var var : KeyRange<Var>(first, last)) {
                               if (!clauses_.changed[var] || !eligible(var)) continue;
                               const std::uint32_t pairs =
                                   clauses_.count(Lit(var)) * clauses_.count(~Lit(var));
                               own.emplace_back(std::min(pairs, 8191U) << 3 | var.index() % 7, var);
                           }
                           const Ticks ticks = last - first + 3 * cost::occurrence * own.size();
                           pieces[first / piece] = std::move(own);
                           return ticks;
                       });

        // A counting sort.
        std::uint32_t highest = 0;
        for (const Keyed& own : pieces)
            for (const auto& entry : own) highest = std::max(highest, entry.first);
        std::vector<std::uint32_t> starts(highest + 2, 0);
        for (const Keyed& own : pieces)
            for (const auto& entry : own) ++starts[entry.first + 1];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<Var> order(starts.back());
        for (const Keyed& own : pieces)
            for (const auto& [key, var] : own) order[starts[key]++] = var;
        workspace_.charge(2 * cost::occurrence * order.size() + highest / 4);
        return order;
    }

    void eliminate_among(std::span<const Var> window) {
        // A small window is cut finer, to have work for all cores.
        const std::size_t piece = std::clamp<std::size_t>(
            window.size() / (std::size_t{4} * workspace_.context.clock.cores()), 4,
            variables_per_task);
        std::vector<Trials> trials((window.size() + piece - 1) / piece);
        const Ticks allowance = workspace_.allowance(end_, trials.size());
        const Ticks for_each = workspace_.context.grant(most_ticks_for_a_variable);
        workspace_.run(window.size(), piece,
                       [&](std::size_t first, std::size_t last, std::uint32_t slot) {
                           Ticks ticks = 0;
                           Trials own;
                           for (const Var var : window.subspan(first, last - first))
                               if (ticks < allowance)
                                   try_variable(var, resolvers_[slot], for_each, own, ticks);
                           trials[first / piece] = std::move(own);
                           return ticks;
                       });
        for (Trials& own : trials) accept_independent(own);
        std::vector<Edits> edits = workspace_.propose(
            trials.size(), 1, [&](std::size_t index, Edits& own, std::uint32_t /*slot*/) {
                write_edits(trials[index], own);
                trials[index] = {};
            });
        workspace_.commit(edits);
        workspace_.tidy();
    }

    [[nodiscard]] Lit rarer_sign(Var var) const {
        return Lit(var, clauses_.count(~Lit(var)) < clauses_.count(Lit(var)));
    }

    void try_variable(Var var, Resolver& resolver, Ticks budget, Trials& trials, Ticks& ticks) {
        clauses_.changed[var] = false;
        if (!eligible(var) || !resolver.resolve(var, bound_, budget, ticks)) return;
        for (const Lits resolvent : resolver.resolvents()) trials.resolvents.add(resolvent);
        for (const Lit lit : {rarer_sign(var), ~rarer_sign(var)})
            for (const Occurrence occurrence : clauses_.of(lit))
                trials.clauses.push_back(occurrence.ref);
        trials.successes.push_back({var, trials.resolvents.end_offset(), trials.clauses.size(),
                                    resolver.used_gate(), false});
        ticks += cost::occurrence * clauses_.count(var);
    }

    void accept_independent(Trials& trials) {
        Counters& counters = workspace_.context.counters;
        std::size_t begin = 0;
        for (Trials::Success& success : trials.successes) {
            const std::size_t first = std::exchange(begin, success.clauses_end);
            const auto refs = std::span(trials.clauses).subspan(first, begin - first);
            success.accepted =
                std::ranges::all_of(refs, [&](ClauseRef ref) { return clauses_.alive(ref); });
            if (!success.accepted) continue;
            for (const ClauseRef ref : refs) clauses_.hide(ref);
            workspace_.eliminate(success.var);
            end_ = std::min(end_ + bonus_, latest_end_);
            ++counters.eliminated;
            counters.eliminated_gates += success.used_gate ? 1 : 0;
        }
        workspace_.charge(cost::occurrence * trials.clauses.size());
    }

    void write_edits(const Trials& trials, Edits& edits) const {
        std::size_t resolvents = 0;
        std::size_t begin = 0;
        for (const Trials::Success& success : trials.successes) {
            auto resolvent =
                trials.resolvents.at(std::exchange(resolvents, success.resolvents_end));
            const std::size_t first = std::exchange(begin, success.clauses_end);
            if (!success.accepted) continue;
            for (; resolvent != trials.resolvents.at(success.resolvents_end); ++resolvent)
                edits.added.add(*resolvent);
            retire_clauses(success.var, std::span(trials.clauses).subspan(first, begin - first),
                           edits);
        }
    }

    /// To extend a model, the clauses of one sign and a default value are enough. To restore the
    /// variable in a later call, all of them are needed.
    void retire_clauses(Var var, std::span<const ClauseRef> refs, Edits& edits) const {
        const bool restorable = !CallPolicy::of(workspace_.context.options).formula_is_final;
        const Lit rarer = rarer_sign(var);
        edits.removed.insert(edits.removed.end(), refs.begin(), refs.end());
        edits.ticks += 3 * cost::occurrence * refs.size();
        for (std::size_t i = 0; i < (restorable ? refs.size() : clauses_.count(rarer)); ++i)
            workspace_.witness(rarer ^ (i >= clauses_.count(rarer)), clauses_[refs[i]],
                               edits.witnessed);
        if (restorable) edits.restorable = edits.removed.size();
        else workspace_.witness(~rarer, {}, edits.witnessed);
    }

    Workspace& workspace_;
    ClauseStore& clauses_;
    std::uint32_t bound_;
    Ticks bonus_;
    Ticks end_;
    Ticks latest_end_;
    PerSlot<Resolver> resolvers_;
};

}  // namespace

bool eliminate_variables(Workspace& workspace, std::uint32_t bound, Ticks budget, Ticks bonus) {
    Eliminator eliminator(workspace, bound, budget, bonus);
    std::uint32_t at_last_subsumption = workspace.active_variables();
    while (eliminator.goes_on()) {
        const bool progressed = eliminator.pass();
        // Subsumption reads every clause, so it waits until that is worth it.
        const std::uint32_t gone = at_last_subsumption - workspace.active_variables();
        if (workspace.context.options.subsume &&
            gone > (progressed ? at_last_subsumption / 8 : at_last_subsumption / 256)) {
            subsume(workspace, budget / 4);
            at_last_subsumption = workspace.active_variables();
        } else if (!progressed) {
            return true;
        }
    }
    return false;
}

}  // namespace tutti
