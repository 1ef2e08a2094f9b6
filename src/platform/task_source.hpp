#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "platform/bell.hpp"
#include "platform/fiber.hpp"
#include "platform/task_arena.hpp"

namespace tutti {

/// A program without a thread, cut into tasks that any thread may run. A task is either the stretch
/// of the program from one pause to the next, or one turn of a parallel loop.
class TaskSource {
public:
    /// The program must not throw, and once begun it must be run to its end.
    explicit TaskSource(std::function<void()> program) : fiber_(std::move(program)) {}

    // For any thread.
    [[nodiscard]] bool has_task() const;
    /// Returns false if there is none now.
    bool run_task();
    [[nodiscard]] bool ended() const;

    // For the program.
    /// Ends the present task. The next can begin once `ready` holds, which any thread may ask.
    void pause_until(const Predicate& ready);
    /// Returns when tasks 0 to `count` - 1 have run, at most `slots` at once. If one throws, those
    /// that have not begun are dropped, and the exception is passed on.
    void for_each(std::size_t count, std::uint32_t slots, const Task& task);
    /// Makes a call on the stack of the present thread. Code of the user's needs that: the runtimes
    /// of many languages check where the stack is.
    void call_outside(const std::function<void()>& call);

private:
    enum class State { paused, running, looping, ended };

    [[nodiscard]] bool can_go_on() const;
    void run_loop_task(std::unique_lock<std::mutex>& lock);
    void run_program(std::unique_lock<std::mutex>& lock);
    void suspend();

    mutable std::mutex mutex_;  // guards the state, and the rest unless that is `running`
    State state_ = State::paused;
    const Predicate* ready_ = nullptr;
    const std::function<void()>* outside_ = nullptr;
    const Task* task_ = nullptr;
    std::size_t next_ = 0;
    std::size_t count_ = 0;
    std::size_t under_way_ = 0;
    std::vector<std::uint32_t> free_slots_;  // a stack, so that few threads use few slots
    std::exception_ptr error_;
    Fiber fiber_;
};

}  // namespace tutti
