#pragma once

#include <vector>

#include "structure/symmetry/symmetry_check.hpp"

namespace tutti {

/// Lists of literals of which any two may be exchanged, place by place.
using RowMatrix = std::vector<std::vector<Lit>>;

/// Finds matrices of three rows or more, and takes the generators that they stand for off the list.
std::vector<RowMatrix> find_row_matrices(std::vector<Permutation>& generators, SymmetryCheck& check,
                                         Workspace& workspace, Ticks end);

}  // namespace tutti
