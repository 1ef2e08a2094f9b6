#include "io/projection.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace tutti {
namespace {

/// Takes `word` and the blanks after it from the front of `text`, if they are there.
bool take_word(std::string_view& text, std::string_view word) {
    if (!text.starts_with(word)) return false;
    const std::size_t next = std::min(text.find_first_not_of(" \t", word.size()), text.size());
    if (next == word.size()) return false;
    text.remove_prefix(next);
    return true;
}

}  // namespace

std::size_t projection_tag_size(std::string_view comment) {
    std::string_view rest = comment;
    const bool tagged = take_word(rest, "c") && (take_word(rest, "ind") ||
                                                 (take_word(rest, "p") && take_word(rest, "show")));
    return tagged && rest.find_first_of("-0123456789") == 0 ? comment.size() - rest.size() : 0;
}

std::optional<ProjectionLine> read_projection_line(std::string_view comment) {
    const std::size_t tag = projection_tag_size(comment);
    if (tag == 0) return std::nullopt;
    comment.remove_prefix(tag);

    ProjectionLine line;
    bool closed = false;
    for (const std::string_view word : words_of(comment)) {
        if (closed && word.starts_with('c')) break;
        if (closed) return ProjectionLine{{}, quote(word) + " follows the projection's closing 0"};
        const std::optional<int> variable = parse_number<int>(word);
        if (!variable || *variable < 0)
            return ProjectionLine{{},
                                  "expected a variable in the projection, found " + quote(word)};
        closed = *variable == 0;
        if (!closed) line.variables.push_back(*variable);
    }
    return line;
}

}  // namespace tutti
