#include "simplify/round/clock.hpp"

#include <numeric>
#include <optional>
#include <vector>

#include "base/makespan.hpp"
#include "base/stop_signal.hpp"

namespace tutti {
namespace {

/// Ends the tasks of a round that is sure to stop.
struct Dropped {
    Ticks elapsed;
};

}  // namespace

void RoundClock::ring() {
    alarm_ = UINT64_MAX;
    if (listener_ == nullptr) return;
    listener_->checkpoint(elapsed_);
    alarm_ = listener_->alarm_after(elapsed_);
}

void RoundClock::run(TaskPool& pool, std::size_t count,
                     const std::function<Ticks(std::size_t, std::uint32_t)>& task) {
    std::vector<Ticks> ticks(count);
    finished_work_.store(0, std::memory_order_relaxed);
    next_report_.store(alarm_, std::memory_order_relaxed);
    std::optional<Ticks> dropped_at;
    try {
        pool.run(count, [&](std::size_t index, std::uint32_t slot) {
            ticks[index] = task(index, slot);
            report(ticks[index]);
            finished_work_.fetch_add(ticks[index], std::memory_order_relaxed);
        });
    } catch (const Dropped& dropped) {
        dropped_at = dropped.elapsed;
    }
    if (dropped_at) {
        listener_->checkpoint(*dropped_at);
        throw Stopped();
    }
    const Ticks work = std::accumulate(ticks.begin(), ticks.end(), Ticks{0});
    if (count == 1) serial_work_ += work;
    advance(work, makespan(ticks, cores_));
}

/// No schedule is shorter than its longest task, or than an even share of all.
void RoundClock::report(Ticks task_ticks) {
    const Ticks finished = finished_work_.load(std::memory_order_relaxed);
    const Ticks elapsed = elapsed_ + std::max(task_ticks, (finished + task_ticks) / cores_);
    if (listener_ == nullptr || elapsed < next_report_.load(std::memory_order_relaxed)) return;
    if (!listener_->on_progress(elapsed)) throw Dropped{elapsed};
    next_report_.store(listener_->alarm_after(elapsed), std::memory_order_relaxed);
}

}  // namespace tutti
