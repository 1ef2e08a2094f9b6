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
    using Runner = std::function<void(std::size_t count, const Task& task)>;

    /// Has helpers of its own, as many as the system grants. They are started by the first use, and
    /// are inside oneTBB only during one, so the process may fork in between. With one slot, tasks
    /// run on the caller and no thread is ever started.
    explicit TaskPool(std::uint32_t slots = 1) : slots_(slots) {}
    /// Has its loops run by `runner`, which uses no more than `slots`. It runs no pipeline.
    TaskPool(std::uint32_t slots, Runner runner) : slots_(slots), runner_(std::move(runner)) {}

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

private:
    /// Calls `work` with an arena that has helpers for up to `width` things at once.
    void with_arena(std::size_t width, const std::function<void(TaskArena&)>& work);

    std::uint32_t slots_;
    Runner runner_;
    std::vector<std::unique_ptr<StandingThread>> helpers_;
};

}  // namespace tutti
