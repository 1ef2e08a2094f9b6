#include "structure/parity/given_system.hpp"

#include <algorithm>

#include "base/maps.hpp"
#include "structure/parity/echelon.hpp"

namespace tutti {

std::optional<LinearSolution> solve_linear_system(const Parities& rows, const StopSignal& stop) {
    constexpr std::uint32_t no_column = UINT32_MAX;
    std::vector<Var> vars;
    VarMap<std::uint32_t> column_of;
    for (const Lits row : rows)
        for (const Lit lit : row) {
            column_of.grow(std::max(column_of.variables(), lit.var().index() + 1), no_column);
            if (column_of[lit.var()] != no_column) continue;
            column_of[lit.var()] = size32(vars);
            vars.push_back(lit.var());
        }
    const std::size_t constants = vars.size();
    if (most_ticks_to_reduce(rows.size(), constants) >
        1e8 + 500 * static_cast<double>(rows.literals()))
        return std::nullopt;

    BitMatrix matrix(rows.size(), constants + 1);
    std::size_t index = 0;
    for (const Lits row : rows) {
        matrix.flip(index, constants);
        for (const Lit lit : row) {
            matrix.flip(index, column_of[lit.var()]);
            if (lit.negative()) matrix.flip(index, constants);
        }
        ++index;
    }
    reduce_to_echelon(matrix, constants, [&stop](Ticks /*ticks*/) {
        stop.throw_if_raised();
        return true;
    });

    LinearSolution solution{true, {}, {}};
    std::vector<bool> leads(constants);
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        const std::size_t column = matrix.first_column(row);
        if (column == constants) return LinearSolution();
        if (column > constants) continue;
        const bool value = matrix.has(row, constants);
        const bool alone = matrix.count(row, matrix.width()) == (value ? 2 : 1);
        (alone ? solution.forced : solution.chosen).emplace_back(vars[column], !value);
        leads[column] = true;
    }
    for (std::size_t column = 0; column < constants; ++column)
        if (!leads[column]) solution.chosen.emplace_back(vars[column], true);
    return solution;
}

}  // namespace tutti
