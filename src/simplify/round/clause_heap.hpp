#pragma once

#include <algorithm>
#include <cstring>
#include <new>

#include "base/arena.hpp"

namespace tutti {

/// The literals of a round's clauses, back to back. A worker's arena would take half as much
/// again, for headers that only search needs.
///
/// A clause is its size and then its literals. A long one is followed by a count of those that are
/// false, and a short one is simply read again.
class ClauseHeap {
public:
    static constexpr std::size_t longest_uncounted = 8;

    static constexpr std::size_t words_for(std::size_t literals) {
        return 1 + literals + (literals > longest_uncounted ? 1 : 0);
    }
    static ClauseRef at(std::size_t offset) { return static_cast<ClauseRef>(offset); }
    static std::size_t offset(ClauseRef ref) { return static_cast<std::size_t>(ref); }

    [[nodiscard]] std::size_t size() const { return words_.size(); }
    void reserve(std::size_t words) { words_.reserve(std::min(words, most_words)); }
    /// New room must be filled with `place`.
    void resize(std::size_t words) {
        if (words >= most_words) throw std::bad_alloc();
        const bool shrinks = words < size();
        words_.resize(words);
        if (shrinks) release_spare(words_);
    }

    /// Returns the offset after the clause, which may overlap its new place from above.
    std::size_t place(std::size_t offset, Lits clause) {
        const std::uint32_t literals = size32(clause);
        words_[offset] = Lit::from_index(literals);
        std::memmove(&words_[offset + 1], clause.data(), clause.size_bytes());
        if (literals > longest_uncounted) words_[offset + 1 + literals] = Lit::from_index(0);
        return offset + words_for(literals);
    }

    Lits operator[](ClauseRef ref) const {
        return {&words_[offset(ref) + 1], words_[offset(ref)].index()};
    }
    /// Forced inline, like `Arena::View::prefetch`.
    [[gnu::always_inline]] void prefetch(ClauseRef ref) const {
        __builtin_prefetch(&words_[offset(ref)]);
    }

    /// Notes that one more literal of a clause is false. Returns whether it may now be a unit.
    bool note_false(ClauseRef ref) {
        const std::size_t literals = (*this)[ref].size();
        if (literals <= longest_uncounted) return true;
        Lit& count = words_[offset(ref) + 1 + literals];
        count = Lit::from_index(count.index() + 1);
        return count.index() + 1 == literals;
    }

private:
    static constexpr auto most_words = static_cast<std::size_t>(ClauseRef::none);

    BigVector<Lit> words_;
};

}  // namespace tutti
