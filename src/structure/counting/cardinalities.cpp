// Semantic detection of cardinality constraints (Biere, Le Berre, Lonca and Manthey 2014). At most
// k of some literals are true if, whichever k are assumed, propagation makes the others false. That
// holds of the binomial encoding, sequential counters, totalizers and sorting networks alike.
//
// The candidates are the literals that one connected set of clauses ties together.

#include <map>

#include "base/disjoint_sets.hpp"
#include "simplify/probing/lookahead.hpp"
#include "structure/counting/pigeons.hpp"

namespace tutti {
namespace {

/// The clauses that have the negation of a pigeon's literal, each with its first variable from
/// outside the flock. Such helper variables are joined if they meet in any clause.
std::vector<std::pair<Lits, Var>> find_ties(Workspace& workspace, const Flock& flock,
                                            DisjointSets& helpers) {
    const ClauseStore& clauses = workspace.clauses;
    const auto is_against = [&](Lit lit) { return flock.pigeon_of[~lit] != nobody; };
    std::vector<std::pair<Lits, Var>> ties;
    for (const ClauseRef ref : clauses.refs()) {
        if (!clauses.alive(ref)) continue;
        const Lits clause = clauses[ref];
        Var helper = Var::none();
        for (const Lit lit : clause) {
            if (is_against(lit) || is_against(~lit)) continue;
            if (helper == Var::none()) helper = lit.var();
            helpers.join(helper.index(), lit.var().index());
        }
        if (std::any_of(clause.begin(), clause.end(), is_against))
            ties.emplace_back(clause, helper);
    }
    workspace.charge(3 * cost::clause_read * clauses.size());
    return ties;
}

/// Parts the flock's literals by the clauses of their negations, and the other variables of those.
/// What ties together the literals of a single pigeon is left out.
std::map<std::uint32_t, std::vector<Lit>> tied_groups(Workspace& workspace, const Flock& flock) {
    constexpr std::uint32_t several = nobody - 1;
    DisjointSets helpers(workspace.variables());
    const std::vector<std::pair<Lits, Var>> ties = find_ties(workspace, flock, helpers);

    // A clause's piece is named by its first helper variable, or is the clause alone.
    std::vector<std::uint32_t> served(workspace.variables() + ties.size(), nobody);
    const auto piece_of = [&](std::size_t tie) -> std::size_t {
        const Var helper = ties[tie].second;
        return helper == Var::none() ? workspace.variables() + tie
                                     : helpers.root_of(helper.index());
    };
    const auto for_each_member = [&](const auto& visit) {
        for (std::size_t tie = 0; tie < ties.size(); ++tie)
            for (const Lit lit : ties[tie].first)
                if (flock.pigeon_of[~lit] != nobody) visit(piece_of(tie), ~lit);
    };
    for_each_member([&](std::size_t piece, Lit lit) {
        const std::uint32_t pigeon = flock.pigeon_of[lit];
        served[piece] = served[piece] == nobody || served[piece] == pigeon ? pigeon : several;
    });
    DisjointSets tied(2 * std::size_t{workspace.variables()});
    std::vector<Lit> firsts(served.size(), Lit::none());
    for_each_member([&](std::size_t piece, Lit lit) {
        if (firsts[piece] == Lit::none()) firsts[piece] = lit;
        if (served[piece] == several) tied.join(firsts[piece].index(), lit.index());
    });

    std::map<std::uint32_t, std::vector<Lit>> groups;
    for (const Lits pigeon : flock.pigeons)
        for (const Lit lit : pigeon) groups[tied.root_of(lit.index())].push_back(lit);
    return groups;
}

class Bounder {
public:
    Bounder(Workspace& workspace, Ticks end)
        : workspace_(workspace), lookahead_(workspace), end_(end) {}

    /// A bound on how many of the literals are true, or 0 if none was shown.
    std::uint32_t bound_on(Lits group) {
        constexpr std::uint32_t largest = 16;  // and so the depth of the recursion
        std::uint32_t bound = 0;
        for (const Lit lit : group) {
            if (lookahead_.value(lit) == Value::no) continue;
            if (!assume(lit) || ++bound > largest) break;
        }
        lookahead_.undo();
        const bool plausible = bound > 0 && bound <= largest && bound < group.size();
        return plausible && allows_at_most(group, bound) ? bound : 0;
    }

private:
    bool assume(Lit lit) {
        const bool consistent = lookahead_.value(lit) == Value::yes || lookahead_.assume(lit);
        workspace_.charge(lookahead_.take_ticks());
        return consistent;
    }

    /// Tries each literal as the first true one.
    bool allows_at_most(Lits lits, std::uint32_t bound) {
        for (std::size_t i = 0; i + bound < lits.size(); ++i) {
            if (lookahead_.value(lits[i]) == Value::no) continue;
            if (workspace_.now() >= end_) return false;
            const std::size_t before = lookahead_.trail().size();
            const bool holds =
                !assume(lits[i]) || (bound > 0 && allows_at_most(lits.subspan(i + 1), bound - 1));
            lookahead_.undo(before);
            if (!holds) return false;
        }
        workspace_.charge(lits.size());
        return true;
    }

    Workspace& workspace_;
    Lookahead lookahead_;
    Ticks end_;
};

}  // namespace

Holes find_cardinalities(Workspace& workspace, const Flock& flock, Ticks end) {
    Holes holes(workspace.variables());
    Bounder bounder(workspace, end);
    std::size_t room = 0;
    for (const auto& [root, group] : tied_groups(workspace, flock)) {
        // With that much room, the pigeons are not worth a costly proof of the next bound.
        if (group.size() < 3 || workspace.now() >= end || room >= 4 * flock.pigeons.size())
            continue;
        const std::uint32_t bound = bounder.bound_on(group);
        room += bound > 0 ? bound : group.size();
        if (bound == 0) continue;
        holes.add(group, bound);
        ++workspace.context.counters.cardinalities;
    }
    return holes;
}

}  // namespace tutti
