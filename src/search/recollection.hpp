#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "base/clause_list.hpp"

namespace tutti {

/// What a worker knows that is worth a successor's while, in permanent variables. It fits any
/// generation and any heuristics. Checkpoints store it.
struct Recollection {
    ClauseList lemmas;                 ///< the better ones, of three literals or more
    std::vector<Lbd> lbds;             ///< one for each
    std::vector<std::uint8_t> phases;  ///< a bit for each variable, the lowest first; may end early
    std::vector<Var> order;            ///< the variables that it would decide first, the best last
    std::uint64_t reductions = 0;      ///< how far its database has been allowed to grow

    static auto fields(auto& self) {
        return std::tie(self.lemmas, self.lbds, self.phases, self.order, self.reductions);
    }
};

}  // namespace tutti
