#include "portfolio/service_link.hpp"

#include <utility>

namespace tutti {

ServiceLink::ServiceLink(Run& run, std::uint32_t index, Port::Diet diet, Counters& own,
                         ProofLog& proof, const Counters& posted, StatusBoard& board, Runner runner)
    : Link(run, index, diet, own, proof, runner.callbacks),
      posted_(posted),
      board_(board),
      runner_(runner) {}

TaskPool ServiceLink::pool_for(std::uint32_t cores) {
    const std::uint32_t slots = std::min(cores, run_.workers());
    return {slots,
            [this, slots](std::size_t count, const Task& task) { run_loop(count, slots, task); }};
}

void ServiceLink::run_loop(std::size_t count, std::uint32_t slots, const Task& task) {
    const auto run_all = [&](const Task& each) {
        if (runner_.entry != nullptr) runner_.entry->source.for_each(count, slots, each);
        else runner_.arena->for_each(count, each);
    };
    if (!timed_) return run_all(task);
    end_step(time());
    std::vector<double> seconds(count);
    untimed([&] {
        run_all([&](std::size_t index, std::uint32_t slot) {
            const double before = thread_cpu_seconds();
            task(index, slot);
            seconds[index] = thread_cpu_seconds() - before;
        });
    });
    const std::uint64_t promised = run_.in_step() ? run_.exchange()->buffers[index_].horizon() : 0;
    steps_.push_back({std::max(time(), promised), slots, std::move(seconds)});
}

void ServiceLink::promise(std::uint64_t time) const {
    Link::promise(time);
    if (runner_.entry != nullptr) runner_.entry->time.store(time, std::memory_order_relaxed);
}

void ServiceLink::call_out(const std::function<void()>& call) {
    if (runner_.entry != nullptr) runner_.entry->source.call_outside(call);
    else call();
}

void ServiceLink::wait(Bell& bell, const Predicate& done) {
    if (runner_.entry == nullptr) bell.sleep_until(done);
    else untimed([&] { runner_.entry->source.pause_until(done); });
}

void ServiceLink::between_periods() {
    end_step(time());
    if (runner_.entry == nullptr) return;
    runner_.entry->time.store(time(), std::memory_order_relaxed);
    untimed([&] { runner_.entry->source.pause_until([] { return true; }); });
}

/// Only the simplifier needs a generation, and it deletes that one's clauses itself.
std::uint32_t ServiceLink::post_status() {
    board_.post(posted_, period());
    return UINT32_MAX;
}

/// The action may return on another thread.
void ServiceLink::untimed(const std::function<void()>& action) {
    if (timed_) step_seconds_ += thread_cpu_seconds() - resumed_at_;
    const auto resume = [this] { resumed_at_ = timed_ ? thread_cpu_seconds() : 0; };
    try {
        action();
    } catch (...) {
        resume();
        throw;
    }
    resume();
}

void ServiceLink::end_step(std::uint64_t reached) {
    if (!timed_) return;
    untimed([] {});
    steps_.push_back({reached, 1, {std::exchange(step_seconds_, 0)}});
}

std::vector<ServiceReport::Step> ServiceLink::take_steps() {
    end_step(time() + 1);
    return std::move(steps_);
}

}  // namespace tutti
