// The pages behind `BigVector`.

#include <sys/mman.h>

#include <cstdint>

#include "base/big_vector.hpp"

namespace tutti {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

#if defined(TUTTI_SANITIZED)
constexpr std::size_t smallest_mapping = SIZE_MAX;  // sanitizers only watch the heap
#else
constexpr std::size_t smallest_mapping = huge_page / 2;
#endif

std::size_t whole_pages(std::size_t bytes) { return (bytes + huge_page - 1) & ~(huge_page - 1); }

}  // namespace

void* allocate_pages(std::size_t bytes, std::size_t huge_from) {
    if (bytes < smallest_mapping) return ::operator new(bytes);

    // Only aligned ranges get huge pages: map one page too many and trim both ends.
    const std::size_t size = whole_pages(bytes);
    void* const mapping =
        mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    const auto address = reinterpret_cast<std::uintptr_t>(mapping);
    const std::size_t head = whole_pages(address) - address;
    char* const block = static_cast<char*>(mapping) + head;
    if (head > 0) munmap(mapping, head);
    munmap(block + size, huge_page - head);
    // Advice only: a refusal costs speed, nothing else.
    madvise(block, size, bytes < huge_from ? MADV_NOHUGEPAGE : MADV_HUGEPAGE);
    return block;
}

void forget_pages(void* block, std::size_t used, std::size_t bytes) noexcept {
    if (bytes >= smallest_mapping && whole_pages(used) < whole_pages(bytes))
        madvise(static_cast<char*>(block) + whole_pages(used),
                whole_pages(bytes) - whole_pages(used), MADV_DONTNEED);
}

void release_pages(void* block, std::size_t bytes) noexcept {
    if (bytes < smallest_mapping) ::operator delete(block);
    else munmap(block, whole_pages(bytes));
}

}  // namespace tutti
