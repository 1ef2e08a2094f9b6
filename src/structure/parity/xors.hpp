#pragma once

#include <vector>

#include "simplify/round/workspace.hpp"

namespace tutti {

/// An odd or an even number of these variables is true.
struct Xor {
    std::vector<Var> vars;
    bool odd;
    std::vector<ClauseRef> clauses;    ///< that say so, duplicates included
    std::vector<const Xor*> pieces{};  ///< whose sum it is, if it has no clauses of its own
};

/// The XORs of three to eight variables whose clauses are all present. Each that it finds adds
/// `ticks_per_xor` to the budget.
std::vector<Xor> find_xors(Workspace& workspace, Ticks budget);
inline constexpr Ticks ticks_per_xor = 1000;

/// Sums the XORs that are linked by variables which nothing else names. That loses only what those
/// variables could be found to equal.
std::vector<Xor> join_chains(std::span<const Xor* const> pieces, Workspace& workspace);

/// XOR constraints for each variable, estimated from a sample.
double xor_density(Workspace& workspace, Ticks budget);

}  // namespace tutti
