#include "structure/symmetry/formula_graph.hpp"

#include <numeric>
#include <vector>

#include "structure/symmetry/clause_set.hpp"

namespace tutti {
namespace {

/// A second copy of a clause would hide the symmetries that move it.
std::vector<ClauseRef> distinct_clauses(Workspace& workspace) {
    ClauseSet set(workspace);
    set.reset(workspace.clauses.size());
    std::vector<ClauseRef> distinct;
    for (const ClauseRef ref : workspace.clauses.refs())
        if (workspace.clauses.alive(ref) && set.insert(ref)) distinct.push_back(ref);
    workspace.charge(2 * cost::clause_read * workspace.clauses.size());
    return distinct;
}

}  // namespace

FormulaGraph::FormulaGraph(Workspace& workspace) : binaries_(workspace.variables(), 0) {
    const std::vector<ClauseRef> distinct = distinct_clauses(workspace);
    std::size_t long_clauses = 0;
    for (const ClauseRef ref : distinct) {
        const Lits clause = workspace.clauses[ref];
        if (clause.size() > 2) ++long_clauses;
        else
            for (const Lit lit : clause) ++binaries_[lit];
    }

    const auto for_each_edge = [&](const auto& visit) {
        for (const Lit lit : all_lits(variables()))
            visit(lit.index(), 2 * variables() + lit.var().index());
        Vertex next = first_clause();
        for (const ClauseRef ref : distinct) {
            const Lits clause = workspace.clauses[ref];
            if (clause.size() == 2) {
                visit(clause[0].index(), clause[1].index());
                continue;
            }
            for (const Lit lit : clause) visit(lit.index(), next);
            ++next;
        }
    };
    starts_.assign(first_clause() + long_clauses + 2, 0);
    for_each_edge([&](Vertex a, Vertex b) {
        ++starts_[a + 2];
        ++starts_[b + 2];
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    edges_.resize(starts_.back());
    for_each_edge([&](Vertex a, Vertex b) {
        edges_[starts_[a + 1]++] = b;
        edges_[starts_[b + 1]++] = a;
    });
    workspace.charge(cost::occurrence * edges_.size());
}

}  // namespace tutti
