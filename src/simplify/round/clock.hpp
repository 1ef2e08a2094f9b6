#pragma once

#include <atomic>
#include <functional>

#include "base/tick_clock.hpp"
#include "platform/task_pool.hpp"

namespace tutti {

/// A round's own clock. It counts the **work** of all tasks, which budgets are measured in, and the
/// ticks that have **elapsed** on the cores that the round has been promised. Neither depends on
/// how many threads do turn up.
class RoundClock {
public:
    /// Whoever runs the round. It hears of the elapsed ticks whenever they pass an alarm.
    class Listener {
    public:
        Listener() = default;
        Listener(const Listener&) = delete;
        Listener& operator=(const Listener&) = delete;
        virtual ~Listener() = default;

        [[nodiscard]] virtual Ticks alarm_after(Ticks elapsed) const = 0;
        /// Called between tasks, at points that timing does not choose. May throw `Stopped`.
        virtual void checkpoint(Ticks elapsed) = 0;
        /// Called from tasks, on any thread, with ticks that are sure to elapse. Returns false if
        /// the next checkpoint is sure to throw, so that the tasks can be dropped.
        virtual bool on_progress(Ticks elapsed) = 0;
    };

    explicit RoundClock(std::uint32_t cores = 1) : cores_(cores) {}

    /// Sets it back to 0, for another job.
    void restart(std::uint32_t cores, Listener* listener) {
        cores_ = cores;
        listener_ = listener;
        work_ = serial_work_ = elapsed_ = alarm_ = 0;
    }

    [[nodiscard]] std::uint32_t cores() const { return cores_; }
    [[nodiscard]] Ticks work() const { return work_; }
    [[nodiscard]] Ticks serial_work() const { return serial_work_; }
    [[nodiscard]] Ticks elapsed() const { return elapsed_; }

    /// For work that only one core can do.
    void charge(Ticks ticks) {
        serial_work_ += ticks;
        advance(ticks, ticks);
    }
    /// For work that divides evenly among any number of cores.
    void charge_spread(Ticks ticks) { advance(ticks, ticks / cores_); }

    /// Runs tasks, each of which returns its ticks.
    void run(TaskPool& pool, std::size_t count,
             const std::function<Ticks(std::size_t index, std::uint32_t slot)>& task);
    /// A task that runs long calls this as it goes, with its ticks so far.
    void report(Ticks task_ticks);

private:
    void advance(Ticks work, Ticks elapsed) {
        work_ += work;
        if ((elapsed_ += elapsed) >= alarm_) ring();
    }
    void ring();

    std::uint32_t cores_;
    Listener* listener_ = nullptr;
    Ticks work_ = 0;
    Ticks serial_work_ = 0;
    Ticks elapsed_ = 0;
    Ticks alarm_ = 0;
    // Tasks share these two. They publish nothing, and a stale value only delays a report.
    std::atomic<Ticks> finished_work_{0};
    std::atomic<Ticks> next_report_{0};
};

}  // namespace tutti
