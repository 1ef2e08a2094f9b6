#include "tutti/options.hpp"

#include <array>

#include "base/text.hpp"
#include "setup/configuration.hpp"

namespace tutti {

std::vector<OptionInfo> describe_options() {
    // In the order of `OptionGroup`, and of the alternatives of `OptionRow::field`.
    constexpr std::array groups{"Parallel search", "Limits",     "Files",
                                "Simplification",  "Heuristics", "Tuning"};
    constexpr std::array placeholders{"", "N", "X", "NAME"};
    const Options defaults;
    std::vector<OptionInfo> infos;
    for (const OptionRow& row : option_table()) {
        const std::vector<std::string> choices = choices_of(row);
        infos.push_back({row.name(), groups[static_cast<std::size_t>(row.group)],
                         std::string(row.help), row.print(defaults),
                         choices.empty() ? row.range() : join(choices, ", "),
                         placeholders[row.field.index()], row.per_worker()});
    }
    return infos;
}

const char* version() { return TUTTI_VERSION; }

}  // namespace tutti
