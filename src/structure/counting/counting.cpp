// Counting as a flow. Take sets of literals of which so many must be true, the pigeons, and sets of
// which only so many can be, the holes. A model meets each pigeon's demand, and overfills no hole.
// So if the demands cannot flow into the holes (Hall 1935), there is no model, though resolution
// needs exponential time to see it (Haken 1985).

#include <map>
#include <set>

#include "structure/counting/deductions.hpp"
#include "structure/counting/layers.hpp"
#include "structure/round_proof.hpp"
#include "structure/structure.hpp"

namespace tutti {
namespace {

constexpr std::size_t long_pigeon = 32;

/// Long pigeons are rare in other formulas, and earn the ticks to read their exclusions.
Ticks earned_by(const Flock& flock, const ClauseStore& clauses) {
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

/// The least bound on each set of literals, if it says more than units. A clause is one too, if all
/// its variables are counted by others.
std::vector<Cardinality> gather_constraints(Workspace& workspace, const CountingHints& hints,
                                            Ticks budget) {
    std::vector<Cardinality> all = find_counters(workspace, hints.numbers, budget);
    workspace.context.counters.cardinalities += all.size();
    all.insert(all.begin(), hints.constraints.begin(), hints.constraints.end());
    std::map<std::vector<Lit>, std::size_t> places;
    std::vector<Cardinality> constraints;
    const auto admit = [&](Cardinality constraint) {
        auto& [lits, bound] = constraint;
        for (Lit& lit : lits) lit = workspace.representative(lit);
        bound -= std::ranges::count_if(lits,
                                       [&](Lit lit) { return workspace.value(lit) == Value::yes; });
        std::erase_if(lits, [&](Lit lit) { return !workspace.active(lit.var()); });
        std::ranges::sort(lits);
        workspace.charge(4 * cost::clause_read * lits.size());
        const bool repeats = std::ranges::adjacent_find(lits, {}, &Lit::var) != lits.end();
        if (repeats || bound <= 0 || bound >= std::ssize(lits)) return;
        const auto [place, is_new] = places.try_emplace(lits, constraints.size());
        if (is_new) constraints.push_back(std::move(constraint));
        else constraints[place->second].bound = std::min(constraints[place->second].bound, bound);
    };
    for (Cardinality& constraint : all) admit(std::move(constraint));
    if (constraints.empty()) return {};

    VarMap<Flag> counted(workspace.variables(), false);
    for (const Cardinality& constraint : constraints)
        for (const Lit lit : constraint.lits) counted[lit.var()] = true;
    workspace.charge(cost::occurrence * workspace.clauses.size());
    for (const ClauseRef ref : workspace.clauses.refs()) {
        const Lits clause = workspace.clauses.alive(ref) ? workspace.clauses[ref] : Lits();
        if (clause.size() < 3 ||
            !std::ranges::all_of(clause, [&](Lit lit) { return counted[lit.var()]; }))
            continue;
        Cardinality not_all{{}, std::ssize(clause) - 1};
        for (const Lit lit : clause) not_all.lits.push_back(~lit);
        admit(std::move(not_all));
    }
    return constraints;
}

/// The ticks for a layer as pigeons, or 0 if they would not be enough. Short clauses and
/// at-most-one constraints abound in plans and puzzles, where counting seldom helps. So only a
/// layer that has mostly others gets more than its share. A counter for at most one is recovered as
/// at most two, since its first pair has no variable of its own.
Ticks budget_for(const Layer& layer, Ticks share) {
    std::size_t all = 0;
    std::size_t earning = 0;
    for (const Cardinality* constraint : layer) {
        const auto& [lits, bound] = *constraint;
        all += lits.size();
        if (bound > 2 && (bound + 1 < std::ssize(lits) || lits.size() >= long_pigeon))
            earning += lits.size();
    }
    if (2 * earning > all) return share + 2000 * all;
    return share >= 100 * all ? share : 0;
}

/// Bounds that cross cannot be in one flow, so each family has the first choice once.
void count_with_layer(Workspace& workspace, const Layer& pigeons, const std::vector<Layer>& layers,
                      Ticks budget, Deductions& deductions) {
    ClauseList storage;
    const Flock flock = flock_of(pigeons, workspace.variables(), storage);
    workspace.charge(cost::occurrence * workspace.variables());
    const Ticks end = workspace.deadline(budget);
    std::vector<std::vector<Cardinality>> families;
    families.reserve(layers.size() + 1);
    for (const Layer& layer : layers) families.push_back(bounds_on(flock, layer));
    const Holes cliques =
        find_cliques(workspace, flock, workspace.deadline(workspace.left_until(end) / 4));
    families.emplace_back();
    for (const std::vector<Lit>& clique : cliques.members) families.back().push_back({clique, 1});
    std::erase_if(families, [](const std::vector<Cardinality>& family) { return family.empty(); });

    for (std::size_t first = 0; first < families.size() && workspace.now() < end; ++first) {
        std::vector<const Cardinality*> bounds;
        for (std::size_t turn = 0; turn < families.size(); ++turn)
            for (const Cardinality& bound : families[(first + turn) % families.size()])
                bounds.push_back(&bound);
        const Holes holes = nest(bounds, workspace);
        deductions.draw_from(flock, holes, end);
        if (deductions.refuted() || holes.capacities.size() == bounds.size()) return;
    }
}

void count_with_constraints(Workspace& workspace, const CountingHints& hints, Ticks budget) {
    const std::vector<Cardinality> constraints = gather_constraints(workspace, hints, budget);
    const std::vector<Layer> layers = layers_of(constraints, workspace);
    Deductions deductions(workspace, false, budget);
    for (const Layer& layer : layers)
        if (const Ticks own = budget_for(layer, budget / layers.size());
            own > 0 && layer.size() > 1 && !deductions.refuted())
            count_with_layer(workspace, layer, layers, own, deductions);
    deductions.commit();
}

}  // namespace

void reason_by_counting(Workspace& workspace, bool may_add_clauses, Ticks budget,
                        const CountingHints& hints) {
    if (forbids_extension(workspace)) return;
    count_with_constraints(workspace, hints, budget);
    if (!workspace.refuted()) refute_by_divisibility(workspace, budget);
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
