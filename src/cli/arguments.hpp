#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace tutti::cli {

struct VariableRange {
    int first;
    int last;
};

/// Of cubes, which are counted from 1.
struct Range {
    std::uint64_t first;
    std::uint64_t last;
};

/// The command line, after `TUTTI_OPTIONS`.
struct Arguments {
    std::vector<std::string> command_line;  ///< as it was given
    std::string input = "-";
    std::string proof;  ///< to write, as DRAT
    std::string lrat;
    std::string core;
    std::string expansion;
    std::string check;  ///< a proof to check, in place of solving
    std::string stats_json;
    std::string result;
    std::string record;
    std::string replay;
    std::string checkpoint;
    std::string simplified;
    std::string cubes;
    std::string extend;  ///< a model to extend, in place of solving
    int verbosity = 0;   ///< -1 is quiet
    bool print_model = true;
    std::vector<int> assumptions;
    std::optional<std::uint64_t> models;    ///< how many to enumerate; 0 is all
    std::vector<VariableRange> projection;  ///< empty if there is none
    std::optional<std::uint64_t> split;     ///< into how many cubes, in place of solving
    std::optional<Range> cube_range;
    std::uint64_t epoch = 50;  ///< periods between two exchanges of a cluster
    /// The solver's options, by name. It checks their values.
    std::vector<std::pair<std::string, std::string>> options;
};

/// Returns nothing if the help or the version was asked for, and has been printed.
/// Throws `UsageError`, after it has withdrawn the earlier outputs that the words name.
/// Only the command for a `cluster` knows `--epoch`.
std::optional<Arguments> parse_arguments(std::span<char*> argv, bool cluster);

}  // namespace tutti::cli
