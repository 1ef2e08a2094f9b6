#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "base/options.hpp"
#include "base/settings.hpp"

// The one grammar of options: for the command line, `TUTTI_OPTIONS`, `set_options` and the values
// of `set_option`. CLI11 is slow to compile, so only the command's parser includes this.
namespace tutti {

/// Gives an empty `app` the rules that hold for all options.
void begin_grammar(CLI::App& app);

/// A flag that may also be given a truth value.
CLI::Option* add_switch(CLI::App& app, const std::string& names, const std::string& help);
/// Whether its last mention, if any, turns it on.
bool is_on(const CLI::Option& a_switch);

/// Checks the value of the option `name`, and rewrites it in plain digits.
CLI::Validator whole_number(const std::string& name, double lowest, double highest);

/// The options that say what the command prints, and where it puts its answer.
void add_output_options(CLI::App& app);
CLI::Option* add_solver_option(CLI::App& app, const OptionRow& row);

/// Turns `--switch false` into `--switch=false`, which CLI11 would take for a switch and a file.
/// What may be either of the two stays apart, and `doubt` says so.
std::vector<std::string> attach_truth_values(const CLI::App& app, std::vector<std::string> words,
                                             std::string& doubt);

/// Throws `UsageError`, or `CLI::Success` if the help or the version is asked for.
void parse_words(CLI::App& app, std::vector<std::string> words);
/// Throws `UsageError` if a word was of no use to any option.
void refuse_extras(const CLI::App& app);

/// The solver's options among those that were parsed.
OptionSettings solver_settings(const CLI::App& app);

}  // namespace tutti
