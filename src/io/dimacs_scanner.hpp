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

/// What one block of whole lines holds. A block is scanned without knowing what came before it,
/// so its first and last clause may be parts of longer ones.
struct ScannedBlock {
    /// A line that begins with a letter other than `c`. Its meaning depends on the header.
    struct Directive {
        Remark remark;
        std::size_t offset;  ///< how much of `numbers` precedes it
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

/// Scans text that ends in a line feed or a carriage return, and is followed by 8 readable bytes.
ScannedBlock scan_block(std::string_view text);

}  // namespace tutti
