#pragma once

#include <cstdint>
#include <span>

#include "base/packed_clauses.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Writes some of a formula's clauses as DIMACS, just as they were given. `chosen` is ascending,
/// and counts from 1.
void write_core(std::span<const PackedClauses> formula, std::uint32_t variables,
                std::span<const std::uint64_t> chosen, ProofSink& file);

}  // namespace tutti
