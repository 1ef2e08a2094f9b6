// Gauss-Jordan elimination by the method of the Four Russians (Bard 2006; Albrecht, Bard and Pernet
// 2011). It clears eight columns at a time, each row by one addition from a table of the sums of
// their pivot rows. The table is filled on demand, so a sparse matrix does not pay for it.

#include "structure/parity/echelon.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <utility>

namespace tutti {
namespace {

constexpr std::size_t strip = 8;  // columns

class Reduction {
public:
    explicit Reduction(BitMatrix& matrix)
        : matrix_(matrix), leads_(matrix.rows()), table_(1U << strip, 64 * matrix.width()) {}

    /// Reading a column from top to bottom misses the cache in every row, so that is done once for
    /// a word of them. Rows without a bit there never get one.
    Ticks enter_word(std::size_t word) {
        word_ = word;
        holders_.clear();
        for (std::size_t row = 0; row < matrix_.rows(); ++row)
            if (matrix_[row][word] != 0) holders_.push_back(row);
        return matrix_.rows();
    }

    Ticks clear_strip(std::size_t first, std::size_t count) {
        first_ = first;
        pivoted_ = 0;
        filled_.reset();
        const unsigned wanted = (1U << count) - 1;
        for (const std::size_t row : holders_)
            if (!leads_[row] && pivoted_ != wanted) try_as_pivot(row, wanted);
        for (const std::size_t row : holders_) {
            const unsigned bits = bits_of(row) & pivoted_;
            if (bits != 0 && row != pivot_for(bits)) add(sum_for(bits), row);
        }
        return 3 * holders_.size() + std::exchange(ticks_, 0);
    }

private:
    [[nodiscard]] unsigned bits_of(std::size_t row) const {
        return static_cast<unsigned>(matrix_[row][word_] >> first_ % 64) & ((1U << strip) - 1);
    }
    /// That of the lowest of the bits.
    std::size_t& pivot_for(unsigned bits) {
        return pivots_.at(static_cast<std::size_t>(std::countr_zero(bits)));
    }

    /// Each pivot row keeps just its own of the pivoted columns.
    void try_as_pivot(std::size_t row, unsigned wanted) {
        const unsigned known = bits_of(row) & pivoted_;
        unsigned rest = bits_of(row);
        for (unsigned bits = known; bits != 0; bits &= bits - 1) rest ^= bits_of(pivot_for(bits));
        if ((rest &= wanted) == 0) return;
        for (unsigned bits = known; bits != 0; bits &= bits - 1) add(matrix_[pivot_for(bits)], row);
        const unsigned own = rest & (0U - rest);
        for (unsigned bits = pivoted_; bits != 0; bits &= bits - 1)
            if ((bits_of(pivot_for(bits)) & own) != 0) add(matrix_[row], pivot_for(bits));
        pivot_for(own) = row;
        pivoted_ |= own;
        leads_[row] = true;
    }

    std::span<const BitMatrix::Word> sum_for(unsigned bits) {
        if (std::has_single_bit(bits)) return matrix_[pivot_for(bits)];
        if (!filled_[bits]) {
            table_.set_to_sum(bits, sum_for(bits & (bits - 1)), matrix_[pivot_for(bits)], word_);
            filled_.set(bits);
            charge_row();
        }
        return table_[bits];
    }

    void add(std::span<const BitMatrix::Word> source, std::size_t row) {
        matrix_.set_to_sum(row, matrix_[row], source, word_);
        charge_row();
    }
    void charge_row() { ticks_ += 4 + (matrix_.width() - word_) / 4; }

    BitMatrix& matrix_;
    std::vector<bool> leads_;  // by row
    std::size_t word_ = 0;
    std::vector<std::size_t> holders_;

    std::size_t first_ = 0;  // column of the strip
    unsigned pivoted_ = 0;
    std::array<std::size_t, strip> pivots_{};
    BitMatrix table_;
    std::bitset<1U << strip> filled_;
    Ticks ticks_ = 0;
};

}  // namespace

bool reduce_to_echelon(BitMatrix& matrix, std::size_t columns,
                       const std::function<bool(Ticks)>& spend) {
    Reduction reduction(matrix);
    for (std::size_t first = 0; first < columns; first += strip) {
        const Ticks entering = first % 64 == 0 ? reduction.enter_word(first / 64) : 0;
        if (!spend(entering + reduction.clear_strip(first, std::min(strip, columns - first))))
            return first + strip >= columns;
    }
    return true;
}

double most_ticks_to_reduce(std::size_t rows, std::size_t columns) {
    const auto words =
        static_cast<double>(rows) * static_cast<double>(BitMatrix::words_for(columns + 1));
    return words * (8 + static_cast<double>(std::min(rows, columns)) / (4 * strip));
}

}  // namespace tutti
