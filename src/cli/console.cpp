#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "base/text.hpp"

namespace tutti::cli {
namespace {

/// A file name may hold line ends, which would let it forge an answer.
std::string on_one_line(std::string_view text) {
    std::string line;
    for (const char c : text) line += static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? '?' : c;
    return line;
}

}  // namespace

Console::Console(int verbosity)
    : verbosity_(verbosity),
      shows_status_(verbosity >= 0 && isatty(STDERR_FILENO) != 0),
      is_watched_(shows_status_ && isatty(STDOUT_FILENO) != 0) {
    static std::array<char, std::size_t{1} << 16> buffer;
    static_cast<void>(std::setvbuf(stdout, buffer.data(), _IOFBF, buffer.size()));
}

void Console::status(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    static_cast<void>(std::fputs(concat('\r', line, "\x1b[K\r").c_str(), stderr));
    has_status_ = !line.empty();
}

void Console::write(std::string_view text) {
    if (has_status_ && (is_watched_ || text.starts_with('s'))) status("");
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() && error_ == 0)
        error_ = errno;
}

void Console::flush() {
    const std::scoped_lock lock(mutex_);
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
    flush();
}

void Console::caveat(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    write("c " + on_one_line(line) + '\n');
    flush();
}

void Console::model(const Solver& solver, const std::optional<std::vector<int>>& variables) {
    constexpr std::size_t piece = 4096;  // a header may have two billion
    const std::scoped_lock lock(mutex_);
    std::vector<int> literals;
    const auto append = [&](int variable) {
        literals.push_back(solver.value(variable) ? variable : -variable);
        if (literals.size() == piece) write(lines_.spell(std::exchange(literals, {}), false));
    };
    if (variables) std::ranges::for_each(*variables, append);
    for (int before = 0; !variables && before < solver.variables() && error_ == 0; ++before)
        append(before + 1);
    write(lines_.spell(literals));
    flush();
}

void Console::listed_model(std::span<const int> literals) {
    const std::scoped_lock lock(mutex_);
    write(lines_.spell(literals));
}

std::string name_of(Result result) {
    if (result == Result::unknown) return "UNKNOWN";
    return result == Result::satisfiable ? "SATISFIABLE" : "UNSATISFIABLE";
}

void complain(std::string_view message) {
    static_cast<void>(std::fputs((on_one_line(message) + '\n').c_str(), stderr));
}

}  // namespace tutti::cli
