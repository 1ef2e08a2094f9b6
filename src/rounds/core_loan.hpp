#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "base/tick_clock.hpp"
#include "platform/task_pool.hpp"

namespace tutti {

/// The cores that one round borrows. A **lender** is a worker that stops searching and runs the
/// round's tasks. Timing decides when it turns up and which tasks it gets, but not how it leaves:
/// all lenders get the same outcome.
class CoreLoan {
public:
    struct Outcome {
        std::uint64_t period;  ///< in which the lenders go on
        Ticks ticks;           ///< that each is charged
        std::uint32_t generation;
    };
    /// Tells a lender's peers not to wait for its periods before this one.
    using Excuse = std::function<void(std::uint32_t lender, std::uint64_t period)>;

    /// `cores` counts the host's too. Only `threads` of them do run, if the machine has no more.
    CoreLoan(std::uint32_t cores, std::uint32_t threads, Excuse excuse)
        : threads_(std::min(threads, cores)),
          excuse_(std::move(excuse)),
          arena_(std::make_shared<TaskArena>(threads_)),
          pool_(cores, *arena_) {}

    [[nodiscard]] std::uint32_t cores() const { return pool_.slots(); }
    /// Until the loan ends.
    TaskPool& pool() { return pool_; }

    /// Works for the round until it has ended.
    Outcome lend(std::uint32_t lender);
    /// Says that the loan will not end before this period of the host.
    void extend_to(std::uint64_t period);
    /// Only the first call counts.
    void end(Outcome outcome);

private:
    std::uint32_t threads_;
    Excuse excuse_;
    std::shared_ptr<TaskArena> arena_;  // let go at the end, since a long run has many loans
    TaskPool pool_;

    std::mutex mutex_;  // guards the rest, and the pointer to the arena
    std::condition_variable ended_;
    std::vector<std::uint32_t> lenders_;
    std::uint64_t horizon_ = 0;
    std::optional<Outcome> outcome_;
};

}  // namespace tutti
