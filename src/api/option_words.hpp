#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tutti {

/// The names and values in options that are written as on the command line. Those that concern only
/// the command's output are passed over, so that one `TUTTI_OPTIONS` can serve it and the library.
/// Throws `UsageError`.
std::vector<std::pair<std::string, std::string>> parse_option_words(std::string_view text);

}  // namespace tutti
