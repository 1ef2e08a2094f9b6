#pragma once

#include <string>

#include "tutti/solver.hpp"

namespace tutti::cli {

/// The document that `--stats-json` writes.
std::string to_json(const Report& report, const std::string& input, const Solver& solver);

}  // namespace tutti::cli
