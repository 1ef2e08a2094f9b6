#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "platform/standing_thread.hpp"
#include "platform/task_arena.hpp"

namespace tutti {

/// The one door to fork-join parallelism. Callers cut their work into tasks whose results do not
/// depend on which thread runs them, or when. The caller of `run` works too, so the tasks get done
/// however few threads help.
class TaskPool {
public:
    /// Has helpers of its own, as many as the system grants. They are started by the first use, and
    /// are inside oneTBB only during one, so the process may fork in between. With one slot, tasks
    /// run on the caller and no thread is ever started.
    explicit TaskPool(std::uint32_t slots = 1) : slots_(slots) {}
    /// Is helped by whoever serves the arena, which has no more threads than `slots`.
    TaskPool(std::uint32_t slots, TaskArena& borrowed) : slots_(slots), borrowed_(&borrowed) {}

    /// Every task's slot is below this.
    [[nodiscard]] std::uint32_t slots() const { return slots_; }

    /// Runs tasks 0 to `count` - 1 and waits for them. If one throws, those that have not begun
    /// are dropped, and the exception is passed on.
    void run(std::size_t count, const Task& task);
    /// The same for the items of a pipeline.
    void run(const Pipeline& pipeline);

    /// Runs `body(first, last, slot)` over consecutive pieces of [0, size).
    template <typename Body>
    void run_pieces(std::size_t size, std::size_t piece, const Body& body) {
        run((size + piece - 1) / piece, [&](std::size_t index, std::uint32_t slot) {
            body(index * piece, std::min(size, (index + 1) * piece), slot);
        });
    }

    /// From now on times each task, to tell how long the work would take with a core for each slot.
    void start_timing() { timing_ = true; }
    /// By how much that is less than the caller's CPU time in `run`, since the last call.
    double take_seconds_saved() { return std::exchange(seconds_saved_, 0); }

private:
    /// Calls `work` with an arena that has helpers for up to `width` things at once.
    void with_arena(std::size_t width, const std::function<void(TaskArena&)>& work);

    std::uint32_t slots_;
    TaskArena* borrowed_ = nullptr;
    bool timing_ = false;
    double seconds_saved_ = 0;
    std::vector<std::unique_ptr<StandingThread>> helpers_;
};

}  // namespace tutti
