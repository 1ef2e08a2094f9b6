#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace tutti::cli {
namespace {

/// A file name may hold line ends, which would let it forge an answer.
std::string on_one_line(std::string_view text) {
    std::string line;
    for (const char c : text) line += static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? '?' : c;
    return line;
}

}  // namespace

void Console::write(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() && error_ == 0)
        error_ = errno;
}

void Console::flush_or_throw() {
    if (std::fflush(stdout) != 0 && error_ == 0) error_ = errno;
    if (error_ != 0)
        throw OutputError("standard output: cannot write: " +
                          std::generic_category().message(error_));
}

void Console::comment(std::string_view line, int level) {
    if (!shows(level)) return;
    const std::scoped_lock lock(mutex_);
    write("c " + on_one_line(line) + '\n');
    if (std::fflush(stdout) != 0 && error_ == 0) error_ = errno;
}

void Console::verdict(std::string_view words) {
    const std::scoped_lock lock(mutex_);
    write("s " + std::string(words) + '\n');
    flush_or_throw();
}

void Console::caveat(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    write("c " + on_one_line(line) + '\n');
    flush_or_throw();
}

void Console::model(const Solver& solver, const std::optional<std::vector<int>>& variables) {
    constexpr std::size_t width = 78;
    const std::scoped_lock lock(mutex_);
    std::string line = "v";
    const auto append = [&](int literal) {
        const std::string word = std::to_string(literal);
        if (line.size() + 1 + word.size() > width) write(std::exchange(line, "v") + '\n');
        (line += ' ') += word;
    };
    const auto append_value = [&](int variable) {
        append(solver.value(variable) ? variable : -variable);
    };
    if (variables)
        for (const int variable : *variables) append_value(variable);
    for (int before = 0; !variables && before < solver.variables() && error_ == 0; ++before)
        append_value(before + 1);
    append(0);
    write(line + '\n');
    flush_or_throw();
}

std::string name_of(Result result) {
    if (result == Result::unknown) return "UNKNOWN";
    return result == Result::satisfiable ? "SATISFIABLE" : "UNSATISFIABLE";
}

void complain(std::string_view message) {
    static_cast<void>(std::fputs((on_one_line(message) + '\n').c_str(), stderr));
}

}  // namespace tutti::cli
