#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <optional>

#include "portfolio/remote.hpp"
#include "portfolio/worker_driver.hpp"
#include "setup/configuration.hpp"
#include "setup/machine.hpp"

namespace tutti {

/// The workers on this machine, and how they get their threads for a run.
class Workers {
public:
    /// What a worker does in a run, by its index.
    using Body = std::function<void(std::uint32_t)>;

    /// `format` is null if no proof is written. Only worker 0 calls the `callbacks`. Each `leg`
    /// of a run has random numbers of its own.
    Workers(const Configuration& configuration, Machine& machine, Remote::Place place,
            const DratFormat* format, const Callbacks& callbacks, std::uint64_t leg);

    /// Those that take part: all, unless memory is short. Any thread may ask.
    [[nodiscard]] std::uint32_t size() const { return size_.load(std::memory_order_relaxed); }
    void keep_first(std::uint32_t count) { size_.store(count, std::memory_order_relaxed); }
    WorkerDriver& operator[](std::uint32_t index) { return drivers_[index]; }
    const WorkerDriver& operator[](std::uint32_t index) const { return drivers_[index]; }
    /// That of the first worker here, across all machines.
    [[nodiscard]] std::uint32_t first_number() const { return first_number_; }
    /// For the random numbers of that worker's services, once their number is added.
    [[nodiscard]] std::uint64_t first_stream() const { return leg_stream_ + first_number_; }
    /// The highest number of a guiding path, on any machine.
    [[nodiscard]] std::uint64_t paths() const { return paths_; }

    /// Counts each worker's limits from now.
    void begin_call(Count conflicts, Ticks ticks);
    /// Calls `body` for each worker of the run, and waits for them and the services. If the system
    /// has no thread for one, abandons the run and returns that worker.
    [[nodiscard]] std::optional<std::uint32_t> conduct(Run& run, bool may_pin, const Body& body);
    /// Settles the workers' statistics after a run that was not abandoned. Returns its winner.
    [[nodiscard]] std::optional<std::uint32_t> conclude(const Run& run);

private:
    Machine& machine_;
    const Callbacks& callbacks_;
    std::uint32_t first_number_;
    std::uint64_t leg_stream_;
    std::deque<WorkerDriver> drivers_;
    std::atomic<std::uint32_t> size_;  // publishes nothing but itself
    std::uint64_t paths_ = 0;
};

}  // namespace tutti
