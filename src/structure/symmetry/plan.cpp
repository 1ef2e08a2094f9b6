// The order of fixing. Each step spoils some symmetry, so the order decides how far it gets: the
// members of a clique must take their vertices before any vertex takes a colour. A dry run costs
// little, since it takes the literals of one cell to be symmetric and searches for no symmetry. So
// several clauses each get to start one, and the run that gets furthest is the plan.
//
// After its start, a run takes the clause with the fewest open literals. In a colouring problem
// that grows a clique, as in Brelaz's heuristic (1979).

#include <algorithm>
#include <iterator>
#include <optional>
#include <tuple>
#include <utility>

#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

class FixingPlanner {
public:
    explicit FixingPlanner(SymmetrySearch& search)
        : workspace_(search.workspace),
          graph_(search.graph),
          partition_(search.partition),
          lookahead_(search.workspace),
          tallies_(2 * std::size_t{graph_.variables()}) {
        for (Vertex clause = graph_.first_clause(); clause < graph_.vertices(); ++clause)
            if (const std::optional<Choice> choice = choice_in(clause)) choices_.push_back(*choice);
    }

    std::vector<Orbit> best_plan(Ticks budget) {
        constexpr std::size_t least_runs = 3;
        constexpr std::size_t most_runs = 64;
        const Ticks start = workspace_.now();
        Run best;
        std::size_t runs = 0;
        for (const Choice& first : starters()) {
            if (runs >= least_runs && 64 * best.fixed < workspace_.active_variables()) break;
            const Ticks end = start + (runs < least_runs ? budget / 2 : budget / 8);
            if (runs++ == most_runs || best.refutes || workspace_.now() >= end) break;
            Run run = run_from(first, end);
            if (run.refutes || run.fixed > best.fixed) best = std::move(run);
        }
        return std::move(best.orbits);
    }

private:
    /// A clause in which several open literals are alike.
    struct Choice {
        Vertex clause;
        Lit leader;
        std::uint32_t alike;
        std::uint32_t others;  // that are open
        Partition::Cell family;
    };
    struct Run {
        std::vector<Orbit> orbits;
        std::size_t fixed = 0;
        bool refutes = false;
    };

    /// Whether a literal stands for choosing something. To fix another one would settle little, and
    /// spoil symmetry that a cut or a lex-leader constraint could have used.
    [[nodiscard]] bool is_option(Lit lit) const {
        return graph_.occurrences(lit) <= graph_.occurrences(~lit) &&
               (graph_.implications(lit) > 0 || graph_.occurrences(lit) == 1);
    }

    std::optional<Choice> choice_in(Vertex clause) {
        const std::span<const Vertex> vertices = graph_.neighbours(clause);
        workspace_.charge(2 * cost::occurrence * vertices.size());
        Choice choice{clause, Lit::none(), 1, 0, partition_.cell_of(clause)};
        bool satisfied = false;
        for (const Vertex vertex : vertices) {
            const Lit lit = Lit::from_index(vertex);
            satisfied = satisfied || lookahead_.value(lit) == Value::yes;
            if (lookahead_.value(lit) != Value::unknown) continue;
            ++choice.others;
            if (partition_.alone(vertex) || !is_option(lit)) continue;
            if (const std::uint32_t tally = ++tallies_[partition_.cell_of(vertex)];
                tally > choice.alike) {
                choice.alike = tally;
                choice.leader = lit;
            }
        }
        if (satisfied || choice.leader == Lit::none()) choice.alike = 0;
        for (const Vertex vertex : vertices) tallies_[partition_.cell_of(vertex)] = 0;
        choice.others -= choice.alike;
        return choice.alike > 0 ? std::optional(choice) : std::nullopt;
    }

    /// One clause of each family, the widest choices first.
    [[nodiscard]] std::vector<Choice> starters() const {
        const auto rank = [&](const Choice& choice) {
            return std::tuple(choice.others, ~choice.alike, ~graph_.implications(choice.leader),
                              choice.family, choice.clause);
        };
        std::vector<Choice> starters = choices_;
        std::sort(starters.begin(), starters.end(),
                  [&](const Choice& a, const Choice& b) { return rank(a) < rank(b); });
        const auto related = [](const Choice& a, const Choice& b) { return a.family == b.family; };
        starters.erase(std::unique(starters.begin(), starters.end(), related), starters.end());
        workspace_.charge(4 * cost::clause_read * choices_.size());
        return starters;
    }

