#pragma once

#include <optional>
#include <vector>

#include "base/stop_signal.hpp"
#include "formula/parity_clauses.hpp"

namespace tutti {

/// What Gaussian elimination says about XOR constraints as the user gave them.
struct LinearSolution {
    bool exists = false;
    std::vector<Lit> forced;  ///< true in every solution
    std::vector<Lit> chosen;  ///< complete one of them
};

/// Returns nothing for a system that is too large beside its text, as a long sparse one is. Throws
/// `Stopped`.
std::optional<LinearSolution> solve_linear_system(const Parities& rows, const StopSignal& stop);

}  // namespace tutti
