#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/packed_clauses.hpp"

namespace tutti {

/// The largest DIMACS variable: that of a 32-bit `int`.
inline constexpr std::uint32_t largest_dimacs_variable = INT32_MAX;

/// Something at a place in a block of text. Lines count from 0, columns from 1.
struct Remark {
    std::uint64_t line;
    std::uint64_t column;
    std::string text;
};

/// What one block of text holds. A block is scanned without knowing what came before it,
/// so its first and last clause may be parts of longer ones.
struct ScannedBlock {
    /// What is neither a clause nor a plain comment. Its meaning may depend on the header.
    struct Directive {
        enum class Kind {
            line,        ///< begins with some other letter; the remark holds it
            query,       ///< an `a`, whose literals are the next clause of `numbers`
            parity,      ///< an `x` and its literals
            at_least,    ///< a `k` or a `>=`, with its literals and bound
            at_most,     ///< a `<=`
            projection,  ///< its variables, or else its fault in the remark
        };

        Kind kind;
        Remark remark;
        std::size_t offset;  ///< how much of `numbers` precedes it
        std::vector<int> literals;
        std::int64_t bound = 0;
        bool continues = false;  ///< its first literals are the last of the blocks before
    };

    PackedClauses numbers;
    std::uint64_t lines = 0;  ///< line ends
    std::uint64_t zeros = 0;
    std::uint32_t largest_variable = 0;
    std::vector<std::size_t> open_line_ends;  ///< offsets at which a line ended after a literal
    std::vector<Directive> directives;
    std::optional<Remark> error;      ///< scanning stopped here
    std::optional<Remark> irregular;  ///< the first thing that competition DIMACS forbids
};

std::vector<int> literals_of(std::string_view packed_clause);

/// Scans text that ends in a line end, or in a blank between numbers, and is followed by 8 readable
/// bytes. `indent` is how much of its first line came before it.
ScannedBlock scan_block(std::string_view text, std::uint64_t indent);

}  // namespace tutti
