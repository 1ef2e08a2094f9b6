#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tutti {

/// Names of options, each with its value as the user wrote it.
using OptionSettings = std::vector<std::pair<std::string, std::string>>;

/// Reads options that are written as on the command line. Those that concern only the command's
/// output are passed over, so that one `TUTTI_OPTIONS` can serve it and the library. Throws
/// `UsageError`.
OptionSettings parse_settings(std::string_view text);

}  // namespace tutti
