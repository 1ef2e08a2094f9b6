// Pigeonhole reasoning by matching. Take clauses that share no literal, the pigeons, and part their
// literals into sets of which only so many can be true, the holes. A model makes a literal of each
// pigeon true, and overfills no hole. So if the pigeons cannot be matched to places in the holes
// (Hall 1935), there is no model, though resolution needs exponential time to see it (Haken 1985).

#include <set>

#include "structure/counting/deductions.hpp"
#include "structure/round_proof.hpp"
#include "structure/structure.hpp"

namespace tutti {
namespace {

/// Long pigeons are rare in other formulas, and earn the ticks to read their exclusions.
Ticks earned_by(const Flock& flock, const ClauseStore& clauses) {
    constexpr std::size_t long_pigeon = 32;
    Ticks ticks = 0;
    for (const Lits pigeon : flock.pigeons)
        if (pigeon.size() >= long_pigeon)
            for (const Lit lit : pigeon) ticks += 6 * cost::occurrence * clauses.count(~lit);
    return ticks;
}

void count_with_cliques(Workspace& workspace, Ticks budget, Deductions& deductions) {
    for (const Flock& flock : gather_opposite_flocks(workspace, workspace.deadline(budget / 3))) {
        if (deductions.refuted() || flock.pigeons.size() < 2) return;
        const Ticks end = workspace.deadline(budget / 3 + earned_by(flock, workspace.clauses));
        deductions.draw_from(flock, find_cliques(workspace, flock, end), end + budget / 8);
    }
}

/// Constraints that bound their variables from both sides need no clauses as pigeons: at least k of
/// n literals are true just if at most n - k of their negations are. So each variable is a pigeon,
/// which must take one of its two literals.
void count_with_binomials(Workspace& workspace, Ticks budget, Deductions& deductions) {
    const Ticks end = workspace.deadline(budget / 2);
    const Holes holes = find_binomials(workspace, end);
    if (holes.capacities.empty()) return;
    std::vector<Lit> lits;
    for (const Lit lit : all_lits(workspace.variables()))
        if (holes.hole_of[lit] != nobody || holes.hole_of[~lit] != nobody) lits.push_back(lit);
    Flock flock(workspace.variables());
    for (std::size_t i = 0; i < lits.size(); i += 2) flock.admit(Lits(lits).subspan(i, 2));
    workspace.charge(cost::occurrence * workspace.variables());
    deductions.draw_from(flock, holes, end + budget / 2);
}

void count_with_cardinalities(Workspace& workspace, Ticks budget, Deductions& deductions) {
    constexpr std::size_t most_flocks = 3;
    constexpr std::size_t fewest_pigeons = 5;  // search refutes fewer at once
    if (10 * cost::clause_read * workspace.clauses.size() > budget) return;
    const Ticks end = workspace.deadline(4 * budget);
    std::set<std::size_t, std::greater<>> sizes;
    for (const ClauseRef ref : workspace.clauses.refs())
        if (workspace.clauses.alive(ref) && workspace.clauses[ref].size() > 3)
            sizes.insert(workspace.clauses[ref].size());

    std::size_t tried = 0;
    for (const std::size_t size : sizes) {
        if (tried == most_flocks || workspace.now() >= end || deductions.any()) return;
        const Flock flock = gather_long_flock(workspace, size);
        if (flock.pigeons.size() < fewest_pigeons) continue;
        ++tried;
        deductions.draw_from(flock, find_cardinalities(workspace, flock, end), end);
    }
}

}  // namespace

void reason_by_counting(Workspace& workspace, bool may_add_clauses, Ticks budget) {
    if (forbids_extension(workspace)) return;
    refute_by_divisibility(workspace, budget);
    for (const auto count : {count_with_cliques, count_with_binomials, count_with_cardinalities}) {
        if (workspace.refuted()) return;
        Deductions deductions(workspace, may_add_clauses, budget);
        count(workspace, budget, deductions);
        // Clauses that one way has added would only blur the holes for the next.
        may_add_clauses = may_add_clauses && !deductions.any();
        deductions.commit();
    }
}

}  // namespace tutti
