#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tutti {

/// The end of a message about an unknown word: `; did you mean 'x'?`, or nothing if no known word
/// is near it.
std::string hint_for(std::string_view word, const std::vector<std::string>& known);

}  // namespace tutti
