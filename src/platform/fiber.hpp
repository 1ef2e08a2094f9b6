#pragma once

#include <ucontext.h>

#include <cstddef>
#include <functional>

namespace tutti {

/// A function with a stack of its own, which can stop in the middle and go on later, on any thread.
///
/// It may therefore not suspend while it holds a lock or handles an exception: those belong to a
/// thread.
class Fiber {
public:
    /// The body must not throw, and once begun it must be run to its end.
    explicit Fiber(std::function<void()> body);
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;
    ~Fiber();

    /// Runs the body until it suspends or ends. Returns whether there is more of it.
    bool resume();
    /// For the body: goes back to whoever resumed it.
    void suspend();

private:
    /// One side of a switch.
    struct Context {
        ucontext_t registers{};
        // For the sanitizers.
        const void* stack = nullptr;
        std::size_t stack_size = 0;
        void* identity = nullptr;
    };

    static void enter(unsigned high, unsigned low);
    void switch_over(Context& from, Context& to) const;

    std::function<void()> body_;
    void* mapping_;
    Context inside_;
    Context outside_;
    bool ended_ = false;
};

}  // namespace tutti
