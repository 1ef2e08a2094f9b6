// Static symmetry breaking (Crawford, Ginsberg, Luks and Roy 1996). Order the variables, and read
// an assignment as a word. Among the models that symmetries map to each other, one is the least.
// So it is safe to demand, for any symmetry, that an assignment is no greater than its image.

#include <algorithm>
#include <utility>

#include "formula/cnf.hpp"
#include "structure/symmetry/rows.hpp"
#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

/// Writes lex-leader constraints, all under one order.
class LexLeader {
public:
    LexLeader(Workspace& workspace, const FormulaGraph& graph)
        : workspace_(workspace),
          graph_(graph),
          ranks_(graph.variables(), unranked),
          edits_(workspace.new_edits()) {}

    /// Sorts the rows. Their variables come next in the order, row by row, unless they have a place
    /// already: the columns of a matrix whose rows were sorted are then sorted the same way.
    void sort_rows(RowMatrix& matrix) {
        constexpr std::size_t longest_comparison = 200;
        for (const std::vector<Lit>& row : matrix)
            for (const Lit lit : row) rank(lit.var());
        std::stable_sort(matrix.begin(), matrix.end(), [&](const auto& a, const auto& b) {
            return ranks_[a[0].var()] < ranks_[b[0].var()];
        });
        for (std::size_t i = 1; i < matrix.size(); ++i)
            forbid_greater(Permutation::swapping(matrix[i - 1], matrix[i]), longest_comparison);
    }

    /// Puts the leader next in the order. If the orbit's symmetries fix all that come before it,
    /// the least model has the leader true or the whole orbit false.
    void lead(const Orbit& orbit) {
        assert(orbit.leader == graph_.demanding(orbit.leader.var()));
        assert(ranks_[orbit.leader.var()] == unranked);
        rank(orbit.leader.var());
        if (orbit.widest_move >= fewest_useful_moves)
            workspace_.context.counters.symmetry_cuts += add_cuts(orbit, edits_.added);
    }

    /// The compact encoding of Devriendt and others (2016): each new variable says that the words
    /// agree so far.
    void forbid_greater(const Permutation& symmetry, std::size_t longest) {
        std::vector<Lit> word = letters(symmetry);
        word.resize(std::min(word.size(), longest));
        Lit equal_so_far = Lit::none();
        const auto add = [&](std::vector<Lit> clause) {
            if (equal_so_far != Lit::none()) clause.push_back(~equal_so_far);
            if (normalize(clause)) edits_.added.add(clause);
        };
        for (const Lit lit : word) {
            const Lit image = symmetry(lit);
            add({~lit, image});
            if (image == ~lit || lit == word.back()) break;
            const Lit next(workspace_.add_variable());
            add({~lit, next});
            add({image, next});
            equal_so_far = next;
        }
        ++workspace_.context.counters.symmetries_broken;
    }

    void commit() { workspace_.commit(std::move(edits_)); }

private:
    static constexpr std::uint32_t unranked = UINT32_MAX;

    void rank(Var var) {
        if (ranks_[var] == unranked) ranks_[var] = ranked_++;
    }

    /// The moved variables in order, without the second of a pair that is exchanged. Each has the
    /// sign with fewer implications, so that the input's signs do not matter.
    std::vector<Lit> letters(const Permutation& symmetry) {
        for (const auto& move : symmetry.moves) rank(move.first);
        std::vector<Lit> word;
        for (const auto& [var, image] : symmetry.moves)
            if (symmetry(image) != Lit(var) || ranks_[image.var()] >= ranks_[var])
                word.push_back(~graph_.demanding(var));
        std::sort(word.begin(), word.end(),
                  [&](Lit a, Lit b) { return ranks_[a.var()] < ranks_[b.var()]; });
        workspace_.charge(4 * cost::clause_read * symmetry.moves.size());
        return word;
    }

    Workspace& workspace_;
    const FormulaGraph& graph_;
    VarMap<std::uint32_t> ranks_;
    std::uint32_t ranked_ = 0;
    Edits edits_;
};

}  // namespace

void add_lex_leaders(SymmetrySearch& search) {
    constexpr std::size_t longest_comparison = 50;
    Workspace& workspace = search.workspace;
    const Ticks for_rows = search.budget.left() / 2;
    std::vector<Orbit> orbits;
    search.chain.keep_generators();
    for_each_orbit(search, [&](const Orbit& orbit) {
        orbits.push_back(orbit);
        search.chain.descend(orbit.leader, {});
    });
    std::vector<Permutation> generators = search.chain.take_generators();
    if (generators.empty()) return;
    std::vector<RowMatrix> matrices =
        find_row_matrices(generators, search.check, workspace, workspace.deadline(for_rows));
    const auto entries = [](const RowMatrix& matrix) { return matrix.size() * matrix[0].size(); };
    std::erase_if(matrices,
                  [&](const RowMatrix& matrix) { return entries(matrix) < fewest_useful_moves; });
    std::stable_sort(matrices.begin(), matrices.end(), [&](const RowMatrix& a, const RowMatrix& b) {
        return entries(a) > entries(b);
    });

    // Sorted rows and cuts each want their own variables first in the order, and rows do more.
    LexLeader leader(workspace, search.graph);
    for (RowMatrix& matrix : matrices) leader.sort_rows(matrix);
    workspace.context.counters.row_matrices += matrices.size();
    if (matrices.empty())
        for (const Orbit& orbit : orbits) leader.lead(orbit);
    for (const Permutation& generator : generators)
        if (generator.moves.size() >= fewest_useful_moves)
            leader.forbid_greater(generator, longest_comparison);
    leader.commit();
}

}  // namespace tutti
