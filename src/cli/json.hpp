#pragma once

#include <string>

#include "cli/queries.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// How a list of models stands.
struct Listed {
    std::uint64_t models = 0;
    bool complete = false;
};

/// The document that `--stats-json` writes.
std::string to_json(const Report& report, const Arguments& arguments, const Solver& solver,
                    std::optional<std::uint64_t> formula_hash, const std::optional<Listed>& listed,
                    const Queries::Summary& queries);

}  // namespace tutti::cli
