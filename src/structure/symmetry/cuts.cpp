// Schreier cuts (Liberti and Ostrowski 2014; Salvagnin 2018). Some model has the leader true if any
// literal of its orbit is. The symmetries that fix the leader keep these binary clauses, so the
// step repeats down the chain. Unlike a lex-leader constraint, each cut has a one-line SR proof.

#include <algorithm>
#include <tuple>
#include <utility>

#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

bool can_lead(const SymmetrySearch& search, Lit lit) {
    return search.workspace.active(lit.var()) && !search.partition.alone(lit.index());
}

/// One literal of each variable that is not alone in its cell, from the largest cells down.
std::vector<Lit> possible_leaders(const SymmetrySearch& search) {
    std::vector<Lit> leaders;
    for (const Var var : all_vars(search.graph.variables()))
        if (can_lead(search, Lit(var))) leaders.push_back(search.graph.demanding(var));
    std::stable_sort(leaders.begin(), leaders.end(), [&](Lit a, Lit b) {
        return search.partition.peers(a.index()).size() > search.partition.peers(b.index()).size();
    });
    search.workspace.charge(search.graph.variables() + 2 * cost::clause_read * leaders.size());
    return leaders;
}

/// The leader's cell, with those first that it sets apart most. The symmetries to these move least:
/// in a matrix they are the leader's own row and column.
std::vector<Lit> nearest_first(SymmetrySearch& search, Lit leader) {
    Partition& partition = search.partition;
    std::vector<Lit> lits;
    for (const Vertex vertex : partition.peers(leader.index()))
        lits.push_back(Lit::from_index(vertex));
    search.workspace.charge(4 * cost::clause_read * lits.size());
    if (lits.size() == 2) return lits;
    const std::size_t mark = partition.mark();
    partition.individualize(leader.index());
    const auto rank = [&](Lit lit) {
        return std::tuple(partition.peers(lit.index()).size(), partition.cell_of(lit.index()), lit);
    };
    std::sort(lits.begin(), lits.end(), [&](Lit a, Lit b) { return rank(a) < rank(b); });
    partition.undo(mark);
    return lits;
}

}  // namespace

// The next leader is the last one's nearest follower, so that the cuts sort one row to its end.
void for_each_orbit(SymmetrySearch& search, const std::function<void(const Orbit&)>& visit) {
    for (Lit leader : possible_leaders(search))
        while (!search.over() && can_lead(search, leader)) {
            const Orbit orbit = search.chain.orbit_among(leader, nearest_first(search, leader));
            visit(orbit);
            const auto next = std::find_if(orbit.followers.begin(), orbit.followers.end(),
                                           [&](Lit lit) { return can_lead(search, lit); });
            if (next != orbit.followers.end()) leader = search.graph.demanding(next->var());
        }
}

std::size_t add_cuts(const Orbit& orbit, ClauseList& clauses) {
    for (const Lit follower : orbit.followers)
        if (follower == ~orbit.leader) clauses.add({orbit.leader});
        else clauses.add({std::min(orbit.leader, ~follower), std::max(orbit.leader, ~follower)});
    return orbit.followers.size();
}

void add_schreier_cuts(SymmetrySearch& search) {
    Workspace& workspace = search.workspace;
    for_each_orbit(search, [&](const Orbit& orbit) {
        if (orbit.widest_move < fewest_useful_moves) return search.chain.descend(orbit.leader, {});
        Edits edits = workspace.new_edits();
        workspace.context.counters.symmetry_cuts += add_cuts(orbit, edits.added);
        search.witnesses.add_cuts(orbit, search.chain);
        workspace.commit(std::move(edits));
        search.witnesses.remove_cuts(orbit);
        search.chain.descend(orbit.leader, orbit.followers);
    });
}

}  // namespace tutti
