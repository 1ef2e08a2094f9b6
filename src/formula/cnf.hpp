#pragma once

#include <algorithm>
#include <vector>

#include "base/clause_list.hpp"

namespace tutti {

/// Clauses of any length, none with a variable twice, in pieces that can be read in parallel.
using ClausePieces = std::vector<ClauseList>;

/// Drops repeated literals, and may reorder the rest. Returns false for a tautology.
bool normalize(std::vector<Lit>& clause);

}  // namespace tutti
