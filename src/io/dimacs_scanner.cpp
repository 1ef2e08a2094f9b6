#include "io/dimacs_scanner.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/big_vector.hpp"
#include "base/text.hpp"
#include "io/projection.hpp"

namespace tutti {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
bool is_comment(char c) { return c == 'c' || c == 'C'; }
bool ends_token(char c) { return is_blank(c) || is_line_end(c); }

/// Reads up to eight digits at once from one 64-bit word (Lemire 2021), so that the length of a
/// number costs no mispredicted branch. Returns how many there were.
unsigned read_digits(const char* at, std::uint64_t& number) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    word ^= 0x3030303030303030;
    const std::uint64_t non_digits = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    const auto count = static_cast<unsigned>(std::countr_zero(non_digits)) / 8;
    if (count == 0) return 0;
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    number = (word * 10000 + (word >> 32)) & 0xffffffff;
    return count;
}

class Scanner {
public:
    // A number never packs into more bytes than it had characters.
    Scanner(std::string_view text, std::uint64_t indent)
        : at_(text.data()),
          end_(at_ + text.size()),
          line_start_(at_),
          indent_(indent),
          packed_(text.size()),
          out_(packed_.data()) {}

    ScannedBlock run() && {
        while (at_ < end_ && !block_.error) {
            scan_plain_numbers();
            if (at_ < end_) scan_one_thing();
        }
        block_.numbers.assign(packed_.data(), out_);
        return std::move(block_);
    }

private:
    using Kind = ScannedBlock::Directive::Kind;

    /// The common case: short numbers, single spaces, and lines that end in ` 0`.
    void scan_plain_numbers() {
        const char* at = at_;
        char* out = out_;
        std::uint32_t largest = block_.largest_variable;
        while (at < end_) {
            const bool negative = *at == '-';
            std::uint64_t number = 0;
            const char* const after = at + negative + read_digits(at + negative, number);
            if (number == 0) {
                if (at[0] != '0' || at[1] != '\n') break;
                *out++ = '\0';
                ++block_.zeros;
                ++block_.lines;
                at += 2;
                line_start_ = at;
                line_offset_ = static_cast<std::size_t>(out - packed_.data());
                continue;
            }
            if (*after != ' ') break;
            const auto variable = static_cast<std::uint32_t>(number);
            largest = std::max(largest, variable);
            out = write_varint(2 * variable + negative, out);
            at = after + 1;
        }
        at_ = at;
        out_ = out;
        block_.largest_variable = largest;
    }

    void scan_one_thing() {
        if (is_line_end(*at_)) end_line();
        else if (scan_part_of_clause()) return;
        else if (at_tag('a')) scan_query_tag();
        else if (at_tag('x')) scan_tagged(Kind::parity, "XOR constraint");
        else if (at_tag('k')) scan_tagged(Kind::at_least, "cardinality constraint");
        else if ((*at_ == '<' || *at_ == '>') && at_[1] == '=') scan_comparison();
        else if (first_on_line()) scan_directive();
        else reject_token();
    }

    /// Scans whatever may stand within a line of a clause. Returns false at anything else.
    bool scan_part_of_clause() {
        const char c = *at_;
        if (is_blank(c)) ++at_;
        else if (is_digit(c) || c == '-' || c == '+') scan_number();
        else if (is_comment(c)) scan_comment();
        else if (std::string_view(at_, end_).starts_with("\xef\xbb\xbf"))
            skip_irregular(3, "a byte-order mark");
        else if (std::string_view(at_, end_).starts_with("\xc2\xa0"))
            skip_irregular(2, "a no-break space");
        else if (c == '\x1a') skip_irregular(1, "an end-of-file character");
        else return false;
        return true;
    }

    /// Whether this is a lone letter, in either case, where a clause could begin.
    [[nodiscard]] bool at_tag(char letter) const {
        if ((*at_ | ' ') != letter || (offset() > line_offset_ && out_[-1] != '\0')) return false;
        const char next = at_[1];
        return ends_token(next) || is_digit(next) || next == '-' || next == '+' || next == '\xc2';
    }

    void scan_query_tag() {
        block_.directives.push_back({Kind::query, remark("a"), offset(), {}});
        tagged_line_ = line_start_;
        ++at_;
    }

    /// Such a constraint ends on its line, as an XOR must for CryptoMiniSat. Its literals are
    /// scanned as a clause's are, and then taken back.
    void scan_tagged(Kind kind, const char* name) {
        ScannedBlock::Directive directive{kind, remark(""), offset(), {}};
        const std::uint64_t zeros = block_.zeros;
        const std::uint32_t largest = block_.largest_variable;
        tagged_line_ = line_start_;
        ++at_;
        if (kind == Kind::at_least) directive.bound = scan_bound();
        while (block_.zeros == zeros && !block_.error) {
            if (is_line_end(*at_)) {
                block_.error = directive.remark;
                block_.error->text =
                    concat("the ", name, " lacks its closing 0, or the file is truncated");
            } else if (!scan_part_of_clause()) {
                reject_token();
            }
        }
        if (block_.error) return;
        take_back(std::move(directive));
        block_.zeros = zeros;
        block_.largest_variable = largest;
    }

