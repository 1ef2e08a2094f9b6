#include "portfolio/worker_status.hpp"

#include <utility>

namespace tutti {

void StatusBoard::attach(StatusBoard& service) {
    const std::scoped_lock lock(mutex_);
    attached_.push_back(&service);
}

void StatusBoard::begin_call() {
    first_period_ = 0;
    const std::scoped_lock lock(mutex_);
    period_seconds_.clear();
    services_.clear();
}

void StatusBoard::begin_run(std::size_t history) {
    longest_history_ = history;
    history_.clear();
    const std::scoped_lock lock(mutex_);
    before_history_ = status_;
    for (StatusBoard* service : attached_) service->begin_run(history);
}

void StatusBoard::post(const Core& core, std::uint64_t period) {
    const std::scoped_lock lock(mutex_);
    status_.counters = core.counters;
    status_.counters.ticks = core.clock.now();
    status_.generation = core.generation ? core.generation->number : 0;
    status_.open_variables = core.trail.variables() - core.trail.root_size();
    status_.clause_bytes = core.clauses.bytes();
    remember(period);
}

void StatusBoard::post(const Counters& counters, std::uint64_t period) {
    const std::scoped_lock lock(mutex_);
    status_.counters = counters;
    remember(period);
}

void StatusBoard::remember(std::uint64_t period) {
    if (longest_history_ == 0) return;
    history_.push_back({period, status_});
    if (history_.size() <= longest_history_) return;
    before_history_ = history_.front().status;
    history_.pop_front();
}

void StatusBoard::rewind_to(std::uint64_t period) {
    if (longest_history_ == 0) return;
    while (!history_.empty() && history_.back().period > period) history_.pop_back();
    const WorkerStatus& then = history_.empty() ? before_history_ : history_.back().status;
    const std::scoped_lock lock(mutex_);
    status_.counters = then.counters;
    status_.generation = then.generation;
    status_.open_variables = then.open_variables;
    status_.clause_bytes = then.clause_bytes;
    for (StatusBoard* service : attached_) service->rewind_to(period);
}

/// The time of a step that cannot pause is spread over the periods that it has skipped.
void StatusBoard::time_period(std::uint64_t period, bool keep) {
    const double now = thread_cpu_seconds();
    const double seconds = now - std::exchange(cpu_seconds_seen_, now);
    const std::scoped_lock lock(mutex_);
    status_.busy_seconds += seconds;
    status_.wait_seconds += std::exchange(unposted_wait_, 0);
    if (!keep) return;
    period_seconds_.resize(std::max(period_seconds_.size(), first_period_), 0);
    const std::size_t end = first_period_ + period + 1;
    period_seconds_.resize(
        end, std::max(seconds, 1e-6) / static_cast<double>(end - period_seconds_.size()));
}

void StatusBoard::note_cpu(std::optional<std::uint32_t> cpu) {
    const std::scoped_lock lock(mutex_);
    status_.cpu = cpu;
}

void StatusBoard::note_tasks(double seconds) {
    cpu_seconds_seen_ += seconds;
    const std::scoped_lock lock(mutex_);
    status_.busy_seconds += seconds;
    status_.task_seconds += seconds;
}

void StatusBoard::note_steps(std::vector<ServiceReport::Step> steps) {
    const std::scoped_lock lock(mutex_);
    services_.push_back({first_period_, std::move(steps)});
}

WorkerStatus StatusBoard::status() const {
    const std::scoped_lock lock(mutex_);
    WorkerStatus sum = status_;
    for (const StatusBoard* service : attached_) {
        const std::scoped_lock its_lock(service->mutex_);
        for (const CounterRow& row : counter_table)
            sum.counters.*row.field += service->status_.counters.*row.field;
    }
    return sum;
}

std::vector<double> StatusBoard::period_seconds() const {
    const std::scoped_lock lock(mutex_);
    return period_seconds_;
}

std::vector<ServiceReport> StatusBoard::services() const {
    const std::scoped_lock lock(mutex_);
    return services_;
}

}  // namespace tutti
