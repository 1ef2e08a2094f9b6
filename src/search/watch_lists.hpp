#pragma once

#include <span>

#include "base/arena.hpp"
#include "base/maps.hpp"
#include "formula/short_clauses.hpp"

namespace tutti {

/// A clause that watches a literal. While the blocker is true, the clause need not be read. A
/// binary clause is nothing but its two watches.
struct Watch {
    static constexpr ClauseRef given_binary = static_cast<ClauseRef>(0x7ffffffe);
    static constexpr ClauseRef learnt_binary = ClauseRef::none;

    Lit blocker;
    ClauseRef ref;

    [[nodiscard]] bool is_binary() const { return ref >= given_binary; }
};

/// The watch lists of all literals, in one pool. A full list moves to the pool's end, and leaves
/// a hole until the next compaction.
class WatchLists {
public:
    struct List {
        std::uint32_t start;
        std::uint32_t size;
        std::uint32_t capacity;
        /// Where the literal's list begins among the shared short clauses; the next one says where
        /// it ends. Repeated here, so that propagating a literal reads one cache line less.
        std::uint32_t shorts;
    };

    /// `huge_from` is as for `allocate_pages`.
    WatchLists(const ShortClauses& shorts, std::size_t huge_from)
        : shorts_(&shorts), pool_(PageAllocator<Watch>(huge_from)) {
        grow(0);
    }

    void grow(std::uint32_t variables);

    /// Counts a watch that is about to be added, for the next `compact` to make room for it.
    void expect(Lit lit) { ++lists_[lit.index()].capacity; }
    /// Lays the lists out in literal order, each with some room to spare.
    void compact(bool keep_capacity);
    [[nodiscard]] bool fragmented() const {
        return pool_.size() > compacted_size_ + compacted_size_ / 2;
    }
    /// Whether the holes take so much memory that they should not wait for a garbage collection.
    [[nodiscard]] bool wasteful() const {
        return pool_.size() > compacted_size_ + (compacted_size_ + lists_.size()) / 8 + small_pool;
    }

    /// Invalidates every span of watches.
    [[gnu::always_inline]] void add(Lit lit, Watch watch) {
        List& list = lists_[lit.index()];
        if (list.size == list.capacity) [[unlikely]]
            enlarge(list);
        pool_[list.start + list.size++] = watch;
    }
    void remove(Lit lit, ClauseRef ref);

    /// Keeps the watches of `lit` for which `keep` holds, in their order.
    template <typename Predicate>
    void filter(Lit lit, const Predicate& keep) {
        List& list = lists_[lit.index()];
        Watch* const watches = pool_.data() + list.start;
        std::uint32_t kept = 0;
        for (std::uint32_t i = 0; i < list.size; ++i) {
            watches[kept] = watches[i];
            kept += static_cast<std::uint32_t>(keep(watches[i]));
        }
        list.size = kept;
    }

    std::span<const Watch> operator[](Lit lit) const {
        const List& list = lists_[lit.index()];
        return {pool_.data() + list.start, list.size};
    }
    [[nodiscard]] const ShortClauses& shorts() const { return *shorts_; }
    [[nodiscard]] std::size_t pool_size() const { return pool_.size(); }

private:
    friend class Propagator;

    /// One of so few watches is compacted often, and keeps its pages: fresh ones would stall it.
    static constexpr std::size_t small_pool = std::size_t{1} << 19;

    void enlarge(List& list);
    void move(List& list, std::uint32_t start);

    const ShortClauses* shorts_;
    BigVector<List> lists_;  // one for each literal, and one more
    BigVector<Watch> pool_;
    std::size_t compacted_size_ = 0;
};

}  // namespace tutti
