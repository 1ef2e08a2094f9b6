#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "cli/model_lines.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// Standard output, which carries nothing but the `c`, `s` and `v` lines of the SAT Competition.
/// Any thread may write a comment.
class Console {
public:
    explicit Console(int verbosity);

    [[nodiscard]] bool shows(int level) const { return level <= verbosity_; }
    void comment(std::string_view line, int level = 0);

    /// These throw `OutputError` if anything written so far did not get through.
    void verdict(std::string_view words);
    /// A comment that even a quiet run prints, since the answer would mislead without it.
    void caveat(std::string_view line);
    /// Prints the values of these variables, or else of all.
    void model(const Solver& solver, const std::optional<std::vector<int>>& variables);
    /// Prints one of many models. It may stay in the buffer until something else is flushed.
    void listed_model(std::span<const int> literals);
    void flush();

    /// Shows a line on standard error until the next output, if that is a terminal.
    void status(std::string_view line);
    [[nodiscard]] bool shows_status() const { return shows_status_; }
    /// Whether standard output is a terminal too.
    [[nodiscard]] bool is_watched() const { return is_watched_; }

    /// Keeps other threads' comments from coming between the verdict and a model.
    [[nodiscard]] std::unique_lock<std::recursive_mutex> hold() { return std::unique_lock(mutex_); }

private:
    void write(std::string_view text);

    int verbosity_;
    bool shows_status_;
    bool is_watched_;
    bool has_status_ = false;
    ModelLines lines_;
    std::recursive_mutex mutex_;
    int error_ = 0;  // the `errno` of the first failed write
};

/// `SATISFIABLE`, `UNSATISFIABLE` or `UNKNOWN`.
std::string name_of(Result result);

/// Writes a line to standard error.
void complain(std::string_view message);

}  // namespace tutti::cli
