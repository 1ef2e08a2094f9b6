#include "base/options.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/spelling.hpp"
#include "base/text.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

constexpr double unbounded = 0x1p64;

#define TUTTI_ROW(type, name, initial, lowest, highest, group, help) \
    OptionRow{#name, &Options::name, lowest, highest, OptionGroup::group, help},
constexpr std::array table{TUTTI_OPTIONS(TUTTI_ROW)};
#undef TUTTI_ROW

std::string to_text(bool value) { return value ? "true" : "false"; }
std::string to_text(const Choice& value) { return value; }
std::string to_text(Count value) { return value == no_limit ? "none" : std::to_string(value); }
std::string to_text(double value) {
    std::array<char, 400> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                         std::chars_format::fixed)
                               .ptr};
}

}  // namespace

std::string OptionRow::name() const {
    std::string dashed(identifier);
    std::replace(dashed.begin(), dashed.end(), '_', '-');
    return dashed;
}

std::string OptionRow::range() const {
    if (std::holds_alternative<bool Options::*>(field)) return "true or false";
    if (is_time()) return "seconds up to 1e9, or a time such as 90m, 2h or 01:00:00";
    if (identifier == "memory") return "whole megabytes up to 1e9, or a size such as 8G";
    const char* const kind = std::holds_alternative<Count Options::*>(field) ? "whole " : "";
    return concat("a ", kind, "number from ", to_text(lowest),
                  highest == unbounded ? " up" : " to " + to_text(highest));
}

std::string OptionRow::print(const Options& options) const {
    return std::visit([&](auto member) { return to_text(options.*member); }, field);
}

std::span<const OptionRow> option_table() { return table; }

const OptionRow& find_option(std::string_view name) {
    const auto same = [](char given, char own) { return (given == '-' ? '_' : given) == own; };
    for (const OptionRow& row : table)
        if (std::equal(name.begin(), name.end(), row.identifier.begin(), row.identifier.end(),
                       same))
            return row;
    std::vector<std::string> known(table.size());
    std::transform(table.begin(), table.end(), known.begin(),
                   [](const OptionRow& row) { return row.name(); });
    throw UsageError("unknown option " + quote(name) + hint_for(name, known));
}

}  // namespace tutti
