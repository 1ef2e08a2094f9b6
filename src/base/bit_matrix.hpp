#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace tutti {

/// A matrix over the field of two elements, 64 columns to a word.
class BitMatrix {
public:
    using Word = std::uint64_t;
    static constexpr std::size_t no_column = SIZE_MAX;

    BitMatrix() = default;
    BitMatrix(std::size_t rows, std::size_t columns)
        : rows_(rows), width_(words_for(columns)), words_(rows * width_, 0) {}

    static constexpr std::size_t words_for(std::size_t columns) { return (columns + 63) / 64; }
    static constexpr Word bit(std::size_t column) { return Word{1} << column % 64; }

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::span<const Word> operator[](std::size_t row) const {
        return {words_.data() + row * width_, width_};
    }

    [[nodiscard]] bool has(std::size_t row, std::size_t column) const {
        return (words_[row * width_ + column / 64] & bit(column)) != 0;
    }
    void flip(std::size_t row, std::size_t column) {
        words_[row * width_ + column / 64] ^= bit(column);
    }

    void set(std::size_t row, std::size_t column) {
        words_[row * width_ + column / 64] |= bit(column);
    }
    void add_row(std::size_t source, std::size_t target) {
        const std::span<const Word> from = (*this)[source];
        Word* const to = words_.data() + target * width_;
        for (std::size_t word = 0; word < from.size(); ++word) to[word] ^= from[word];
    }

    /// Sets the words of a row from the `first` on.
    void set_to_sum(std::size_t row, std::span<const Word> a, std::span<const Word> b,
                    std::size_t first) {
        Word* const to = words_.data() + row * width_;
        for (std::size_t word = first; word < a.size(); ++word) to[word] = a[word] ^ b[word];
    }

    /// The bits in the first `words` of a row.
    [[nodiscard]] std::size_t count(std::size_t row, std::size_t words) const {
        std::size_t bits = 0;
        for (const Word word : (*this)[row].first(words))
            bits += static_cast<std::size_t>(std::popcount(word));
        return bits;
    }

    [[nodiscard]] std::size_t first_column(std::size_t row) const {
        for (std::size_t word = 0; word < width_; ++word)
            if (const Word bits = (*this)[row][word]; bits != 0)
                return 64 * word + static_cast<std::size_t>(std::countr_zero(bits));
        return no_column;
    }

    /// Calls `visit(column)` for each bit of a row, in order.
    template <typename Visit>
    void for_each_column(std::size_t row, const Visit& visit) const {
        for (std::size_t word = 0; word < width_; ++word)
            for (Word bits = (*this)[row][word]; bits != 0; bits &= bits - 1)
                visit(64 * word + static_cast<std::size_t>(std::countr_zero(bits)));
    }

    /// One step of Gauss-Jordan elimination: adds a row to every other that has the column.
    /// Returns how many there were.
    std::size_t pivot(std::size_t row, std::size_t column) {
        std::size_t changed = 0;
        for (std::size_t target = 0; target < rows_; ++target) {
            if (!has(target, column) || target == row) continue;
            add_row(row, target);
            ++changed;
        }
        return changed;
    }

private:
    std::size_t rows_ = 0;
    std::size_t width_ = 0;
    std::vector<Word> words_;
};

}  // namespace tutti
