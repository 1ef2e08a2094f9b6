#pragma once

#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace tutti {

template <typename... Parts>
std::string concat(const Parts&... parts) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
}

/// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The pieces between runs of white space.
std::vector<std::string_view> words_of(std::string_view text);

std::string join(const std::vector<std::string>& pieces, std::string_view separator);

/// Only ASCII letters change, whatever the locale.
std::string lower_case(std::string_view text);

/// Quotes a user's text for a message: shortened, and with unprintable bytes written as `\xNN`.
std::string quote(std::string_view text);

/// The text of an `errno` value.
std::string describe_errno(int number);

}  // namespace tutti
