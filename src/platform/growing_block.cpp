#include "platform/growing_block.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace tutti {
namespace {

constexpr std::size_t mapping_unit = std::size_t{2} << 20;  // a huge page

bool is_mapped([[maybe_unused]] std::size_t bytes) {
#if defined(TUTTI_SANITIZED)
    return false;  // sanitizers only watch the heap
#else
    return bytes > mapping_unit / 4;
#endif
}

void* mapped(void* result, std::size_t bytes) {
    if (result == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    madvise(result, bytes, MADV_HUGEPAGE);             // advice only: a refusal costs speed
    return result;
}

}  // namespace

GrowingBlock::~GrowingBlock() {
    if (is_mapped(bytes_)) munmap(data_, bytes_);
    else ::operator delete(data_);
}

void GrowingBlock::grow(std::size_t bytes) {
    bytes = std::max(bytes, 2 * bytes_);
    if (is_mapped(bytes)) bytes = (bytes + mapping_unit - 1) / mapping_unit * mapping_unit;
    if (is_mapped(bytes_)) {
        data_ = mapped(mremap(data_, bytes_, bytes, MREMAP_MAYMOVE), bytes);
    } else {
        void* const block = is_mapped(bytes) ? mapped(mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
                                                      bytes)
                                             : ::operator new(bytes);
        if (bytes_ > 0) std::memcpy(block, data_, bytes_);
        ::operator delete(data_);
        data_ = block;
    }
    bytes_ = bytes;
}

}  // namespace tutti
