#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace tutti {

/// Large blocks come straight from the kernel, on transparent huge pages where it has them.
/// A solver's accesses are scattered, so with small pages most of them would miss the TLB.
/// A block of fewer than `huge_from` bytes gets small pages all the same.
void* allocate_pages(std::size_t bytes, std::size_t huge_from);
void release_pages(void* block, std::size_t bytes) noexcept;

/// Hands back the whole pages of a block beyond its first `used` bytes. They stay addressable.
void forget_pages(void* block, std::size_t used, std::size_t bytes) noexcept;

template <typename T>
struct PageAllocator {
    using value_type = T;
    using propagate_on_container_move_assignment = std::true_type;
    using propagate_on_container_swap = std::true_type;

    PageAllocator() = default;
    explicit PageAllocator(std::size_t its_huge_from) : huge_from(its_huge_from) {}
    template <typename U>
    explicit PageAllocator(const PageAllocator<U>& other) : huge_from(other.huge_from) {}

    T* allocate(std::size_t count) {
        return static_cast<T*>(allocate_pages(count * sizeof(T), huge_from));
    }
    void deallocate(T* block, std::size_t count) { release_pages(block, count * sizeof(T)); }

    /// Default-initialises, so that a page costs nothing until its first use.
    template <typename U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }
    /// Any of them can free what another has allocated.
    bool operator==(const PageAllocator& /*other*/) const { return true; }

    std::size_t huge_from = 0;
};

/// A vector that may grow with the formula. `resize(n)` leaves trivial elements uninitialised.
template <typename T>
using BigVector = std::vector<T, PageAllocator<T>>;

/// Stops paying for the capacity that a vector has ceased to use, without moving it.
template <typename T>
void release_spare(BigVector<T>& items) {
    forget_pages(items.data(), items.size() * sizeof(T), items.capacity() * sizeof(T));
}

}  // namespace tutti
