// Pigeons that outnumber their places have no model (Hall 1935). If they are exactly as many, each
// inequality that was summed is an equation: no other pigeon gets into those holes, no pigeon sits
// twice, and no hole stays empty. The proof is the same, with one more pigeon for all the ways in
// which that could be false.

#include "structure/counting/deductions.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "formula/cnf.hpp"
#include "structure/round_proof.hpp"

namespace tutti {
namespace {

// What proofs may cost, as multiples of the budget. Without its proof, a refutation is lost for a
// formula that search is unlikely to solve.
constexpr Ticks refutation_proof_factor = 200;
constexpr Ticks tightness_proof_factor = 10;

void make_permanent(Overcrowding& problem, const Workspace& workspace) {
    for (Overcrowding::Hole& hole : problem.holes)
        for (Overcrowding::Seat& seat : hole.seats)
            seat.lit = permanent_literal(workspace, seat.lit);
}

/// A literal that is true just if one of these is.
Lit define_any(std::vector<Lit> lits, ProofBuilder& proof, ClauseList& record) {
    const Lit any = proof.fresh();
    for (const Lit lit : lits) proof.add({any, ~lit}, record);
    lits.insert(lits.begin(), ~any);
    proof.add(lits, record);
    return any;
}

}  // namespace

Deductions::Deductions(Workspace& workspace, bool may_add_clauses, Ticks budget)
    : workspace_(workspace),
      edits_(workspace.new_edits()),
      budget_(budget),
      clause_budget_(may_add_clauses ? workspace.context.grant(budget / 4) : 0),
      proof_(proof_builder_for(workspace)) {}

void Deductions::draw_from(const Flock& flock, const Holes& holes, Ticks end) {
    if (holes.capacities.empty()) return;
    Flow flow(workspace_, flock, holes);
    end = workspace_.deadline(workspace_.left_until(end));
    if (const std::optional<HallSet> set = flow.settle_all(end)) return refute(*set, flock, holes);
    // Later sets rest on the units of earlier ones.
    for (const TightSet& tight : flow.tight_sets()) {
        if (tight.plain ? !tighten(crowd_of(tight.set, flock, holes)) : workspace_.proof.enabled())
            return;
        if (tight.plain) continue;
        for (const Lit unit : tight.implied) edits_.added.add({unit});
        workspace_.context.counters.counting_units += tight.implied.size();
    }
}

Deductions::Crowd Deductions::crowd_of(const HallSet& set, const Flock& flock, const Holes& holes) {
    std::map<std::uint32_t, std::uint32_t> ranks;
    for (const std::uint32_t pigeon : set.pigeons) ranks.emplace(pigeon, size32(ranks));
    Crowd crowd;
    crowd.problem.demands = set.demands;
    for (const std::uint32_t index : set.holes) {
        Overcrowding::Hole hole{{}, holes.capacities[index]};
        std::vector<Lit>& outsiders = crowd.outsiders.emplace_back();
        for (const Lit lit : holes.members[index]) {
            const auto rank = ranks.find(flock.pigeon_of[lit]);
            if (rank != ranks.end()) hole.seats.push_back({rank->second, lit});
            else outsiders.push_back(lit);
        }
        workspace_.charge(2 * cost::clause_read * holes.members[index].size());
        crowd.problem.holes.push_back(std::move(hole));
    }
    return crowd;
}

void Deductions::refute(const HallSet& set, const Flock& flock, const Holes& holes) {
    if (workspace_.proof.enabled()) {
        Overcrowding problem = crowd_of(set, flock, holes).problem;
        std::set<Lit> seated;
        for (const Overcrowding::Hole& hole : problem.holes)
            for (const Overcrowding::Seat seat : hole.seats) seated.insert(seat.lit);
        for (std::uint32_t rank = 0; rank < set.pigeons.size(); ++rank)
            for (const Lit lit : flock.pigeons[set.pigeons[rank]])
                if (!seated.contains(lit)) problem.holes.push_back({{{rank, lit}}, 1});
        make_permanent(problem, workspace_);
        const Ticks allowance = workspace_.context.grant(refutation_proof_factor * budget_);
        if (!prove_overcrowding(std::move(problem), allowance, proof_)) return;
    }
    edits_.added.add(Lits());
    ++workspace_.context.counters.counting_refutations;
}

void Deductions::add_if_new(Lits clause, ClauseList& clauses) {
    const ClauseStore& store = workspace_.clauses;
    if (clause_budget_ == 0 || clause.size() < 2 || clause[0].var() == clause[1].var()) return;
    const Lit rarest = std::ranges::min(clause, {}, [&](Lit lit) { return store.count(lit); });
    const auto is_in_clause = [&](Lit lit) {
        return std::ranges::find(clause, lit) != clause.end();
    };
    Ticks ticks = cost::clause_read * clause.size();
    bool subsumed = false;
    for (const Occurrence occurrence : store.of(rarest)) {
        ticks += clause.size() * (occurrence.is_binary() ? 1 : cost::clause_read);
        subsumed = occurrence.is_binary()
                       ? is_in_clause(occurrence.partner())
                       : std::ranges::all_of(store[occurrence.ref], is_in_clause);
        if (subsumed || ticks > clause_budget_) break;
    }
    workspace_.charge(ticks);
    clause_budget_ -= std::min(clause_budget_, ticks);
    std::vector<Lit> lits(clause.begin(), clause.end());
    if (!subsumed && clause_budget_ > 0 && normalize(lits)) clauses.add(lits);
}

/// Returns whether the outsiders are now known to be false.
bool Deductions::tighten(Crowd crowd) {
    constexpr std::size_t longest_pairwise = 32;
    ClauseList found;
    std::vector<std::vector<Lit>> pigeons(crowd.problem.demands.size());
    for (const Overcrowding::Hole& hole : crowd.problem.holes) {
        for (const Overcrowding::Seat seat : hole.seats) pigeons[seat.pigeon].push_back(seat.lit);
        if (hole.capacity == 1) add_if_new(hole.literals(), found);
    }
    for (const std::vector<Lit>& lits : pigeons)
        for (std::size_t i = 1; i < lits.size() && lits.size() <= longest_pairwise; ++i)
            for (std::size_t j = 0; j < i; ++j) add_if_new(std::array{~lits[i], ~lits[j]}, found);
    std::size_t units = 0;
    for (const std::vector<Lit>& outsiders : crowd.outsiders) {
        for (const Lit lit : outsiders) found.add({~lit});
        units += outsiders.size();
    }
    if (found.empty()) return true;
    if (workspace_.proof.enabled() && !prove_tight(std::move(crowd))) return false;
    edits_.added.append(found);
    workspace_.context.counters.counting_units += units;
    return true;
}

bool Deductions::prove_tight(Crowd crowd) {
    const Ticks allowance = workspace_.context.grant(tightness_proof_factor * budget_);
    if (proof_.ticks() >= allowance) return false;
    const Ticks remaining = allowance - proof_.ticks();

    Overcrowding& problem = crowd.problem;
    make_permanent(problem, workspace_);
    std::vector<Lit> seated(problem.demands.size(), ProofBuilder::never);  // in the seats so far
    std::vector<Lit> all_faults;
    const std::uint32_t intruder = size32(problem.demands);
    problem.demands.push_back(1);
    for (std::size_t index = 0; index < problem.holes.size(); ++index) {
        Overcrowding::Hole& hole = problem.holes[index];
        std::vector<Lit> faults = permanent_literals(workspace_, crowd.outsiders[index]);
        if (hole.capacity == 1) {
            std::vector<Lit> members = hole.literals();
            members.insert(members.end(), faults.begin(), faults.end());
            faults.push_back(~define_any(std::move(members), proof_, definitions_));
        }
        // A pigeon keeps its first seat, and any further one counts as the intruder's.
        for (Overcrowding::Seat& seat : hole.seats) {
            const Lit lit = seat.lit;
            const Lit before = seated[seat.pigeon];
            seated[seat.pigeon] = proof_.define(before, ProofBuilder::always, lit, definitions_);
            if (before == ProofBuilder::never) continue;
            seat.lit = proof_.define(ProofBuilder::never, lit, ~before, definitions_);
            faults.push_back(proof_.define(ProofBuilder::never, lit, before, definitions_));
        }
        for (const Lit fault : faults) hole.seats.push_back({intruder, fault});
        all_faults.insert(all_faults.end(), faults.begin(), faults.end());
    }
    problem.escape = ~define_any(std::move(all_faults), proof_, definitions_);
    return prove_overcrowding(std::move(problem), remaining, proof_);
}

void Deductions::commit() {
    proof_.flush();
    if (!edits_.added.empty()) workspace_.commit(std::exchange(edits_, {}));
    proof_.remove_all(definitions_);
    proof_.flush();
}

}  // namespace tutti
