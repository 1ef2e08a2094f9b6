#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <type_traits>

#include "platform/growing_block.hpp"

namespace tutti::certify {

/// A vector of plain values. A `std::vector` holds them twice while it grows, and that moment would
/// be the checker's peak of memory.
template <typename T>
class GrowingArray {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    GrowingArray() = default;
    GrowingArray(std::size_t size, T value) { resize(size, value); }
    GrowingArray(const GrowingArray& other) {
        resize(other.size());
        std::copy(other.begin(), other.end(), begin());
    }
    GrowingArray& operator=(const GrowingArray&) = delete;
    ~GrowingArray() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    T* begin() { return static_cast<T*>(block_.data()); }
    T* end() { return begin() + size_; }
    [[nodiscard]] const T* begin() const { return static_cast<const T*>(block_.data()); }
    [[nodiscard]] const T* end() const { return begin() + size_; }
    T& operator[](std::size_t index) {
        assert(index < size_);
        return begin()[index];
    }
    const T& operator[](std::size_t index) const {
        assert(index < size_);
        return begin()[index];
    }

    /// New elements are not initialised, and cost no memory until they are.
    void resize(std::size_t size) {
        if (size * sizeof(T) > block_.bytes()) block_.grow(size * sizeof(T));
        size_ = size;
    }
    void resize(std::size_t size, T value) {
        const std::size_t kept = std::min(size, size_);
        resize(size);
        std::fill(begin() + kept, end(), value);
    }
    void push_back(T value) { resize(size_ + 1, value); }

private:
    GrowingBlock block_;
    std::size_t size_ = 0;
};

}  // namespace tutti::certify
