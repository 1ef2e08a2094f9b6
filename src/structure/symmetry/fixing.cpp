// Symmetry breaking by units (Anders, Codel and Heule 2026). If symmetries map a leader to each of
// its followers, then a model with a true follower can be turned into one with a true leader. So
// each follower may imply the leader. These cuts are not kept here, only the units that they give:
//
// - Clausal fixing: the leader and its followers cannot all be false, so the leader is true.
// - Negation fixing: the leader's complement is a follower, so the leader is true.
// - Orbitopal fixing: a follower excludes the leader, or is not needed beside it, so it is false.
//   Level by level, this clears a triangle of a matrix with interchangeable columns.

#include <algorithm>
#include <utility>

#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

/// In ascending order.
std::vector<ClauseRef> sorted_clauses_of(Lit lit, Workspace& workspace) {
    std::vector<ClauseRef> refs;
    for (const Occurrence occurrence : workspace.clauses.of(lit)) refs.push_back(occurrence.ref);
    std::sort(refs.begin(), refs.end());
    workspace.charge(2 * cost::occurrence * refs.size());
    return refs;
}

/// Whether the follower has one clause only, and that is one of the leader's.
bool is_dominated(Lit follower, const std::vector<ClauseRef>& of_leader, Workspace& workspace) {
    if (workspace.clauses.count(follower) != 1) return false;
    workspace.charge(cost::clause_read);
    return std::ranges::binary_search(of_leader, (*workspace.clauses.of(follower).begin()).ref);
}

void fix_orbit(SymmetrySearch& search, Lookahead& lookahead, Lit leader, Lits candidates) {
    constexpr Ticks reward_per_clause = 1000;
    Workspace& workspace = search.workspace;
    if (!workspace.active(leader.var())) return;
    Orbit orbit = search.chain.orbit_among(leader, candidates);
    if (orbit.followers.empty()) return;
    const std::vector<Lit> units = units_from_cuts(orbit, lookahead, workspace);
    if (units.empty()) return;

    search.witnesses.add_cuts(orbit, search.chain);
    for (const Lit unit : units) search.witnesses.add_unit(unit);
    search.witnesses.remove_cuts(orbit);
    const std::size_t before = workspace.clauses.size();
    for (const Lit unit : units) workspace.assign(unit);
    workspace.commit(workspace.new_edits());
    workspace.context.counters.symmetry_units += units.size();
    search.budget.earn(reward_per_clause * (before - std::min(before, workspace.clauses.size())));
    if (!workspace.refuted()) search.chain.descend(leader, units);
}

}  // namespace

std::vector<Lit> units_from_cuts(Orbit& orbit, Lookahead& lookahead, Workspace& workspace) {
    const std::size_t trail = lookahead.trail().size();
    const bool all_may_be_false =
        try_assume(lookahead, ~orbit.leader) &&
        std::all_of(orbit.followers.begin(), orbit.followers.end(),
                    [&](Lit follower) { return try_assume(lookahead, ~follower); });
    lookahead.undo(trail);
    std::vector<Lit> units;
    if (all_may_be_false) {
        const std::vector<ClauseRef> of_leader = sorted_clauses_of(orbit.leader, workspace);
        if (try_assume(lookahead, orbit.leader))
            std::erase_if(orbit.followers, [&](Lit follower) {
                return lookahead.value(follower) != Value::no &&
                       !is_dominated(follower, of_leader, workspace);
            });
        lookahead.undo(trail);
        for (const Lit follower : orbit.followers) units.push_back(~follower);
    } else {
        units.push_back(orbit.leader);
    }
    workspace.charge(lookahead.take_ticks());
    return units;
}

void fix_literals(SymmetrySearch& search) {
    Lookahead lookahead(search.workspace);
    for (const Orbit& planned : plan_fixing(search))
        if (!search.over()) fix_orbit(search, lookahead, planned.leader, planned.followers);
    for (const Var var : all_vars(search.graph.variables())) {
        const Lit lit = search.graph.demanding(var);
        if (search.partition.alike(lit, ~lit) && !search.over())
            fix_orbit(search, lookahead, lit, std::vector{~lit});
    }
    search.workspace.charge(cost::occurrence * search.graph.variables());
}

/// What is left of a clause's other literals after fixing would tell apart things that are alike.
void fix_pure_literals(Workspace& workspace, const SymmetryBudget& budget) {
    Witnesses witnesses(workspace);
    for (bool found = true; found && !budget.spent() && !workspace.refuted();) {
        found = false;
        for (const Lit lit : all_lits(workspace.variables())) {
            if (workspace.clauses.count(lit) == 0 || workspace.clauses.count(~lit) > 0) continue;
            witnesses.add_unit(lit);
            workspace.assign(lit);
            found = true;
        }
        workspace.charge(cost::occurrence * workspace.variables());
        workspace.commit(workspace.new_edits());
    }
}

}  // namespace tutti
