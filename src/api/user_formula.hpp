#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "formula/input.hpp"

namespace tutti {

class PlainPropagation;

/// Throws `UsageError` for a number that is no DIMACS literal.
void check_literals(std::span<const int> literals);

/// All that the user has said about the formula: its clauses, its projection, and which variables
/// are frozen or have a phase. It translates between the user's numbers and permanent variables.
class UserFormula {
public:
    UserFormula();
    ~UserFormula();

    Input& input() { return input_; }
    [[nodiscard]] const Input& input() const { return input_; }

    /// Gives new variables their ids. The literals must have been checked.
    std::vector<Lit> to_permanent(std::span<const int> literals);
    /// Leaves out the variables that are not the user's.
    [[nodiscard]] std::vector<int> to_user(Lits permanent) const;

    void set_projection(std::optional<std::vector<int>> variables) {
        projection_ = std::move(variables);
    }
    [[nodiscard]] const std::optional<std::vector<int>>& projection() const { return projection_; }

    void freeze(Lit lit);
    /// Freezes each permanent variable until it is frozen at least so often.
    void freeze_as_often(const VarMap<std::uint32_t>& counts);
    /// Throws `UsageError` unless the variable is frozen.
    void melt(int variable);
    /// How often each permanent variable is frozen.
    [[nodiscard]] const VarMap<std::uint32_t>& freezes() const { return freezes_; }
    std::vector<Lit> take_newly_frozen() { return std::exchange(newly_frozen_, {}); }
    /// Whether a clause or a frozen variable has not reached the workers yet.
    [[nodiscard]] bool has_news() const { return input_.has_new() || !newly_frozen_.empty(); }

    void add_hint(Lit lit) { hints_.push_back(lit); }
    std::vector<Lit> take_hints() { return std::exchange(hints_, {}); }

    /// The user's literals that unit propagation makes true, or nothing after a conflict.
    std::optional<std::vector<int>> propagate(Lits assumptions);
    /// The same without the literals that need no assumption.
    std::optional<std::vector<int>> consequences(Lits assumptions);

private:
    PlainPropagation& plain_propagation();

    Input input_;
    std::optional<std::vector<int>> projection_;
    VarMap<std::uint32_t> freezes_;
    std::vector<Lit> newly_frozen_;
    std::vector<Lit> hints_;
    std::unique_ptr<PlainPropagation> plain_propagation_;  // made at its first use
};

}  // namespace tutti
