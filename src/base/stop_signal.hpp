#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <utility>

namespace tutti {

/// Thrown out of work that was asked to stop and has no partial result.
struct Stopped {};

/// An interrupt, a wall-clock deadline or a shortage of memory: the ways to end a run that are not
/// repeatable.
class StopSignal {
public:
    /// Safe in a signal handler.
    void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
    void clear() noexcept {
        requested_.store(false, std::memory_order_relaxed);
        short_of_memory_.store(false, std::memory_order_relaxed);
    }

    /// Has `is_short` asked every few milliseconds, by whichever thread polls then.
    void watch_memory(std::function<bool()> is_short) { is_short_ = std::move(is_short); }

    /// Sets the deadline, or none for 0. No other thread may be polling.
    void stop_after(double seconds) {
        const std::chrono::duration<double> delay(seconds);
        deadline_ = seconds > 0 ? Clock::now() + std::chrono::duration_cast<Clock::duration>(delay)
                                : Clock::time_point::max();
    }

    [[nodiscard]] bool interrupted() const { return requested_.load(std::memory_order_relaxed); }
    [[nodiscard]] bool raised() const {
        if (interrupted() || short_of_memory()) return true;
        if (deadline_ == Clock::time_point::max() && !is_short_) return false;
        const Clock::time_point now = Clock::now();
        Clock::time_point due = next_look_.load(std::memory_order_relaxed);
        if (is_short_ && now >= due &&
            next_look_.compare_exchange_strong(due, now + between_looks) && is_short_())
            short_of_memory_.store(true, std::memory_order_relaxed);
        return now >= deadline_ || short_of_memory();
    }
    /// Why it is raised.
    [[nodiscard]] const char* reason() const {
        if (interrupted()) return "interrupted";
        return short_of_memory() ? "memory limit" : "time limit";
    }
    void throw_if_raised() const {
        if (raised()) throw Stopped();
    }

private:
    using Clock = std::chrono::steady_clock;

    static constexpr std::chrono::milliseconds between_looks{10};

    [[nodiscard]] bool short_of_memory() const {
        return short_of_memory_.load(std::memory_order_relaxed);
    }

    // They publish nothing but themselves.
    std::atomic<bool> requested_{false};
    mutable std::atomic<bool> short_of_memory_{false};
    mutable std::atomic<Clock::time_point> next_look_{Clock::now() + between_looks};

    std::function<bool()> is_short_;
    Clock::time_point deadline_ = Clock::time_point::max();
};

}  // namespace tutti
