#pragma once

#include <vector>

#include "simplify/round/workspace.hpp"

namespace tutti {

/// An odd or an even number of these variables is true.
struct Xor {
    std::vector<Var> vars;
    bool odd;
    std::vector<ClauseRef> clauses;  ///< that say so, duplicates included
};

/// The XORs of three to eight variables whose clauses are all present.
std::vector<Xor> find_xors(Workspace& workspace, Ticks budget);

/// XOR constraints for each variable, estimated from a sample.
double xor_density(Workspace& workspace, Ticks budget);

}  // namespace tutti
