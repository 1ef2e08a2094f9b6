// Row interchangeability (Devriendt, Bogaerts, Bruynooghe and Denecker 2016). Two swaps that share
// half of their variables exchange three rows. Further rows are the images of known ones. Sorting
// the rows then breaks all their permutations, which constraints on the generators alone would not.

#include "structure/symmetry/rows.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace tutti {
namespace {

class RowFinder {
public:
    RowFinder(const std::vector<Permutation>& generators, SymmetryCheck& check,
              Workspace& workspace, Ticks end)
        : generators_(generators),
          check_(check),
          workspace_(workspace),
          end_(end),
          absorbed_(generators.size(), false),
          row_of_(workspace.variables(), no_row) {}

    std::vector<RowMatrix> run() {
        constexpr std::size_t reach = 8;  // swaps of one matrix are found close together
        std::vector<std::size_t> swaps;
        for (std::size_t i = 0; i < generators_.size(); ++i)
            if (generators_[i].is_swap()) swaps.push_back(i);
        std::vector<RowMatrix> matrices;
        for (std::size_t i = 0; i < swaps.size() && workspace_.now() < end_; ++i)
            for (std::size_t j = i + 1; j < std::min(swaps.size(), i + reach); ++j) {
                if (absorbed_[swaps[i]] || absorbed_[swaps[j]]) continue;
                std::vector<Lit> row = shared_row(generators_[swaps[i]], generators_[swaps[j]]);
                if (row.empty()) continue;
                RowMatrix matrix = grow_from(std::move(row));
                if (matrix.size() > 2) matrices.push_back(std::move(matrix));
            }
        return matrices;
    }

    [[nodiscard]] bool absorbed(std::size_t generator) const { return absorbed_[generator]; }

private:
    static constexpr std::uint32_t no_row = UINT32_MAX;

    bool swaps_two_rows(const Permutation& generator, std::size_t width) {
        if (generator.moves.size() != 2 * width) return false;
        workspace_.charge(cost::occurrence * generator.moves.size());
        const auto rows_of =
            [&](const std::pair<Var, Lit>& move) -> std::pair<std::uint32_t, std::uint32_t> {
            return std::minmax(row_of_[move.first], row_of_[move.second.var()]);
        };
        const auto rows = rows_of(generator.moves[0]);
        return rows.first != rows.second && rows.second != no_row &&
               std::all_of(generator.moves.begin(), generator.moves.end(),
                           [&](const auto& move) { return rows_of(move) == rows; });
    }

    std::vector<Lit> shared_row(const Permutation& a, const Permutation& b) {
        std::vector<Lit> row;
        if (a.moves.size() != b.moves.size()) return row;
        workspace_.charge(cost::clause_read * a.moves.size());
        for (const auto& move : a.moves)
            if (b(Lit(move.first)) != Lit(move.first)) row.emplace_back(move.first);
        if (2 * row.size() != a.moves.size()) row.clear();
        return row;
    }

    RowMatrix grow_from(std::vector<Lit> first) {
        RowMatrix matrix;
        add_row(std::move(first), matrix);
        for (std::size_t row = 0; row < matrix.size() && workspace_.now() < end_; ++row) {
            workspace_.charge(cost::clause_read * generators_.size());
            for (const Permutation& generator : generators_)
                if (std::optional<std::vector<Lit>> image = new_row(matrix[row], generator))
                    add_row(std::move(*image), matrix);
        }
        for (std::size_t i = 0; matrix.size() > 2 && i < generators_.size(); ++i)
            absorbed_[i] = absorbed_[i] || swaps_two_rows(generators_[i], matrix[0].size());
        for (const std::vector<Lit>& row : matrix)
            for (const Lit lit : row) row_of_[lit.var()] = no_row;
        return matrix;
    }

    std::optional<std::vector<Lit>> new_row(Lits row, const Permutation& generator) {
        std::vector<Lit> image;
        for (const Lit lit : row)
            if (row_of_[image.emplace_back(generator(lit)).var()] != no_row) return std::nullopt;
        if (!check_.holds(Permutation::swapping(row, image))) return std::nullopt;
        return image;
    }

    void add_row(std::vector<Lit> row, RowMatrix& matrix) {
        for (const Lit lit : row) row_of_[lit.var()] = size32(matrix);
        matrix.push_back(std::move(row));
    }

    const std::vector<Permutation>& generators_;
    SymmetryCheck& check_;
    Workspace& workspace_;
    Ticks end_;
    std::vector<Flag> absorbed_;
    VarMap<std::uint32_t> row_of_;  // in the matrix that is growing
};

}  // namespace

std::vector<RowMatrix> find_row_matrices(std::vector<Permutation>& generators, SymmetryCheck& check,
                                         Workspace& workspace, Ticks end) {
    RowFinder finder(generators, check, workspace, end);
    std::vector<RowMatrix> matrices = finder.run();
    std::vector<Permutation> others;
    for (std::size_t i = 0; i < generators.size(); ++i)
        if (!finder.absorbed(i)) others.push_back(std::move(generators[i]));
    generators = std::move(others);
    return matrices;
}

}  // namespace tutti
