#pragma once

#include <optional>

#include "simplify/round/workspace.hpp"

// The techniques of a round, each in the file of its name. One that takes a budget stops soon
// after it has spent that many ticks.
namespace tutti {

/// A model that plain propagation finds, deciding the variables in order and all the same way.
std::optional<std::vector<Lit>> find_lucky_model(Workspace& workspace);

/// Replaces each cycle of binary implications by one of its literals.
void substitute_equivalences(Workspace& workspace);

/// Removes subsumed clauses and strengthens others, where clauses were added since the last call.
/// Returns whether it has looked at them all.
bool subsume(Workspace& workspace, Ticks budget);
/// The same with learnt clauses as the subsuming ones. One that subsumes a clause
/// takes its place.
void subsume_by_learnt(Workspace& workspace, const ClauseList& learnt, Ticks budget);

/// Eliminates the variables that add at most `bound` clauses. Each earns `bonus` more ticks, up
/// to a few times the budget. Returns whether it tried them all.
bool eliminate_variables(Workspace& workspace, std::uint32_t bound, Ticks budget, Ticks bonus = 0);

void find_binary_backbone(Workspace& workspace, Ticks budget);
void probe(Workspace& workspace, Ticks budget);
void reduce_transitively(Workspace& workspace, Ticks budget);

/// Merges the outputs of gates that compute the same function of the same inputs.
void close_congruences(Workspace& workspace);

/// Finds units and equivalences by solving the surroundings of one variable after another.
/// `swept` remembers the permanent variables that have had their turn. `effort` grows whenever
/// all have, and widens the surroundings.
struct SweepProgress {
    static constexpr std::uint32_t most_effort = 5;

    VarMap<Flag> swept;
    std::uint32_t effort = 0;
};
void sweep(Workspace& workspace, SweepProgress& progress, Ticks budget);

/// Introduces variables that save more than `bound` clauses each.
void add_variables(Workspace& workspace, std::uint32_t bound, Ticks budget);
/// Introduces a variable for literals that occur with nearly the same others.
void merge_twins(Workspace& workspace, Ticks budget);

/// The same for literals that occur with exactly the same others, in time linear in the formula.
/// It does nothing unless the clauses are far more than the variables.
void merge_exact_twins(Workspace& workspace);

/// Picks at most `count` permanent variables for guiding paths, the best first.
std::vector<Var> choose_splits(Workspace& workspace, const ClauseList& learnt, std::size_t count);

}  // namespace tutti
