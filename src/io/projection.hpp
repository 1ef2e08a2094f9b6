#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tutti {

/// A comment that names the variables by which models are told apart: `c ind 1 2 0`, or
/// `c p show 1 2 0`.
struct ProjectionLine {
    std::vector<int> variables;
    std::string fault;  ///< why the line cannot be used, if it cannot
};

/// How much of such a comment precedes its variables, or 0 for any other line.
std::size_t projection_tag_size(std::string_view comment);

/// Nothing for any other comment, prose that begins with the same words included.
std::optional<ProjectionLine> read_projection_line(std::string_view comment);

}  // namespace tutti
