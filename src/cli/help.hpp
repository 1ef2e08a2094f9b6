#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace tutti::cli {

/// The text of `--help`, or for `AppFormatMode::All` that of `--help-all`. CLI11's own layout
/// changes between its releases, and `tools/run` and the reference page read this one.
std::string help_page(const CLI::App* app, const std::string& name, CLI::AppFormatMode mode);

}  // namespace tutti::cli
