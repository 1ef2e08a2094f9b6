#include "portfolio/workers.hpp"

#include <algorithm>

namespace tutti {

Workers::Workers(const Configuration& configuration, Machine& machine, Remote::Place place,
                 const DratFormat* format, const Callbacks& callbacks, std::uint64_t leg)
    : machine_(machine),
      callbacks_(callbacks),
      first_number_(place.first_worker),
      leg_stream_(leg << 44),
      size_(machine.workers()) {
    for (std::uint32_t number = 0; number < place.all_workers; ++number) {
        const Options own = configuration.for_worker(number, place.all_workers);
        paths_ = std::max(paths_, own.path);
        if (const std::uint32_t index = number - place.first_worker; index < machine.workers())
            drivers_.emplace_back(index, leg_stream_ + number, own, format,
                                  index == 0 ? &callbacks : nullptr);
    }
}

void Workers::begin_call(Count conflicts, Ticks ticks) {
    for (WorkerDriver& driver : drivers_) driver.begin_call(conflicts, ticks);
}

std::optional<std::uint32_t> Workers::conduct(Run& run, bool may_pin, const Body& body) {
    for (std::uint32_t index = 0; index < run.workers(); ++index)
        drivers_[index].board().begin_run(run.history());
    // Worker 0 runs on the calling thread, unless it is to be pinned: that thread never is.
    const std::uint32_t first = may_pin && machine_.pins() && !callbacks_.any() ? 0 : 1;
    if (run.workers() == first) {
        body(0);
        run.tasks().finish();
        return std::nullopt;
    }
    const std::span<StandingThread> threads = machine_.threads();
    const auto job = [&](std::uint32_t worker) {
        drivers_[worker].board().note_cpu(machine_.pin(worker));
        body(worker);
    };
    std::uint32_t started = first;
    while (started < run.workers() && threads[started].start([&job, started] { job(started); }))
        ++started;
    const bool complete = started == run.workers();
    if (!complete) run.abandon(std::make_exception_ptr(Stopped()));
    for (std::uint32_t index = started; index < run.workers(); ++index) run.leave(index);
    if (first > 0) body(0);
    for (StandingThread& thread : threads) thread.wait();
    run.tasks().finish();
    return complete ? std::nullopt : std::optional(started);
}

std::optional<std::uint32_t> Workers::conclude(const Run& run) {
    std::size_t periods = 0;
    for (WorkerDriver& driver : drivers_)
        periods = std::max(periods, driver.board().period_seconds().size());
    for (WorkerDriver& driver : drivers_) driver.board().continue_at(periods);

    const std::optional<Finish> finish = run.winner();
    if (!finish) return std::nullopt;
    if (run.pacing().rewinds())
        for (std::uint32_t index = 0; index < run.workers(); ++index)
            drivers_[index].board().rewind_to(finish->period);
    return finish->worker;
}

}  // namespace tutti
