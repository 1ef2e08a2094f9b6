#pragma once

#include <array>
#include <charconv>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace tutti::cli {

/// Spells models as `v` lines. A list of millions would spend most of its time on digits, so it
/// keeps those of each place from one model to the next.
class ModelLines {
public:
    /// The text is valid until the next call. `last` closes the model; until then it may be given
    /// in pieces.
    std::string_view spell(std::span<const int> literals, bool last = true) {
        if (words_.size() < literals.size()) {
            words_.resize(literals.size());
            text_.resize((literals.size() + 2) * (sizeof(Word::text) + 2));
        }
        char* end = text_.data();
        for (std::size_t place = 0; place < literals.size(); ++place)
            end = append(words_[place], literals[place], end);
        if (last) {
            end = append(zero_, 0, end);
            *end++ = '\n';
            column_ = 0;
        }
        return {text_.data(), end};
    }

private:
    static constexpr std::size_t width = 78;

    /// A variable's digits.
    struct Word {
        int variable = 0;
        std::uint32_t size = 1;
        std::array<char, 16> text{'0'};
    };

    char* append(Word& word, int literal, char* end) {
        if (const int variable = literal < 0 ? -literal : literal; word.variable != variable) {
            const char* const last =
                std::to_chars(word.text.begin(), word.text.end(), variable).ptr;
            word.variable = variable;
            word.size = static_cast<std::uint32_t>(last - word.text.begin());
        }
        const std::size_t sign = literal < 0 ? 1 : 0;
        const std::size_t size = 1 + sign + word.size;
        if (column_ == 0 || column_ + size > width) {
            if (column_ > 0) *end++ = '\n';
            *end++ = 'v';
            column_ = 1;
        }
        end[0] = ' ';
        end[1] = '-';
        std::memcpy(end + 1 + sign, word.text.data(), word.text.size());
        column_ += size;
        return end + size;
    }

    std::vector<Word> words_;
    Word zero_;
    std::vector<char> text_ = std::vector<char>(2 * sizeof(Word));
    std::size_t column_ = 0;
};

}  // namespace tutti::cli
