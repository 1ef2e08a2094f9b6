#pragma once

#include <span>

#include "base/maps.hpp"
#include "base/packed_clauses.hpp"
#include "base/stop_signal.hpp"
#include "formula/cnf.hpp"
#include "formula/user_variables.hpp"

namespace tutti {

/// A value for each permanent variable.
using Model = VarMap<Flag>;

/// Every clause that the user has given, kept as it was given so that models can be checked
/// against it and not against anything that the solver derived.
class Input {
public:
    void add(std::span<const int> clause);
    void add(PackedFormula formula, TaskPool& pool);

    /// The clauses added since the last call, in permanent variables and without tautologies.
    /// If `Stopped` is thrown, they are kept for the next call.
    ClausePieces take_new(TaskPool& pool, const StopSignal& stop);

    /// The same for another reader, who has read that many bytes and is moved to the end.
    [[nodiscard]] ClauseList clauses_since(std::size_t& bytes_read) const;

    [[nodiscard]] bool satisfied_by(const Model& model, TaskPool& pool) const;

    [[nodiscard]] const std::vector<PackedClauses>& pieces() const { return pieces_; }
    UserVariables& variables() { return variables_; }
    [[nodiscard]] const UserVariables& variables() const { return variables_; }

private:
    void unpack_into(std::string_view packed, ClauseList& list) const;

    UserVariables variables_;
    std::vector<PackedClauses> pieces_;
    std::size_t taken_pieces_ = 0;
};

}  // namespace tutti
