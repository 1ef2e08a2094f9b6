#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "base/packed_clauses.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Writes the clauses as DIMACS, after a comment for each variable that has been renamed.
void write_expansion(const PackedClauses& clauses, std::uint32_t variables,
                     std::span<const std::pair<std::uint32_t, std::uint32_t>> renamed,
                     ProofSink& file);

}  // namespace tutti
