#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <new>

#include "base/big_vector.hpp"
#include "base/literal.hpp"

namespace tutti {

/// The place of a clause in its arena, in units of 8 bytes. 31 bits reach 16 GB.
enum class ClauseRef : std::uint32_t { none = 0x7fffffff };

/// Who answers for a clause in the proof, and so how it is deleted there.
enum class Custody : std::uint8_t {
    generation,  ///< part of the shared formula: goes when the last worker has left that
    worker,      ///< only this worker knows it: goes at once
    shared,      ///< exported or imported: goes when its last holder lets go
};

/// A header that is followed in memory by its literals.
struct Clause {
    static constexpr Lbd max_lbd = 255;
    static constexpr unsigned max_lease = 31;

    std::uint32_t size;
    std::uint32_t search_from = 2;  ///< where the last search for a watch ended (Gent 2013)
    std::uint8_t lbd = 0;
    std::uint8_t lease : 5 = 0;  ///< renewed by each use, shortened by each reduction
    Custody custody : 2 = Custody::generation;
    bool redundant : 1 = false;
    bool garbage : 1 = false;
    bool locked : 1 = false;     ///< the reason of an assignment; set only during a reduction
    bool probation : 1 = false;  ///< imported and not used yet
    bool vivified : 1 = false;

    Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
    Lit* end() { return begin() + size; }
    [[nodiscard]] const Lit* begin() const { return reinterpret_cast<const Lit*>(this + 1); }
    [[nodiscard]] const Lit* end() const { return begin() + size; }
    Lit& operator[](std::size_t i) { return begin()[i]; }
    Lit operator[](std::size_t i) const { return begin()[i]; }
    [[nodiscard]] Lits lits() const { return {begin(), size}; }

    void set_lbd(Lbd value) { lbd = static_cast<std::uint8_t>(std::min(value, max_lbd)); }
};
static_assert(sizeof(Clause) == 12);

/// Clauses back to back in one block, so that a reference is half the size of a pointer and
/// clauses that were learnt together share cache lines.
class Arena {
public:
    /// Walks the references in a range. Clauses may be added, but not resized, meanwhile.
    class Range {
    public:
        struct Iterator {
            const Arena* arena;
            ClauseRef ref;

            ClauseRef operator*() const { return ref; }
            void operator++() { ref = arena->after(ref); }
            bool operator==(const Iterator& other) const { return ref == other.ref; }
        };

        Range(const Arena& arena, ClauseRef first) : arena_(&arena), first_(first) {}
        [[nodiscard]] Iterator begin() const { return {arena_, first_}; }
        [[nodiscard]] Iterator end() const { return {arena_, arena_->end()}; }

    private:
        const Arena* arena_;
        ClauseRef first_;
    };

    /// `huge_from` is as for `allocate_pages`.
    explicit Arena(std::size_t huge_from = 0) : units_(PageAllocator<Unit>(huge_from)) {}

    static constexpr std::size_t units_for(std::size_t literals) {
        return (sizeof(Clause) + literals * sizeof(Lit) + sizeof(Unit) - 1) / sizeof(Unit);
    }

    ClauseRef add(Lits lits) {
        const ClauseRef ref = end();
        const std::size_t units = units_.size() + units_for(lits.size());
        if (units >= max_units) throw std::bad_alloc();
        units_.resize(units);
        auto* const clause = new (&units_[offset(ref)]) Clause{size32(lits)};
        std::copy(lits.begin(), lits.end(), clause->begin());
        return ref;
    }

    /// Slides a clause down to `to` and returns the place after it.
    ClauseRef slide(ClauseRef from, ClauseRef to) {
        assert(to <= from);
        const std::size_t units = units_for((*this)[from].size);
        if (from != to)
            std::memmove(&units_[offset(to)], &units_[offset(from)], units * sizeof(Unit));
        return advance(to, units);
    }
    void truncate(ClauseRef end) { units_.resize(offset(end)); }
    void reserve(std::size_t units) { units_.reserve(std::min(units, max_units)); }

    Clause& operator[](ClauseRef ref) { return *reinterpret_cast<Clause*>(&units_[offset(ref)]); }
    const Clause& operator[](ClauseRef ref) const {
        return *reinterpret_cast<const Clause*>(&units_[offset(ref)]);
    }

    /// Lets a hot loop keep the arena's address in a register. Valid until a clause is added.
    class View {
    public:
        explicit View(Arena& arena) : base_(reinterpret_cast<std::byte*>(arena.units_.data())) {}
        Clause& operator[](ClauseRef ref) const {
            return *reinterpret_cast<Clause*>(base_ + offset(ref) * sizeof(Unit));
        }
        /// Takes any reference, a tag too: a prefetch never faults. GCC drops the call of a
        /// function that does nothing else, unless it is forced inline.
        [[gnu::always_inline]] void prefetch(ClauseRef ref) const {
            const std::uintptr_t address =
                reinterpret_cast<std::uintptr_t>(base_) + offset(ref) * sizeof(Unit);
            __builtin_prefetch(
                reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
        }

    private:
        std::byte* base_;
    };

    [[nodiscard]] ClauseRef end() const { return static_cast<ClauseRef>(units_.size()); }
    [[nodiscard]] ClauseRef after(ClauseRef ref) const {
        return advance(ref, units_for((*this)[ref].size));
    }
    [[nodiscard]] Range refs(ClauseRef first = ClauseRef{0}) const { return {*this, first}; }
    [[nodiscard]] std::size_t bytes() const { return units_.size() * sizeof(Unit); }

    static std::size_t bytes_before(ClauseRef ref) { return offset(ref) * sizeof(Unit); }
    static ClauseRef advance(ClauseRef ref, std::size_t units) {
        return static_cast<ClauseRef>(offset(ref) + units);
    }

private:
    struct Unit {
        alignas(8) std::byte bytes[8];  // NOLINT(modernize-avoid-c-arrays): raw storage
    };

    // The highest references are left free as tags for binary clauses.
    static constexpr std::size_t max_units = static_cast<std::size_t>(ClauseRef::none) - 2;

    static std::size_t offset(ClauseRef ref) { return static_cast<std::size_t>(ref); }

    BigVector<Unit> units_;
};

}  // namespace tutti
