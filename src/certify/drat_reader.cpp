#include "certify/drat_reader.hpp"

#include <climits>
#include <utility>

#include "base/text.hpp"

namespace tutti::certify {
namespace {

constexpr const char* cut_short = "the proof ends inside this step: it is truncated";

bool is_blank(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
bool is_comment(int byte) { return byte == 'c' || byte == 'C'; }
bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }

/// Both formats may begin with `d` and a blank. Then only a binary step ends in a zero byte.
bool begins_binary(ByteSource& source) {
    const std::string start(source.peek(2));
    if (!start.starts_with('d')) return start.starts_with('a');
    if (start.size() == 2 && !is_blank(start[1])) return true;
    return source.peek(std::size_t{1} << 20).find('\0') != std::string_view::npos;
}

}  // namespace

DratReader::DratReader(ByteSource& source, std::string name, std::size_t buffer_size)
    : source_(source),
      name_(std::move(name)),
      binary_(begins_binary(source)),
      buffer_(buffer_size) {}

bool DratReader::refill() {
    bytes_before_ += size_;
    at_ = 0;
    size_ = source_.read(buffer_);
    return size_ > 0;
}

std::string DratReader::describe(Place place) const {
    return binary_ ? concat(name_, ": step ", place.step, " at byte ", place.position)
                   : concat(name_, ':', place.position, ": step ", place.step);
}

void DratReader::reject(const std::string& cause) const {
    throw MalformedProof(describe(place_) + ": " + cause);
}

bool DratReader::next(ProofStep& step) {
    step.literals.clear();
    const bool found = binary_ ? next_binary(step) : next_text(step);
    step.place = place_;
    return found;
}

bool DratReader::next_binary(ProofStep& step) {
    const int kind = peek();
    if (kind == end_of_file) return false;
    place_ = {place_.step + 1, bytes()};
    if (kind != 'a' && kind != 'd')
        reject("a binary step begins with 'a' or 'd', not " + quote({&buffer_[at_], 1}));
    ++at_;
    step.deletion = kind == 'd';
    while (const int literal = binary_literal()) step.literals.push_back(literal);
    return true;
}

int DratReader::binary_literal() {
    std::uint32_t code = 0;
    for (unsigned shift = 0;; shift += 7) {
        const int byte = peek();
        if (byte == end_of_file) reject(cut_short);
        ++at_;
        if (shift == 28 && byte > 15) reject("a literal does not fit into 32 bits");
        if (shift > 0 && byte == 0) reject("a zero byte stands inside a literal");
        code |= static_cast<std::uint32_t>(byte & 0x7f) << shift;
        if (byte < 0x80) break;
    }
    if (code == 1) reject("-0 is not a literal");
    const auto variable = static_cast<int>(code >> 1);
    return (code & 1) != 0 ? -variable : variable;
}

bool DratReader::next_text(ProofStep& step) {
    const int first = skip_blanks_and_comments();
    if (first == end_of_file) return false;
    place_ = {place_.step + 1, line_};
    if (first == 'p') reject("this is the header of a formula, and not a step of a proof");
    step.deletion = first == 'd';
    if (step.deletion) {
        ++at_;
        if (peek() != end_of_file && !is_blank(peek())) reject_word("d");
    }
    while (const int literal = text_literal()) step.literals.push_back(literal);
    return true;
}

/// Returns the next byte, without taking it.
int DratReader::skip_blanks_and_comments() {
    bool in_comment = false;
    for (int before = 0;; ++at_) {
        const int byte = peek();
        if (byte == '\r' || (byte == '\n' && before != '\r')) ++line_;
        in_comment = is_comment(byte) || (in_comment && byte != '\n' && byte != '\r');
        if (byte == end_of_file || (!in_comment && !is_blank(byte))) return byte;
        before = byte;
    }
}

int DratReader::text_literal() {
    const bool negative = skip_blanks_and_comments() == '-';
    if (negative) ++at_;
    if (peek() == end_of_file) reject(cut_short);
    if (!is_digit(peek())) reject_word(negative ? "-" : "");
    std::int64_t variable = 0;
    int byte = 0;
    for (; is_digit(byte = peek()) && variable <= INT_MAX; ++at_)
        variable = 10 * variable + (byte - '0');
    const bool separated =
        byte == end_of_file || is_blank(byte) || (variable == 0 && is_comment(byte));
    if (variable > INT_MAX || (negative && variable == 0) || !separated)
        reject_word(concat(negative ? "-" : "", variable));
    return static_cast<int>(negative ? -variable : variable);
}

/// `word` is what has been read of it.
void DratReader::reject_word(std::string word) {
    for (; word.size() < 40 && peek() != end_of_file && !is_blank(peek()); ++at_)
        word += buffer_[at_];
    place_.position = line_;
    reject(quote(word) + " is not a literal");
}

}  // namespace tutti::certify
