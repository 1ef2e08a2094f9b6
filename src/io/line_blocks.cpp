#include "io/line_blocks.hpp"

#include <algorithm>

#include "io/projection.hpp"

namespace tutti {
namespace {

constexpr std::size_t no_cut = std::string_view::npos;
/// No word of DIMACS comes near this length.
constexpr std::size_t long_line = 4096;

// With the bytes of a no-break space and a byte-order mark, and the end-of-file character.
constexpr std::string_view spacing = " \t\v\f\xc2\xa0\xef\xbb\xbf\x1a";
constexpr std::string_view number_letters = "0123456789+-";

std::string_view view_of(const BigVector<char>& bytes) { return {bytes.data(), bytes.size()}; }

/// How much of a line is numbers and their tags.
std::size_t numbers_in_front(std::string_view line) {
    const std::size_t start = std::min(line.find_first_not_of(spacing), line.size());
    const auto is_part = [](char c) {
        return (c >= '0' && c <= '9') || c == ' ' || c == '-' || c == '+' || (c | ' ') == 'a' ||
               (c | ' ') == 'x' || (c | ' ') == 'k' || spacing.find(c) != std::string_view::npos;
    };
    const std::string_view rest = line.substr(start + projection_tag_size(line.substr(start)));
    return line.size() -
           static_cast<std::size_t>(rest.end() - std::ranges::find_if_not(rest, is_part));
}

}  // namespace

bool LineBlocks::next(TextBlock& block) {
    constexpr std::size_t padding = 16;
    if (exhausted_) return false;
    BigVector<char>& bytes = block.bytes;
    bytes.assign(carried_.begin(), carried_.end());
    block.indent = indent_;
    block.size = fill(bytes);
    const bool line_open =
        block.size > 0 && bytes[block.size - 1] != '\n' && bytes[block.size - 1] != '\r';
    indent_ = line_open ? indent_ + block.size : 0;
    carried_.assign(bytes.data() + block.size, bytes.size() - block.size);
    bytes.resize(block.size);
    block.last_line_open = exhausted_ && (line_open || skipping_);
    if (exhausted_ && line_open) bytes.push_back('\n');
    block.size = bytes.size();
    bytes.resize(block.size + padding, '\0');
    return true;
}

/// Reads until the bytes can be cut, and returns where.
std::size_t LineBlocks::fill(BigVector<char>& bytes) {
    for (std::size_t next_look = long_line;;) {
        const std::size_t start = bytes.size();
        read_more(bytes);
        if (skipping_) skip_line(bytes);
        if (exhausted_ || skipping_) return bytes.size();
        // A carriage return at the very end may yet be followed by its line feed.
        if (view_of(bytes).ends_with('\r') && source_.peek(1) != "\n") return bytes.size();
        std::string_view fresh = view_of(bytes).substr(start);
        if (fresh.ends_with('\r')) fresh.remove_suffix(1);
        if (const std::size_t end = fresh.find_last_of("\r\n"); end != no_cut)
            return start + end + 1;
        if (bytes.size() < next_look || bytes.back() == '\r') continue;
        if (const std::size_t cut = cut_long_line(bytes); cut != no_cut) return cut;
        next_look = std::max(2 * bytes.size(), long_line);
    }
}

void LineBlocks::read_more(BigVector<char>& bytes) {
    std::size_t filled = bytes.size();
    bytes.resize(filled + block_size_);
    while (filled < bytes.size() && !exhausted_) {
        const std::size_t count = source_.read(std::span(bytes).subspan(filled));
        exhausted_ = count == 0;
        filled += count;
    }
    bytes.resize(filled);
}

/// Returns where the line can be cut, or `no_cut` if more of it is needed.
std::size_t LineBlocks::cut_long_line(BigVector<char>& line) {
    constexpr std::size_t enough_to_judge = 64;
    std::string_view text = view_of(line);
    const std::size_t before_blanks = text.find_last_not_of(" \t") + 1;
    if (text.size() - before_blanks > enough_to_judge) {
        line.resize(before_blanks + 1);
        return no_cut;
    }
    const std::size_t numbers = numbers_in_front(text);
    const std::size_t last_word = text.find_last_of(" \t\v\f\xa0") + 1;
    if (text.size() - numbers > enough_to_judge || text.size() - last_word >= long_line) {
        // The mark is nothing in a comment, and anywhere else the scanner refuses the line for it.
        line.push_back('?');
        line.push_back('\n');
        skipping_ = true;
        return line.size();
    }
    if (numbers < text.size() || text.find_first_of("xXkKc") != no_cut) return no_cut;
    // The next block begins with a number, and so its scanner knows that the line has one.
    for (std::size_t cut = text.size() - 1; cut > 0; --cut)
        if ((text[cut - 1] == ' ' || text[cut - 1] == '\t') &&
            number_letters.find(text[cut]) != no_cut)
            return cut;
    return no_cut;
}

/// Drops the bytes up to the next line. The line end has been passed on already.
void LineBlocks::skip_line(BigVector<char>& bytes) {
    const auto end = std::ranges::find_if(bytes, [](char c) { return c == '\n' || c == '\r'; });
    if (end == bytes.end()) return bytes.clear();
    skipping_ = false;
    const bool may_go_on = *end == '\r';
    bytes.erase(bytes.begin(), end + 1);
    if (may_go_on && bytes.empty()) read_more(bytes);
    if (may_go_on && view_of(bytes).starts_with('\n')) bytes.erase(bytes.begin());
}

}  // namespace tutti
