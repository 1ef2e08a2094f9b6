#pragma once

#include <algorithm>

#include "simplify/round/workspace.hpp"

namespace tutti {

/// The ticks that symmetry breaking may still spend. They grow with success and shrink with
/// failure.
class SymmetryBudget {
public:
    SymmetryBudget(Workspace& workspace, Ticks ticks)
        : workspace_(workspace), end_(workspace.deadline(ticks)) {}

    [[nodiscard]] Ticks left() const { return workspace_.left_until(end_); }
    [[nodiscard]] bool spent() const { return left() == 0; }

    void earn(Ticks ticks) { end_ = workspace_.deadline(left() + ticks); }
    void forfeit(Ticks ticks) { end_ -= std::min(end_, ticks); }

private:
    Workspace& workspace_;
    Ticks end_;
};

}  // namespace tutti
