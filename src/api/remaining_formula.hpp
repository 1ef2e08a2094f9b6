#pragma once

#include <functional>
#include <span>

#include "formula/user_variables.hpp"
#include "search/core.hpp"

namespace tutti {

/// What a worker knows of the formula, in the user's numbers.
class RemainingFormula {
public:
    RemainingFormula(const Core& core, const UserVariables& variables)
        : core_(core), variables_(variables) {}

    /// The value that a permanent literal is known to have in every model.
    [[nodiscard]] Value fixed(Lit permanent) const;

    /// Visits a unit for each of the user's variables that is fixed, two binary clauses for each
    /// that was substituted, and then the clauses that are left. The solver's own variables are
    /// numbered above the user's, or between them if there is no room above.
    void for_each_clause(const std::function<void(std::span<const int>)>& visit) const;

private:
    const Core& core_;
    const UserVariables& variables_;
};

}  // namespace tutti
