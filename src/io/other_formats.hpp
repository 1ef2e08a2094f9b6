#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace tutti {

/// How many bytes of a text are looked at.
inline constexpr std::size_t format_sample_size = std::size_t{1} << 16;

/// If a text that begins so is a problem in a format other than DIMACS, says which, and how to
/// convert it. No DIMACS file is taken for one.
std::optional<std::string> advice_on_other_format(std::string_view start);

}  // namespace tutti
