#include "portfolio/worker_link.hpp"

#include <chrono>
#include <thread>

#include "platform/resources.hpp"

namespace tutti {

WorkerLink::WorkerLink(Run& run, std::uint32_t index, Core& core, StatusBoard& board,
                       const Callbacks* callbacks)
    : Link(run, index, Port::Diet::affordable, core.counters, core.proof, callbacks),
      core_(core),
      board_(board),
      turn_(run.take_turn(index)) {
    board.start_timing();
}

bool WorkerLink::offer(Lits lemma, Lbd lbd) {
    const bool for_user = callbacks_ != nullptr && lemma.size() <= callbacks_->longest_lemma;
    const bool for_peers = wants(lemma.size(), lbd);
    if (!for_user && !for_peers) return false;
    scratch_.clear();
    for (const Lit lit : lemma) scratch_.push_back(core_.generation->map.permanent(lit));
    if (for_user) callbacks_->on_lemma(scratch_);
    if (for_peers) put(scratch_, lbd);
    return for_peers && lemma.size() > 2;
}

/// In step, it then waits for the others like any worker that is ahead.
void WorkerLink::rest() {
    constexpr std::chrono::microseconds about_a_period{200};
    core_.ticks_away += core_.clock.until_period_end();
    core_.clock.charge(core_.clock.until_period_end());
    if (run_.in_step()) return;
    const TaskTimer timer(board_);
    if (run_.tasks().run_task(common_time_)) return;
    const double before = wall_seconds();
    std::this_thread::sleep_for(about_a_period);
    board_.note_wait(wall_seconds() - before);
}

void WorkerLink::wait(Bell& bell, const Predicate& done) {
    const TaskTimer timer(board_);
    while (!done()) {
        if (run_.tasks().run_task()) continue;
        const double before = wall_seconds();
        turn_ = {};
        run_.tasks().sleep(bell, done);
        turn_ = run_.take_turn(index_);
        board_.note_wait(wall_seconds() - before);
    }
}

/// A worker lets a service fall a little behind, so that neither loses its cache in every period.
void WorkerLink::between_periods() {
    constexpr std::uint64_t free_slack = 16;
    TaskBoard& tasks = run_.tasks();
    common_time_ = run_.in_step() ? time() : tasks.common_time(common_time_ + 1);
    const std::uint64_t slack = run_.in_step() ? run_.options().margin / 3 : free_slack;
    if (common_time_ <= slack || !tasks.lags(common_time_ - slack)) return;
    const TaskTimer timer(board_);
    while (tasks.run_task(common_time_)) {}
}

std::uint32_t WorkerLink::post_status() {
    board_.time_period(period(), core_.options.period_times);
    board_.post(core_, period());
    return core_.generation ? core_.generation->number : 0;
}

}  // namespace tutti
