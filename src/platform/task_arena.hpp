#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

namespace tutti {

/// The slot is that of the thread, so no two tasks run in the same slot at once.
using Task = std::function<void(std::size_t index, std::uint32_t slot)>;

/// Items that pass through three stages. Each item has a place, below `places`, to itself from the
/// first stage to the last.
struct Pipeline {
    std::size_t places;
    std::function<bool(std::size_t place)>
        produce;  ///< on the calling thread, until it returns false
    std::function<void(std::size_t place)> transform;  ///< any number at once
    std::function<void(std::size_t place)> consume;    ///< one at a time, in the order of the first
};

/// A oneTBB arena, in which one thread runs parallel algorithms and others help.
///
/// All its slots are reserved for threads that come of their own accord, so oneTBB starts none. Its
/// own would end the process if the system refused one, warn under a narrow affinity mask, outlive
/// the library, and be missing after a `fork`. And a worker can then help on its own core.
class TaskArena {
public:
    /// `threads` counts the one that runs the algorithms.
    explicit TaskArena(std::uint32_t threads);
    TaskArena(const TaskArena&) = delete;
    TaskArena& operator=(const TaskArena&) = delete;
    ~TaskArena();

    /// If a task or a stage throws, those that have not begun are dropped, and the exception is
    /// passed on.
    void for_each(std::size_t count, const Task& task);
    void run(const Pipeline& pipeline);

    /// Runs tasks on the calling thread until `dismiss`. At most `threads` - 1 may.
    void serve() noexcept;
    /// Sends the helpers away for good, also those that are yet to come.
    void dismiss();

private:
    struct Scheduler;

    std::unique_ptr<Scheduler> scheduler_;  // null if one thread does everything
};

}  // namespace tutti
