#pragma once

#include <functional>

#include "base/bit_matrix.hpp"
#include "base/tick_clock.hpp"

namespace tutti {

/// Brings the first `columns` of a matrix to reduced echelon form, and leaves each row in its
/// place. `spend` is told of the ticks as they go, and says whether to go on. Returns whether it is
/// done.
bool reduce_to_echelon(BitMatrix& matrix, std::size_t columns,
                       const std::function<bool(Ticks)>& spend);

/// About what that takes if the matrix is dense, or becomes so.
double most_ticks_to_reduce(std::size_t rows, std::size_t columns);

}  // namespace tutti
