#include "structure/parity/linear_system.hpp"

#include <bit>
#include <map>

#include "structure/parity/echelon.hpp"

namespace tutti {
namespace {

// Reduction can fill the matrix, and a row takes 32 times the room as a list of literals.
constexpr std::size_t most_reduced_literals = 4'000'000;
constexpr std::size_t longest_compared_row = 1000;

}  // namespace

LinearSystem::LinearSystem(std::span<const Xor* const> constraints, const Workspace& workspace)
    : constraints_(constraints.begin(), constraints.end()) {
    struct Use {
        std::size_t constraints = 0;
        std::size_t clauses = 0;
        std::size_t column = 0;
    };
    std::map<Var, Use> uses;
    std::size_t occurrences = 0;
    for (const Xor* constraint : constraints)
        for (const Var var : constraint->vars) {
            Use& use = uses[var];
            ++use.constraints;
            use.clauses += constraint->clauses.size();
            ++occurrences;
        }
    for (const bool wanted : {true, false}) {
        private_ = columns_.size();
        for (auto& [var, use] : uses) {
            const bool is_private =
                use.clauses == workspace.clauses.count(var) && !workspace.frozen(var);
            if (is_private != wanted) continue;
            use.column = columns_.size();
            columns_.push_back(var);
            if (use.constraints > 2) entanglement_ += static_cast<double>(use.constraints);
        }
    }
    entanglement_ /= static_cast<double>(std::max<std::size_t>(occurrences, 1));

    const bool proving = workspace.proof.enabled();
    width_ = BitMatrix::words_for(columns_.size() + 1);
    matrix_ = BitMatrix(constraints.size(), 64 * width_ + (proving ? constraints.size() : 0));
    for (std::size_t row = 0; row < constraints.size(); ++row) {
        for (const Var var : constraints[row]->vars) matrix_.flip(row, uses[var].column);
        if (constraints[row]->odd) matrix_.flip(row, columns_.size());
        if (proving) matrix_.flip(row, 64 * width_ + row);
    }
}

bool LinearSystem::reduce(Workspace& workspace, Ticks end) {
    const auto spend = [&](Ticks ticks) {
        workspace.charge(ticks);
        return workspace.now() < end;
    };
    if (!reduce_to_echelon(matrix_, columns_.size(), spend)) return false;
    std::size_t literals = 0;
    for (std::size_t row = 0; row < matrix_.rows(); ++row) literals += length_of(row);
    return literals <= most_reduced_literals;
}

std::vector<Lit> LinearSystem::literals_of(std::size_t row) const {
    std::vector<Lit> lits;
    matrix_.for_each_column(row, [&](std::size_t column) {
        if (column < columns_.size()) lits.emplace_back(columns_[column]);
    });
    if (!lits.empty()) lits[0] = lits[0] ^ !matrix_.has(row, columns_.size());
    return lits;
}

std::vector<LinearSystem::Finding> LinearSystem::harvest(Ticks& ticks) const {
    std::vector<Finding> findings;
    std::map<std::vector<Lit>, std::pair<Lit, std::size_t>> heads;  // by the rest of their rows
    for (std::size_t row = 0; row < matrix_.rows(); ++row) {
        if (length_of(row) > longest_compared_row) continue;
        const std::vector<Lit> lits = literals_of(row);
        ticks += cost::clause_read + matrix_.width() + 2 * lits.size();
        if (lits.empty()) {
            if (matrix_.has(row, columns_.size())) return {{{}, {row}}};
        } else if (lits.size() <= 2) {
            findings.push_back({lits, {row}});
        } else if (const auto [known, is_new] = heads.emplace(
                       std::vector(lits.begin() + 1, lits.end()), std::pair(lits[0], row));
                   !is_new) {
            // Before reduction is complete, two rows may begin with the same variable.
            const auto [head, other] = known->second;
            if (head == ~lits[0]) return {{{}, {row, other}}};
            if (head != lits[0]) findings.push_back({{lits[0], ~head}, {row, other}});
        }
    }
    return findings;
}

std::vector<const Xor*> LinearSystem::summands_of(std::span<const std::size_t> rows) const {
    std::vector<const Xor*> summands;
    for (std::size_t word = width_; word < matrix_.width(); ++word) {
        BitMatrix::Word bits = 0;
        for (const std::size_t row : rows) bits ^= matrix_[row][word];
        for (; bits != 0; bits &= bits - 1) {
            const Xor* const summand =
                constraints_[64 * (word - width_) +
                             static_cast<std::size_t>(std::countr_zero(bits))];
            if (summand->pieces.empty()) summands.push_back(summand);
            else summands.insert(summands.end(), summand->pieces.begin(), summand->pieces.end());
        }
    }
    return summands;
}

LinearSystem::Projection LinearSystem::project() const {
    Projection projection;
    for (std::size_t row = 0; row < matrix_.rows(); ++row) {
        const std::size_t first = matrix_.first_column(row);
        if (first >= columns_.size()) continue;
        (first < private_ ? projection.definitions : projection.constraints).add(literals_of(row));
        if (first >= private_) projection.rows.push_back(row);
    }
    return projection;
}

}  // namespace tutti
