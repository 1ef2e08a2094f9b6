#include "cli/help.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace tutti::cli {
namespace {

constexpr auto everyday_options = std::to_array<std::string_view>(
    {"input",     "proof",        "--help",       "--help-all",      "--version", "--quiet",
     "--verbose", "--no-model",   "--stats-json", "--lrat",          "--core",    "--check",
     "--verify",  "--checkpoint", "--assume",     "--models",        "--project", "--split",
     "--cubes",   "--conquer",    "--threads",    "--deterministic", "--seed",    "--time",
     "--memory",  "--force"});

constexpr const char* forms =
    "Options under Heuristics and Tuning take a comma list, which is dealt round the workers.\n"
    "A switch may have a value, such as false or 0. A count may be written as 1e6.\n";
constexpr const char* footer =
    "A time may be written as 90m, 2h or 01:00:00, and memory as 8G.\n"
    "TUTTI_OPTIONS holds default options.\n"
    "Exit codes: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error.\n"
    "With --check: 0 verified, 1 anything else.\n";

/// One option in the help. A switch shows as `--[no-]name`.
std::string help_row(const CLI::Option& option) {
    constexpr std::size_t column = 24;
    const std::string new_line = '\n' + std::string(column, ' ');
    const std::vector<std::string>& names = option.get_lnames();
    const bool is_switch = names.size() == 2 && names[1] == "no-" + names[0];
    std::string row = "  ";
    row += is_switch ? "--[no-]" + names[0] : option.get_name(option.get_positional(), true);
    if (option.get_items_expected_max() > 0 && !option.get_type_name().empty())
        row += ' ' + option.get_type_name();
    row += row.size() < column ? std::string(column - row.size(), ' ') : new_line;
    for (const char c : option.get_description()) row += c == '\n' ? new_line : std::string(1, c);
    return row + '\n';
}

}  // namespace

std::string help_page(const CLI::App* app, const std::string& /*name*/, CLI::AppFormatMode mode) {
    const bool all = mode == CLI::AppFormatMode::All;
    std::string page =
        app->get_description() + "\nUsage: " + app->get_name() + " [OPTIONS] [input] [proof]\n";
    for (const std::string& group : app->get_groups()) {
        std::string rows;
        for (const CLI::Option* const option : app->get_options())
            if (option->get_group() == group &&
                (all || std::ranges::count(everyday_options, option->get_name()) > 0))
                rows += help_row(*option);
        if (all) page += '\n' + group + ':';
        if (!rows.empty()) page += '\n' + rows;
    }
    return page + '\n' + (all ? forms : "") + footer;
}

}  // namespace tutti::cli
