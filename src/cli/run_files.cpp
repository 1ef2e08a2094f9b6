#include "cli/run_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "base/text.hpp"

namespace tutti::cli {
namespace {

struct NamedOutput {
    std::string path;
    OutputKind kind;
};

std::vector<NamedOutput> outputs_of(const Arguments& arguments) {
    std::vector<NamedOutput> outputs{{arguments.proof, OutputKind::proof},
                                     {arguments.lrat, OutputKind::lrat},
                                     {arguments.core, OutputKind::core},
                                     {arguments.expansion, OutputKind::expansion},
                                     {arguments.record, OutputKind::recording},
                                     {arguments.result, OutputKind::result},
                                     {arguments.stats_json, OutputKind::statistics},
                                     {arguments.simplified, OutputKind::simplified},
                                     {arguments.cubes, OutputKind::cubes}};
    if (arguments.extend.empty()) outputs.push_back({arguments.checkpoint, OutputKind::checkpoint});
    std::erase_if(outputs, [](const NamedOutput& output) { return output.path.empty(); });
    return outputs;
}

std::string path_of_input(const std::string& input) { return input == "-" ? "/dev/stdin" : input; }

/// How many of the run's inputs and outputs are this file.
std::ptrdiff_t uses_of(const std::string& path, const Arguments& arguments) {
    std::vector<std::string> paths;
    for (const std::string& input :
         {arguments.input, arguments.replay, arguments.check, arguments.extend})
        if (!input.empty()) paths.push_back(path_of_input(input));
    if (!arguments.extend.empty()) paths.push_back(arguments.checkpoint);
    for (const NamedOutput& output : outputs_of(arguments)) paths.push_back(output.path);
    return std::ranges::count_if(
        paths, [&](const std::string& other) { return is_same_file(other, path); });
}

void check_paths(const Arguments& arguments, bool force) {
    if (!arguments.check.empty() && arguments.check != "-" &&
        faccessat(AT_FDCWD, arguments.check.c_str(), R_OK, AT_EACCESS) != 0)
        throw InputError(arguments.check + ": cannot open: " + describe_errno(errno));
    for (const auto& [path, kind] : outputs_of(arguments)) {
        if (path == "-")
            throw UsageError(
                "standard output carries the answer; name a file or a pipe instead of '-'");
        if (uses_of(path, arguments) > 1)
            throw OutputError(
                path + ": this file is already in use in the run, and will not be overwritten");
        check_output(path, kind, force);
    }
}

}  // namespace

void withdraw_outputs(const Arguments& arguments) {
    for (const auto& [path, kind] : outputs_of(arguments))
        if (!is_stream(kind) && kind != OutputKind::checkpoint && path != "-" &&
            uses_of(path, arguments) == 1)
            withdraw_output(path, kind);
}

/// What comes through a pipe may be the earlier core, which its writer has yet to open.
bool RunFiles::core_waits() const {
    std::error_code ignored;
    return std::filesystem::is_fifo(path_of_input(arguments_.input), ignored);
}

void RunFiles::open_before_input() {
    const bool force = solver_.option("force") == "true";
    check_paths(arguments_, force);
    if (!arguments_.result.empty())
        result_.emplace(arguments_.result, OutputKind::result, force, never_);
    if (!arguments_.stats_json.empty())
        statistics_.emplace(arguments_.stats_json, OutputKind::statistics, force, never_);
    if (!arguments_.lrat.empty()) solver_.write_lrat(arguments_.lrat);
    if (!arguments_.core.empty() && !core_waits()) solver_.write_core(arguments_.core);
}

void RunFiles::open_after_input() {
    if (settled_) return;
    if (!arguments_.record.empty() || !arguments_.replay.empty()) solver_.check_recording();
    if (!arguments_.core.empty() && core_waits()) solver_.write_core(arguments_.core);
    if (!arguments_.expansion.empty() && !arguments_.models)
        solver_.write_expansion(arguments_.expansion);
    settled_ = true;
    // These are written when the run ends.
    for (const auto& [path, kind] : outputs_of(arguments_))
        if (kind == OutputKind::simplified || kind == OutputKind::cubes ||
            (kind == OutputKind::expansion && arguments_.models))
            withdraw_output(path, kind);
    if (!arguments_.checkpoint.empty())
        solver_.keep_checkpoint(arguments_.checkpoint, arguments_.proof);
    else if (!arguments_.proof.empty()) solver_.write_proof(arguments_.proof);
    if (!arguments_.record.empty()) solver_.record(arguments_.record);
}

void RunFiles::abandon_unopened() {
    if (!settled_.exchange(true)) withdraw_outputs(arguments_);
}

}  // namespace tutti::cli
