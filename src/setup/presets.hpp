#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/options.hpp"

namespace tutti {

std::vector<std::string> preset_names();

/// The preset must exist.
void apply_preset(std::string_view name, Options& options);
/// Whether it replaces the mode that a role would give a worker.
bool preset_sets_mode(std::string_view name);

}  // namespace tutti
