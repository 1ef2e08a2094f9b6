#include "portfolio/task_board.hpp"

#include <algorithm>

namespace tutti {

bool TaskBoard::lags(std::uint64_t time) const {
    return std::ranges::any_of(entries_, [time](const Entry& entry) {
        return entry.time.load(std::memory_order_relaxed) < time;
    });
}

bool TaskBoard::has_task() const {
    return std::ranges::any_of(entries_, [](const Entry& each) { return each.source.has_task(); });
}

bool TaskBoard::run_task(std::uint64_t time) {
    for (Entry& entry : entries_) {
        if (entry.time.load(std::memory_order_relaxed) >= time || !entry.source.run_task())
            continue;
        wake();
        return true;
    }
    return false;
}

void TaskBoard::sleep(Bell& bell, const Predicate& done) {
    ++sleepers_;
    bell.sleep_until([&] { return done() || has_task(); });
    --sleepers_;
}

void TaskBoard::wake() {
    if (sleepers_.load() > 0 && has_task()) exchange_->ring();
}

/// Services wait for each other's batches, which never stalls them all, or for other machines.
void TaskBoard::finish() {
    const auto ended = [](const Entry& entry) { return entry.source.ended(); };
    while (!std::ranges::all_of(entries_, ended))
        if (!run_task()) sleep(exchange_->gateway.value().bell(), [] { return false; });
}

std::uint64_t TaskBoard::common_time(std::uint64_t time) {
    const std::uint64_t fastest = fastest_.load(std::memory_order_relaxed);
    if (time > fastest) fastest_.store(time, std::memory_order_relaxed);
    return std::max(time, fastest);
}

}  // namespace tutti
