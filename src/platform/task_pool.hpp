#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

namespace tutti {

/// The one door to fork-join parallelism: a oneTBB arena of a fixed size. Callers cut their work
/// into tasks whose results do not depend on which thread runs them, or when.
class TaskPool {
public:
    /// The slot is below `slots()`, and no two tasks run in the same slot at once.
    using Task = std::function<void(std::size_t index, std::uint32_t slot)>;

    /// With one slot, tasks run on the caller and no thread is ever started.
    explicit TaskPool(std::uint32_t slots = 1);
    TaskPool(const TaskPool&) = delete;
    TaskPool& operator=(const TaskPool&) = delete;
    ~TaskPool();

    [[nodiscard]] std::uint32_t slots() const { return slots_; }

    /// Runs tasks 0 to `count` - 1 and waits for them. Rethrows an exception of one of them.
    void run(std::size_t count, const Task& task);

    /// Runs `body(first, last, slot)` over consecutive pieces of [0, size).
    template <typename Body>
    void run_pieces(std::size_t size, std::size_t piece, const Body& body) {
        run((size + piece - 1) / piece, [&](std::size_t index, std::uint32_t slot) {
            body(index * piece, std::min(size, (index + 1) * piece), slot);
        });
    }

    /// Cuts [0, size) into one range a slot, for work in which every task reads all the input but
    /// writes only the keys in its range. More than a few such tasks would only repeat the reading.
    template <typename Body>
    void run_owners(std::size_t size, const Body& body) {
        const std::size_t owners = size < 4096 ? 1 : std::min<std::size_t>(slots_, 8);
        run(owners, [&](std::size_t index, std::uint32_t slot) {
            body(size * index / owners, size * (index + 1) / owners, slot);
        });
    }

private:
    struct Backend;

    std::uint32_t slots_;
    std::unique_ptr<Backend> backend_;
};

}  // namespace tutti
