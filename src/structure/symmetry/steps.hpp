#pragma once

#include <functional>
#include <vector>

#include "simplify/probing/lookahead.hpp"
#include "structure/symmetry/witnesses.hpp"

// The steps of `break_symmetries`.
namespace tutti {

/// A symmetry that moves only a gate's inputs saves nothing, and a clause against it would keep
/// them from elimination.
inline constexpr std::size_t fewest_useful_moves = 6;

/// What the steps of one pass share. The graph shows the formula as the pass found it.
struct SymmetrySearch {
    SymmetrySearch(Workspace& its_workspace, SymmetryBudget& its_budget,
                   const FormulaGraph& its_graph, Partition& its_partition)
        : workspace(its_workspace),
          budget(its_budget),
          graph(its_graph),
          partition(its_partition),
          check(workspace),
          finder(workspace, graph, partition, check, budget),
          chain(workspace, finder, budget),
          witnesses(workspace) {}

    [[nodiscard]] bool over() const { return budget.spent() || workspace.refuted(); }

    Workspace& workspace;
    SymmetryBudget& budget;
    const FormulaGraph& graph;
    Partition& partition;  ///< with the chain's leaders individualised
    SymmetryCheck check;
    SymmetryFinder finder;
    StabiliserChain chain;
    Witnesses witnesses;
};

/// `Lookahead::assume` for a literal that may have a value already.
inline bool try_assume(Lookahead& lookahead, Lit lit) {
    return lookahead.value(lit) == Value::unknown ? lookahead.assume(lit)
                                                  : lookahead.value(lit) == Value::yes;
}

/// A cheap guess at how much symmetry a formula has.
enum class Outlook { poor, open, good };
Outlook survey(Workspace& workspace, const SymmetryBudget& budget);

/// The units that follow once each follower implies the leader, on top of the lookahead's trail:
/// the leader itself, or else the complements of some followers. Drops the followers not needed.
std::vector<Lit> units_from_cuts(Orbit& orbit, Lookahead& lookahead, Workspace& workspace);

/// The orbits to fix, one after the other, supposing that literals of one cell are symmetric.
std::vector<Orbit> plan_fixing(SymmetrySearch& search);

/// Clausal, orbitopal and negation fixing.
void fix_literals(SymmetrySearch& search);
void fix_pure_literals(Workspace& workspace, const SymmetryBudget& budget);

/// Goes through the rest of the chain. The visitor must descend by each orbit's leader.
void for_each_orbit(SymmetrySearch& search, const std::function<void(const Orbit&)>& visit);
/// Appends the clauses by which each follower implies the leader. Returns how many.
std::size_t add_cuts(const Orbit& orbit, ClauseList& clauses);

// Either of these ends symmetry breaking. Only the first can be proved.
void add_schreier_cuts(SymmetrySearch& search);
void add_lex_leaders(SymmetrySearch& search);

}  // namespace tutti
