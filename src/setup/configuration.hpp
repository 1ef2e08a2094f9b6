#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/options.hpp"

namespace tutti {

/// The values that a choice may take, or none if the option is no choice.
std::vector<std::string> choices_of(const OptionRow& row);

/// The options that the user has given, and what they come to for each worker. A worker starts
/// from the defaults, then takes its role in the portfolio, then the preset, and last what the user
/// has given.
class Configuration {
public:
    /// Throws `UsageError` for a wrong name or value. An option that may differ between workers
    /// takes a comma list, which is dealt round them.
    void set(const OptionRow& row, std::string_view value);

    /// The options that concern the run as a whole. A list of presets gives its first for these.
    [[nodiscard]] const Options& common() const { return common_; }
    [[nodiscard]] Options for_worker(std::uint32_t index, std::uint32_t workers) const;

    /// Each name and value that was set, which give another configuration the same options.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> given() const;
    [[nodiscard]] std::string value_of(const OptionRow& row) const;
    /// The command-line options that steer the search, and with `with_files` also those that steer
    /// how files are read and written.
    [[nodiscard]] std::string command_line(std::uint32_t workers, bool with_files) const;

private:
    void apply_given(std::uint32_t index, Options& options) const;

    std::map<const OptionRow*, std::string> given_;  // in the order of the option table
    Options common_;
};

}  // namespace tutti
