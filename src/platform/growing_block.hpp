#pragma once

#include <cstddef>

namespace tutti {

/// Memory that grows without being copied: the kernel moves the pages of a large block.
class GrowingBlock {
public:
    GrowingBlock() = default;
    GrowingBlock(const GrowingBlock&) = delete;
    GrowingBlock& operator=(const GrowingBlock&) = delete;
    ~GrowingBlock();

    [[nodiscard]] void* data() const { return data_; }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    /// To at least this size. Throws `std::bad_alloc`.
    void grow(std::size_t bytes);

private:
    void* data_ = nullptr;
    std::size_t bytes_ = 0;
};

}  // namespace tutti
