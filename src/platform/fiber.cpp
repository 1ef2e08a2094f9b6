#include "platform/fiber.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <new>
#include <utility>

// The sanitizers must be told of each switch. Without them these are null.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void**, const void*, std::size_t);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void*, const void**, std::size_t*);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void*, std::size_t);
[[gnu::weak]] void* __tsan_get_current_fiber();
[[gnu::weak]] void* __tsan_create_fiber(unsigned);
[[gnu::weak]] void __tsan_destroy_fiber(void*);
[[gnu::weak]] void __tsan_switch_to_fiber(void*, unsigned);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace tutti {
namespace {

/// As for a thread. Only the pages that are used take memory.
constexpr std::size_t stack_bytes = std::size_t{8} << 20;
constexpr std::size_t guard_bytes = std::size_t{64} << 10;

}  // namespace

Fiber::Fiber(std::function<void()> body)
    : body_(std::move(body)),
      mapping_(mmap(nullptr, guard_bytes + stack_bytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0)) {
    if (mapping_ == MAP_FAILED) throw std::bad_alloc();
    mprotect(mapping_, guard_bytes, PROT_NONE);
    madvise(mapping_, guard_bytes + stack_bytes, MADV_NOHUGEPAGE);
    getcontext(&inside_.registers);
    inside_.stack = inside_.registers.uc_stack.ss_sp = static_cast<char*>(mapping_) + guard_bytes;
    inside_.stack_size = inside_.registers.uc_stack.ss_size = stack_bytes;
    if (__tsan_create_fiber != nullptr) inside_.identity = __tsan_create_fiber(0);
    const auto self = std::uint64_t{reinterpret_cast<std::uintptr_t>(this)};
    makecontext(&inside_.registers, reinterpret_cast<void (*)()>(&enter), 2,
                static_cast<unsigned>(self >> 32), static_cast<unsigned>(self));
}

Fiber::~Fiber() {
    if (__tsan_destroy_fiber != nullptr) __tsan_destroy_fiber(inside_.identity);
    if (__asan_unpoison_memory_region != nullptr)
        __asan_unpoison_memory_region(inside_.stack, stack_bytes);
    munmap(mapping_, guard_bytes + stack_bytes);
}

/// `makecontext` passes nothing wider than an int.
void Fiber::enter(unsigned high, unsigned low) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    auto& self = *reinterpret_cast<Fiber*>(std::uint64_t{high} << 32 | low);
    if (__sanitizer_finish_switch_fiber != nullptr)
        __sanitizer_finish_switch_fiber(nullptr, &self.outside_.stack, &self.outside_.stack_size);
    self.body_();
    self.ended_ = true;
    self.suspend();
}

bool Fiber::resume() {
    if (__tsan_get_current_fiber != nullptr) outside_.identity = __tsan_get_current_fiber();
    switch_over(outside_, inside_);
    return !ended_;
}

void Fiber::suspend() { switch_over(inside_, outside_); }

/// `swapcontext` would do, but AddressSanitizer prints a warning for it.
void Fiber::switch_over(Context& from, Context& to) const {
    void* frames = nullptr;
    volatile bool returned = false;
    getcontext(&from.registers);
    if (!returned) {
        returned = true;
        if (__sanitizer_start_switch_fiber != nullptr)
            __sanitizer_start_switch_fiber(ended_ ? nullptr : &frames, to.stack, to.stack_size);
        if (__tsan_switch_to_fiber != nullptr) __tsan_switch_to_fiber(to.identity, 0);
        setcontext(&to.registers);
    }
    if (__sanitizer_finish_switch_fiber != nullptr)
        __sanitizer_finish_switch_fiber(frames, &to.stack, &to.stack_size);
}

}  // namespace tutti
