// Symmetry breaking in passes, after Anders, Codel and Heule (2026). A pass fixes what literals it
// can. What is left is simplified and often has new symmetries, so another pass follows. The last
// one adds clauses against the symmetries that remain.

#include "structure/symmetry/symmetry.hpp"

#include <algorithm>

#include "simplify/techniques.hpp"
#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

/// The most that a formula earns by being symmetric. Beyond that it must lose clauses to fixing.
constexpr Ticks most_symmetry_credit = 600'000'000;

Ticks literal_occurrences(Workspace& workspace) {
    Ticks literals = 0;
    for (const Var var : all_vars(workspace.variables())) literals += workspace.clauses.count(var);
    workspace.charge(workspace.variables());
    return literals;
}

/// About what it takes to build and refine the graph.
Ticks graph_cost(Workspace& workspace) {
    return 30 * (literal_occurrences(workspace) + workspace.variables());
}

bool is_worth_a_graph(Workspace& workspace, Ticks cost, Ticks budget) {
    if (cost <= budget / 8) return true;
    // Elimination takes any variable with three clauses, and so leaves little of such a formula.
    if (2 * literal_occurrences(workspace) < 7 * Ticks{workspace.active_variables()}) return false;
    // Finding the symmetries takes several times as long as the graph does.
    if (cost > most_symmetry_credit / 4) return false;
    const Outlook outlook = survey(workspace, SymmetryBudget(workspace, budget / 2));
    return outlook == Outlook::good || (outlook == Outlook::open && cost <= budget / 2);
}

/// The share of the literals in clauses that refinement has left in a cell with others.
double symmetric_share(const FormulaGraph& graph, const Partition& partition) {
    std::size_t all = 1;
    std::size_t symmetric = 0;
    for (const Lit lit : all_lits(graph.variables())) {
        all += graph.occurrences(lit);
        if (!partition.alone(lit.index())) symmetric += graph.occurrences(lit);
    }
    return static_cast<double>(symmetric) / static_cast<double>(all);
}

void break_in_passes(Workspace& workspace, Ticks ticks, void (*finish)(SymmetrySearch&)) {
    if (workspace.refuted()) return;
    const Ticks cost = graph_cost(workspace);
    if (!is_worth_a_graph(workspace, cost, ticks)) return;
    SymmetryBudget budget(workspace, ticks);

    for (bool first = true; !workspace.refuted(); first = false) {
        const FormulaGraph graph(workspace);
        Partition partition(graph, workspace);
        const double share = symmetric_share(graph, partition);
        if (first && share >= 0.5)
            budget.earn(std::min(4 * ticks + 16 * cost, most_symmetry_credit));
        if (share == 0 || budget.spent()) return;

        SymmetrySearch search(workspace, budget, graph, partition);
        const std::uint32_t before = workspace.active_variables();
        fix_literals(search);
        if (workspace.refuted()) return;
        if (workspace.active_variables() == before || budget.left() < 3 * graph_cost(workspace))
            return finish(search);
        fix_pure_literals(workspace, budget);
        if (workspace.context.options.substitute) substitute_equivalences(workspace);
        workspace.tidy();
    }
}

}  // namespace

void break_symmetries(Workspace& workspace, Ticks budget) {
    assert(!workspace.proof.enabled() || workspace.context.options.sr);
    break_in_passes(workspace, budget,
                    workspace.proof.enabled() ? add_schreier_cuts : add_lex_leaders);
}

void fix_new_symmetries(Workspace& workspace, Ticks budget) {
    assert(!workspace.proof.enabled());
    break_in_passes(workspace, budget, [](SymmetrySearch& /*search*/) {});
}

}  // namespace tutti
