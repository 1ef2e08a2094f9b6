#pragma once

#include <atomic>
#include <deque>

#include "platform/task_source.hpp"
#include "share/exchange.hpp"

namespace tutti {

/// The tasks of a run's services, for any worker to take. Who takes which changes no result.
class TaskBoard {
public:
    /// One service.
    struct Entry {
        explicit Entry(std::function<void()> program) : source(std::move(program)) {}

        TaskSource source;
        /// The period that it has reached. It publishes nothing, and only says who should help.
        std::atomic<std::uint64_t> time{0};
    };

    /// `exchange` is where workers sleep. It may be null if no service is ever added.
    explicit TaskBoard(Exchange* exchange) : exchange_(exchange) {}

    /// Only before the workers start. `finish` must follow.
    Entry& add(std::function<void()> program) { return entries_.emplace_back(std::move(program)); }

    /// Whether a service has not reached this period.
    [[nodiscard]] bool lags(std::uint64_t time) const;
    /// Runs a task of such a service. Returns false if none has one now.
    bool run_task(std::uint64_t time = UINT64_MAX);
    /// Sleeps at a bell of the exchange until there is a task, or `done` holds.
    void sleep(Bell& bell, const Predicate& done);
    /// Must be called when a task may have become available, other than through `run_task`.
    void wake();
    /// Runs the services to their ends, once the workers have left.
    void finish();

    /// Workers that are not in step go by the fastest one's periods. Returns the later of that
    /// one's and `time`.
    std::uint64_t common_time(std::uint64_t time);

private:
    [[nodiscard]] bool has_task() const;

    Exchange* exchange_;
    std::deque<Entry> entries_;
    std::atomic<std::uint32_t> sleepers_{0};             // as in `Bell`
    alignas(64) std::atomic<std::uint64_t> fastest_{0};  // publishes nothing
};

}  // namespace tutti
