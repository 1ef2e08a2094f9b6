#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "base/math.hpp"

namespace tutti {

/// An estimate of work that is the same on every machine: about one access to a cached line.
using Ticks = std::uint64_t;

/// For an option that users give in seconds, and that must repeat.
inline Ticks ticks_in(double seconds) { return scaled(500'000'000, seconds); }

/// The only clock that a heuristic may read. It cuts a worker's life into periods of equal work,
/// and the end of a period is the only moment at which the outside world reaches the worker.
class TickClock {
public:
    /// Called at the end of each period. Returns whether to go on.
    using PeriodHandler = std::function<bool()>;
    /// Told of a number of periods that will pass without ending.
    using AbsenceHandler = std::function<void(std::uint64_t)>;

    /// Begins a period now. The clock stops by itself when it reaches `limit`. Until this is
    /// called, periods never end.
    void start(Ticks period, Ticks limit, PeriodHandler handler, AbsenceHandler on_absence = {}) {
        period_ = period;
        period_end_ = now_ + period;
        limit_ = limit;
        alarm_ = std::min(period_end_, limit_);
        handler_ = std::move(handler);
        on_absence_ = std::move(on_absence);
        stopped_ = false;
    }

    void charge(Ticks ticks) { now_ += ticks; }
    [[nodiscard]] Ticks now() const { return now_; }
    [[nodiscard]] bool period_over() const { return now_ >= alarm_; }

    [[nodiscard]] Ticks until_period_end() const { return alarm_ - std::min(alarm_, now_); }
    [[nodiscard]] Ticks until_limit() const { return limit_ - std::min(limit_, now_); }
    /// Lets ticks pass that belong to no period, up to the limit. Returns how many.
    Ticks skip(Ticks ticks) {
        ticks = std::min(ticks, until_limit());
        now_ += ticks;
        alarm_ = std::min(period_end_ += ticks, limit_);
        return ticks;
    }

    /// Pays for a step that is about to be taken and cannot pause. Its whole periods are skipped,
    /// so that nobody waits for them. The estimate should err on the high side: what it lacks
    /// holds up all peers, and what it has in excess only this worker.
    void pay_ahead(Ticks ticks) {
        if (!on_absence_ || ticks < 2 * period_) return charge(ticks);
        on_absence_(skip(ticks - ticks % period_) / period_);
        charge(ticks % period_);
    }

    /// Ends the periods that are over. Every loop that can run long asks this.
    bool keep_going() {
        while (period_over() && !stopped_) {
            stopped_ = alarm_ == limit_ || !handler_();
            if (!stopped_) alarm_ = std::min(period_end_ += period_, limit_);
        }
        return !stopped_;
    }

private:
    Ticks now_ = 0;
    Ticks period_ = 0;
    Ticks period_end_ = 0;
    Ticks limit_ = 0;
    Ticks alarm_ = UINT64_MAX;
    PeriodHandler handler_;
    AbsenceHandler on_absence_;
    bool stopped_ = false;
};

/// Adds the ticks that pass during its life to a counter.
class TickMeter {
public:
    TickMeter(const TickClock& clock, std::uint64_t& counter)
        : clock_(clock), counter_(counter), start_(clock.now()) {}
    TickMeter(const TickMeter&) = delete;
    TickMeter& operator=(const TickMeter&) = delete;
    ~TickMeter() { counter_ += clock_.now() - start_; }

private:
    const TickClock& clock_;
    std::uint64_t& counter_;
    Ticks start_;
};

}  // namespace tutti
