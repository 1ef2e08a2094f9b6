#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/clause_list.hpp"

namespace tutti {

/// At most `bound` of the literals are true. One that is repeated counts as often.
struct Cardinality {
    std::vector<Lit> lits;
    std::int64_t bound;
};

/// The documented expansion of such a constraint, on which users' proofs rest. Unit propagation
/// refutes any literals that are too many.
void encode_cardinality(Cardinality constraint, const std::function<Var()>& fresh,
                        ClauseList& clauses);

}  // namespace tutti
