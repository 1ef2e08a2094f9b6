// At most k of some literals are true if a clause forbids each k + 1 of them. Such a set is grown
// from one of its clauses (Biere, Le Berre, Lonca and Manthey 2014).

#include <algorithm>

#include "structure/counting/pigeons.hpp"

namespace tutti {
namespace {

class BinomialGrower {
public:
    BinomialGrower(Workspace& workspace, const Holes& holes, Ticks end)
        : workspace_(workspace), holes_(holes), end_(end) {}

    /// Literals of which each as many as the seed has are a clause.
    std::vector<Lit> grow(Lits seed) {
        std::vector<Lit> members(seed.begin(), seed.end());
        for (const Lit candidate : completions(seed.subspan(1))) {
            if (holes_.hole_of[~candidate] != nobody) continue;
            const auto has_its_variable = [&](Lit lit) { return lit.var() == candidate.var(); };
            std::vector<Lit> chosen{candidate};
            if (std::ranges::none_of(members, has_its_variable) &&
                all_are_clauses(chosen, members, seed.size()))
                members.push_back(candidate);
        }
        return members;
    }

private:
    /// The literals that make a clause together with these. None, once the budget has ended.
    std::vector<Lit> completions(Lits lits) {
        const ClauseStore& clauses = workspace_.clauses;
        std::vector<Lit> found;
        if (workspace_.now() >= end_) return found;
        const auto is_new = [&](Lit lit) { return std::ranges::find(lits, lit) == lits.end(); };
        const Lit rarest = std::ranges::min(lits, {}, [&](Lit lit) { return clauses.count(lit); });
        workspace_.charge(cost::clause_read * (2 + clauses.count(rarest)));
        for (const Occurrence occurrence : clauses.of(rarest)) {
            const Lits clause = clauses[occurrence.ref];
            if (clause.size() == lits.size() + 1 && std::ranges::count_if(clause, is_new) == 1)
                found.push_back(*std::ranges::find_if(clause, is_new));
        }
        return found;
    }

    /// Whether each way to fill `chosen` up to `size` from `rest` is a clause.
    bool all_are_clauses(std::vector<Lit>& chosen, Lits rest, std::size_t size) {
        if (chosen.size() + 1 == size) {
            const std::vector<Lit> found = completions(chosen);
            return std::ranges::all_of(
                rest, [&](Lit lit) { return std::ranges::find(found, lit) != found.end(); });
        }
        bool all = true;
        for (std::size_t i = 0; all && chosen.size() + rest.size() - i >= size; ++i) {
            chosen.push_back(rest[i]);
            all = all_are_clauses(chosen, rest.subspan(i + 1), size);
            chosen.pop_back();
        }
        return all;
    }

    Workspace& workspace_;
    const Holes& holes_;
    Ticks end_;
};

}  // namespace

Holes find_binomials(Workspace& workspace, Ticks end) {
    constexpr std::size_t longest_seed = 8;
    constexpr std::size_t patience = 64;
    const ClauseStore& clauses = workspace.clauses;
    Holes holes(workspace.variables());
    BinomialGrower grower(workspace, holes, end);

    // Takes the clauses of a range of sizes, and keeps those that grow by at least `growth`.
    const auto scan = [&](std::size_t shortest, std::size_t longest, std::size_t growth) {
        const auto is_free = [&](Lit lit) { return holes.hole_of[~lit] == nobody; };
        std::size_t failures = 0;
        for (const ClauseRef ref : clauses.refs()) {
            if (workspace.now() >= end || failures > patience + holes.capacities.size()) return;
            workspace.charge(cost::occurrence);
            const Lits seed = clauses.alive(ref) ? clauses[ref] : Lits();
            if (seed.size() < shortest || seed.size() > longest ||
                !std::ranges::all_of(seed, is_free))
                continue;
            std::vector<Lit> members = grower.grow(seed);
            for (Lit& lit : members) lit = ~lit;
            if (members.size() < seed.size() + growth) ++failures;
            else holes.add(members, size32(seed) - 1);
        }
    };
    scan(3, longest_seed, 1);
    workspace.context.counters.cardinalities += holes.capacities.size();
    // Constraints of a few literals, and what units have left of others.
    if (!holes.capacities.empty()) scan(2, longest_seed, 0);
    return holes;
}

}  // namespace tutti
