#include "portfolio/linked_seat.hpp"

#include <utility>

namespace tutti {

void LinkedSeat::run(std::uint32_t cores, const std::function<void()>& job) {
    start_ = link_.time();
    limit_ = clock_.until_limit();
    charged_ = 0;
    desk_.pool = pool_for(cores);
    desk_.clock.restart(cores, this);
    job();
    charge(desk_.clock.elapsed());
    link_.proof().append_steps(desk_.proof);
}

void LinkedSeat::log(int level, std::string_view line) {
    link_.call_out([&] { link_.run().log(level, line); });
}

void LinkedSeat::publish(std::shared_ptr<const Generation> generation) {
    link_.proof().retire_generation(generation->number, desk_.proof);
    link_.note_generation(generation->number);
    link_.run().publish(std::move(generation));
}

Ticks LinkedSeat::alarm_after(Ticks elapsed) const {
    return std::min((elapsed / period_ + 1) * period_, limit_);
}

std::uint64_t LinkedSeat::last_period_within(Ticks elapsed) const {
    return start_ + std::max<Ticks>(std::min(elapsed, limit_) / period_, 1) - 1;
}

void LinkedSeat::charge(Ticks elapsed) {
    elapsed = std::min(elapsed, limit_);
    on_elapsed(clock_.skip(elapsed - std::exchange(charged_, elapsed)));
}

void LinkedSeat::checkpoint(Ticks elapsed) {
    link_.jump_to(last_period_within(elapsed));
    // If the tasks were dropped, timing chose `elapsed`. So nothing is charged before this.
    if (link_.check_over()) throw Stopped();
    charge(elapsed);
    if (elapsed >= limit_) throw Stopped();
    if (elapsed < period_) return;
    link_.proof().append_steps(desk_.proof);
    if (!link_.end_period()) throw Stopped();
}

bool LinkedSeat::on_progress(Ticks elapsed) {
    if (std::this_thread::get_id() == calling_thread_) link_.poll_user();
    const std::uint64_t period = last_period_within(elapsed);
    link_.promise(period);
    return elapsed < limit_ && !link_.run().surely_over_before(period);
}

}  // namespace tutti