    /// PySAT's `1 -2 3 <= 2`, which has no closing 0.
    void scan_comparison() {
        std::size_t start = offset();
        while (start > line_offset_ && packed_[start - 1] != '\0') --start;
        ScannedBlock::Directive directive{
            *at_ == '<' ? Kind::at_most : Kind::at_least, remark(""), start, {}};
        directive.continues = start == 0 && block_.lines == 0 && indent_ > 0;
        at_ += 2;
        directive.bound = scan_bound();
        const std::size_t end = offset();
        while (!block_.error && !is_line_end(*at_)) {
            const Remark stray =
                remark("expected the end of the line after the bound, found " + quote(token()));
            if (!scan_part_of_clause() || offset() > end) block_.error = stray;
        }
        if (!block_.error) take_back(std::move(directive));
    }

    std::int64_t scan_bound() {
        while (is_blank(*at_) || std::string_view(at_, end_).starts_with("\xc2\xa0"))
            at_ += is_blank(*at_) ? 1 : 2;
        std::int64_t bound = 0;
        const auto [after, fault] = std::from_chars(at_ + (*at_ == '+' ? 1 : 0), end_, bound);
        if (fault != std::errc() || !(ends_token(*after) || *after == '\xc2'))
            block_.error = remark("expected a bound, found " +
                                  (token().empty() ? "the end of the line" : quote(token())));
        else at_ = after;
        return bound;
    }

    void take_back(ScannedBlock::Directive directive) {
        char* const start = packed_.data() + directive.offset;
        directive.literals = literals_of({start, out_});
        block_.directives.push_back(std::move(directive));
        out_ = start;
    }

    void end_line() {
        if (offset() > line_offset_ && out_[-1] != '\0') block_.open_line_ends.push_back(offset());
        if (at_[0] == '\r') {
            if (at_ + 1 < end_ && at_[1] == '\n') ++at_;
            else note_irregular("a carriage return without a line feed");
        }
        ++block_.lines;
        line_start_ = ++at_;
        line_offset_ = offset();
    }

    void scan_number() {
        const bool negative = *at_ == '-';
        const char* const digits = is_digit(*at_) ? at_ : at_ + 1;
        const char* after = digits;
        std::uint64_t number = 0;
        for (; is_digit(*after); ++after)
            number = std::min<std::uint64_t>(number * 10 + static_cast<unsigned>(*after - '0'),
                                             UINT32_MAX);
        const bool separated = ends_token(*after) || (after[0] == '\xc2' && after[1] == '\xa0') ||
                               (is_comment(*after) && (number == 0 || ends_token(after[1])));
        if (after == digits || !separated || (negative && number == 0)) return reject_token();
        if (number > largest_dimacs_variable) {
            block_.error = remark(concat("variable ", quote(token()), " is above the limit of ",
                                         largest_dimacs_variable));
            return;
        }
        if (*at_ == '+') note_irregular("a plus sign");
        const auto variable = static_cast<std::uint32_t>(number);
        block_.largest_variable = std::max(block_.largest_variable, variable);
        block_.zeros += variable == 0 ? 1 : 0;
        out_ = write_varint(2 * variable + negative, out_);
        at_ = after;
    }

    void scan_comment() {
        if (offset() > line_offset_) {
            if (token().size() > 1 && out_[-1] != '\0')
                return reject_token();  // more likely a typo
            note_irregular("a comment after a number");
        }
        if (*at_ == 'C') note_irregular("an upper-case comment letter");
        const char* const line_end = std::find_if(at_, end_, is_line_end);
        if (auto line = first_on_line() ? read_projection_line({at_, line_end}) : std::nullopt)
            block_.directives.push_back(
                {Kind::projection, remark(line->fault), offset(), std::move(line->variables)});
        at_ = line_end;
    }

    void scan_directive() {
        const char* const line_end = std::find_if(at_, end_, is_line_end);
        block_.directives.push_back({Kind::line, remark({at_, line_end}), offset(), {}});
        at_ = line_end;
    }

    void skip_irregular(std::size_t bytes, const char* what) {
        note_irregular(what);
        at_ += bytes;
    }
    void note_irregular(const char* what) {
        if (!block_.irregular) block_.irregular = remark(what);
    }
    void reject_token() {
        block_.error = remark("expected a literal or 0, found " + quote(token()));
    }

    [[nodiscard]] bool first_on_line() const {
        return offset() == line_offset_ && tagged_line_ != line_start_;
    }
    [[nodiscard]] std::string_view token() const {
        return {at_, std::find_if(at_, end_, ends_token)};
    }
    [[nodiscard]] std::size_t offset() const {
        return static_cast<std::size_t>(out_ - packed_.data());
    }
    [[nodiscard]] Remark remark(std::string text) const {
        const auto column = static_cast<std::uint64_t>(at_ - line_start_) + 1;
        return {block_.lines, column + (block_.lines == 0 ? indent_ : 0), std::move(text)};
    }

    const char* at_;
    const char* end_;
    const char* line_start_;
    std::uint64_t indent_;
    const char* tagged_line_ =
        nullptr;                   // the start of the latest line with an `a`, an `x` or a `k`
    std::size_t line_offset_ = 0;  // how much was packed when this line began
    BigVector<char> packed_;
    char* out_;
    ScannedBlock block_;
};

}  // namespace

std::vector<int> literals_of(std::string_view packed_clause) {
    std::vector<int> literals;
    const auto append = [&](std::uint32_t variable, bool negative) {
        literals.push_back(static_cast<int>(variable) * (negative ? -1 : 1));
    };
    unpack(packed_clause, append, [] {});
    return literals;
}

ScannedBlock scan_block(std::string_view text, std::uint64_t indent) {
    return Scanner(text, indent).run();
}

}  // namespace tutti
