#pragma once

#include "structure/circuit/residue.hpp"

namespace tutti::circuit {

/// Implied clauses that define the outputs of small tables, such as S-boxes, one by one.
///
/// A minimised encoding of a table mixes its outputs in every clause. The inputs then determine
/// them all together, and none by its own clauses. The search ends soon unless it keeps finding
/// such tables, and after `most` ticks in any case.
ClauseList spell_out_tables(const Residue& formula, Ticks most, const Charge& charge);

}  // namespace tutti::circuit
