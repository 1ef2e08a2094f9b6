#pragma once

#include <atomic>
#include <chrono>

namespace tutti {

/// Thrown out of work that was asked to stop and has no partial result.
struct Stopped {};

/// An interrupt or a wall-clock deadline: the two ways to end a run that are not repeatable.
class StopSignal {
public:
    /// Safe in a signal handler.
    void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
    void clear() noexcept { requested_.store(false, std::memory_order_relaxed); }

    /// Sets the deadline, or none for 0. No other thread may be polling.
    void stop_after(double seconds) {
        const std::chrono::duration<double> delay(seconds);
        deadline_ = seconds > 0 ? Clock::now() + std::chrono::duration_cast<Clock::duration>(delay)
                                : Clock::time_point::max();
    }

    [[nodiscard]] bool interrupted() const { return requested_.load(std::memory_order_relaxed); }
    [[nodiscard]] bool raised() const {
        return interrupted() ||
               (deadline_ != Clock::time_point::max() && Clock::now() >= deadline_);
    }
    void throw_if_raised() const {
        if (raised()) throw Stopped();
    }

private:
    using Clock = std::chrono::steady_clock;

    std::atomic<bool> requested_{false};  // publishes nothing but itself
    Clock::time_point deadline_ = Clock::time_point::max();
};

}  // namespace tutti
