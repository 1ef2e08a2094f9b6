#pragma once

#include <string>

#include "checkpoint/knowledge.hpp"
#include "tutti/proof_sink.hpp"

// The simplified formula for another tool, and that tool's model back.
namespace tutti {

/// As DIMACS, in the generation's own variables.
void write_simplified(const StoredGeneration& generation, ProofSink& file);

/// Reads a model of what `write_simplified` writes, in the competition's format, MiniSat's, or as
/// bare literals. A variable that it leaves out is false. Throws `InputError` unless it is a model.
VarMap<Flag> read_model(const std::string& path, const StoredGeneration& generation);

}  // namespace tutti
