#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/packed_clauses.hpp"
#include "io/byte_source.hpp"
#include "platform/task_pool.hpp"

namespace tutti {

struct DimacsFile {
    /// An `a` and its literals in a `p inccnf` file (Wieringa, Niemenmaa and Heljanko 2009).
    struct Query {
        PackedFormula clauses_before;  ///< since the previous query
        std::vector<int> assumptions;
    };

    std::vector<Query> queries;
    PackedFormula formula;  ///< the clauses after the last query, with the counts of the whole file
    std::uint32_t declared_variables = 0;
    /// The variables of all `c ind` and `c p show` lines, ascending, if there is such a line.
    std::optional<std::vector<int>> projection;
    std::vector<std::string> warnings;
};

struct DimacsSettings {
    bool strict = false;   ///< whatever would be tolerated is an error
    bool relaxed = false;  ///< fewer clauses than the header says are only a warning
    std::size_t block_size = std::size_t{1} << 19;
};

/// Reads DIMACS CNF, compressed or not, scanning blocks of it in parallel. Throws `InputError`,
/// with `name` in its message, and `Stopped`.
DimacsFile read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                       const DimacsSettings& settings, TaskPool& pool, const StopSignal& stop);

}  // namespace tutti
