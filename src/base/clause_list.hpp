#pragma once

#include <algorithm>
#include <initializer_list>

#include "base/big_vector.hpp"
#include "base/literal.hpp"

namespace tutti {

/// Clauses back to back in one array, to be appended to and read in order.
class ClauseList {
public:
    class Iterator {
    public:
        explicit Iterator(const Lit* at) : at_(at) {}
        Lits operator*() const { return {at_ + 1, at_->index()}; }
        void operator++() { at_ += 1 + at_->index(); }
        bool operator==(const Iterator&) const = default;

    private:
        const Lit* at_;
    };

    void add(Lits clause) {
        words_.push_back(Lit::from_index(size32(clause)));
        for (const Lit lit : clause) words_.push_back(lit);
        ++size_;
        shortest_ = std::min(shortest_, clause.size());
    }
    void add(std::initializer_list<Lit> clause) { add(Lits(clause.begin(), clause.size())); }
    /// Adds a clause whose literals the caller fills in.
    std::span<Lit> add_blank(std::size_t size) {
        words_.push_back(Lit::from_index(static_cast<std::uint32_t>(size)));
        words_.resize(words_.size() + size);
        ++size_;
        shortest_ = std::min(shortest_, size);
        return std::span(words_).last(size);
    }
    void append(const ClauseList& other) {
        words_.insert(words_.end(), other.words_.begin(), other.words_.end());
        size_ += other.size_;
        shortest_ = std::min(shortest_, other.shortest_);
    }
    /// Reverses the order of the clauses.
    void reverse() {
        BigVector<Lit> reversed(words_.size());
        auto end = reversed.end();
        for (const Lits clause : *this)
            end = std::copy_backward(clause.data() - 1, clause.data() + clause.size(), end);
        words_ = std::move(reversed);
    }
    /// For a list that is complete, and will be kept.
    void shrink_to_fit() { words_ = BigVector<Lit>(words_); }
    void clear() {
        words_.clear();
        size_ = 0;
        shortest_ = SIZE_MAX;
    }

    bool operator==(const ClauseList& other) const { return words_ == other.words_; }

    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t literals() const { return words_.size() - size_; }
    [[nodiscard]] std::size_t shortest() const { return shortest_; }
    [[nodiscard]] Iterator begin() const { return Iterator(words_.data()); }
    [[nodiscard]] Iterator end() const { return Iterator(words_.data() + words_.size()); }

    /// For a reader that comes back later to what has been added meanwhile.
    [[nodiscard]] std::size_t end_offset() const { return words_.size(); }
    [[nodiscard]] Iterator at(std::size_t offset) const { return Iterator(words_.data() + offset); }

private:
    BigVector<Lit> words_;  // each clause is its size, then its literals
    std::size_t size_ = 0;
    std::size_t shortest_ = SIZE_MAX;
};

}  // namespace tutti