    Run run_from(const Choice& first, Ticks end) {
        constexpr unsigned most_misses = 4;
        const std::size_t mark = partition_.mark();
        std::vector<Choice> open = choices_;
        Run run;
        unsigned misses = 0;
        for (std::optional<Choice> choice = first; choice; choice = next_choice(open, *choice)) {
            misses = take(*choice, run) ? 0 : misses + 1;
            if (run.refutes || misses == most_misses || workspace_.now() >= end) break;
        }
        run.fixed = lookahead_.trail().size();
        lookahead_.undo();
        partition_.undo(mark);
        return run;
    }

    /// Returns whether the choice fixes anything.
    bool take(const Choice& choice, Run& run) {
        Orbit orbit{choice.leader, {}};
        for (const Vertex vertex : graph_.neighbours(choice.clause))
            if (const Lit lit = Lit::from_index(vertex); lit != choice.leader &&
                                                         partition_.alike(lit, choice.leader) &&
                                                         lookahead_.value(lit) == Value::unknown)
                orbit.followers.push_back(lit);
        const std::vector<Lit> units = units_from_cuts(orbit, lookahead_, workspace_);
        if (units.empty()) return false;
        run.refutes = !std::all_of(units.begin(), units.end(),
                                   [&](Lit unit) { return try_assume(lookahead_, unit); });
        workspace_.charge(lookahead_.take_ticks());
        partition_.individualize(choice.leader.index());
        run.orbits.push_back(std::move(orbit));
        return true;
    }

    /// Brings the open choices up to date. It keeps to the family of the last while it can.
    std::optional<Choice> next_choice(std::vector<Choice>& open, const Choice& last) {
        std::size_t kept = 0;
        for (const Choice& before : open) {
            std::optional<Choice> now = choice_in(before.clause);
            if (!now || before.clause == last.clause) continue;
            now->family = before.family;
            open[kept++] = *now;
        }
        open.resize(kept);
        if (open.empty()) return std::nullopt;
        const auto rank = [&](const Choice& choice) {
            return std::tuple(choice.others, choice.family != last.family, choice.alike);
        };
        const auto best =
            rank(*std::min_element(open.begin(), open.end(), [&](const Choice& a, const Choice& b) {
                return rank(a) < rank(b);
            }));
        std::vector<Choice> tied;
        std::copy_if(open.begin(), open.end(), std::back_inserter(tied),
                     [&](const Choice& choice) { return rank(choice) == best; });
        return most_consequential(std::move(tied));
    }

    /// Tries one leader from each of a few cells.
    Choice most_consequential(std::vector<Choice> tied) {
        constexpr std::size_t most_tries = 8;
        const auto rank = [&](const Choice& choice) {
            return std::tuple(~graph_.implications(choice.leader),
                              partition_.cell_of(choice.leader.index()), choice.clause);
        };
        workspace_.charge(2 * cost::clause_read * tied.size());
        std::sort(tied.begin(), tied.end(),
                  [&](const Choice& a, const Choice& b) { return rank(a) < rank(b); });
        const auto alike = [&](const Choice& a, const Choice& b) {
            return partition_.alike(a.leader, b.leader);
        };
        tied.erase(std::unique(tied.begin(), tied.end(), alike), tied.end());
        const std::size_t trail = lookahead_.trail().size();
        Choice best = tied[0];
        std::size_t furthest = 0;
        for (std::size_t i = 0; tied.size() > 1 && i < std::min(tied.size(), most_tries); ++i) {
            const std::size_t reach =
                lookahead_.assume(tied[i].leader) ? lookahead_.trail().size() : SIZE_MAX;
            lookahead_.undo(trail);
            if (reach <= furthest) continue;
            furthest = reach;
            best = tied[i];
        }
        workspace_.charge(lookahead_.take_ticks());
        return best;
    }

    Workspace& workspace_;
    const FormulaGraph& graph_;
    Partition& partition_;
    Lookahead lookahead_;
    std::vector<std::uint32_t> tallies_;  // by cell of literals, and zero between two uses
    std::vector<Choice> choices_;         // before any step
};

}  // namespace

std::vector<Orbit> plan_fixing(SymmetrySearch& search) {
    FixingPlanner planner(search);
    return planner.best_plan(search.workspace.context.grant(search.budget.left()));
}

}  // namespace tutti
