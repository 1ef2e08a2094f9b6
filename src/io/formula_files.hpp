#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "base/packed_clauses.hpp"
#include "tutti/proof_sink.hpp"

// The outputs that are DIMACS files of packed clauses.
namespace tutti {

/// Writes the `chosen` clauses of a formula, as they were given. Their numbers ascend from 1.
void write_core(std::span<const std::string_view> formula, std::uint32_t variables,
                std::span<const std::uint64_t> chosen, ProofSink& file);

/// Writes the clauses after a comment for each variable that has been renamed.
void write_expansion(const PackedClauses& clauses, std::uint32_t variables,
                     std::span<const std::pair<std::uint32_t, std::uint32_t>> renamed,
                     ProofSink& file);

/// Writes a `p inccnf` file, with the cubes after the formula.
void write_cubes(std::span<const PackedClauses> clauses, const PackedClauses& xors,
                 const PackedBounds& bounds, std::span<const std::vector<int>> cubes,
                 ProofSink& file);

}  // namespace tutti
