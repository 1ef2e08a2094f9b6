#pragma once

#include <cstdint>
#include <string>

namespace tutti {

/// What worker `index` of `workers` runs by default, as `name=value` settings.
std::string role_of(std::uint32_t index, std::uint32_t workers);

}  // namespace tutti
