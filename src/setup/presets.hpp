#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tutti {

std::vector<std::string> preset_names();

/// The `name=value` settings of a preset, which must exist.
std::string settings_of_preset(std::string_view name);

}  // namespace tutti
