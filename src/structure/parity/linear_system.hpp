#pragma once

#include <vector>

#include "base/bit_matrix.hpp"
#include "formula/parity_clauses.hpp"
#include "structure/parity/xors.hpp"

namespace tutti {

/// XOR constraints as a matrix, with a column for each variable and one for the constants. Under a
/// proof, further columns say which of the constraints each row sums.
class LinearSystem {
public:
    /// A variable is **private** if it occurs in no clause but those of the constraints. Private
    /// variables take the first columns, so that reduction parts the rows that define them from
    /// those that constrain the others.
    LinearSystem(std::span<const Xor* const> constraints, const Workspace& workspace);

    /// Brings the matrix to reduced row echelon form, and returns false if the budget ends first.
    /// Every row is a consequence of the formula in any case.
    bool reduce(Workspace& workspace, Ticks end);

    /// A contradiction, a unit or an equivalence: an odd number of at most two literals is true.
    struct Finding {
        std::vector<Lit> lits;
        std::vector<std::size_t> rows;  ///< whose sum it is
    };
    /// Reads off short rows, and pairs of rows that agree but for their first variable.
    /// A contradiction comes alone.
    [[nodiscard]] std::vector<Finding> harvest(Ticks& ticks) const;

    /// The constraints that have the same sum as these rows. Only under a proof.
    [[nodiscard]] std::vector<const Xor*> summands_of(std::span<const std::size_t> rows) const;

    /// The rows of a reduced, consistent system.
    struct Projection {
        Parities definitions;  ///< each begins with a private variable that no other row has
        Parities constraints;  ///< without private variables
        std::vector<std::size_t> rows;  ///< of the constraints
    };
    [[nodiscard]] Projection project() const;

    [[nodiscard]] std::span<const Var> private_variables() const {
        return std::span(columns_).first(private_);
    }
    /// The variables in three constraints or more, by their share of all occurrences. Where it is
    /// low, the system is a few chains, and elimination finds little that propagation would not.
    [[nodiscard]] double entanglement() const { return entanglement_; }

private:
    [[nodiscard]] std::size_t length_of(std::size_t row) const {
        return matrix_.count(row, width_);
    }
    /// A row's literals, of which an odd number is true. Empty if it has no variable.
    [[nodiscard]] std::vector<Lit> literals_of(std::size_t row) const;

    std::vector<const Xor*> constraints_;
    std::vector<Var> columns_;
    std::size_t private_ = 0;
    double entanglement_ = 0;
    std::size_t width_ = 0;  // in words, without the summands
    BitMatrix matrix_;
};

}  // namespace tutti
