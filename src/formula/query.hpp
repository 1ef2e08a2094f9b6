#pragma once

#include <optional>
#include <vector>

#include "base/clause_list.hpp"

namespace tutti {

/// What must hold in one call only, in permanent variables.
struct Query {
    std::vector<Lit> assumptions;
    std::optional<std::vector<Lit>> constraint{};  ///< a clause

    template <typename Visit>
    void for_each_literal(const Visit& visit) const {
        for (const Lit lit : assumptions) visit(lit);
        if (constraint)
            for (const Lit lit : *constraint) visit(lit);
    }
};

/// The lemmas which say that the assumptions cannot all hold: not at all, or not beside any literal
/// of the constraint.
ClauseList refutation_of(const Query& query);

}  // namespace tutti
