#include "portfolio/race.hpp"

#include <algorithm>

namespace tutti {

Race::Race(std::uint32_t workers, std::uint32_t cores, const Options& options,
           std::shared_ptr<const Generation> start, ProofStream* proof, const StopSignal& stop,
           Recording* recording)
    : workers_(workers),
      options_(options),
      proof_(proof),
      stop_(stop),
      recording_(recording),
      seats_(options.deterministic && workers > cores ? cores : 0),
      generation_of_(workers, 0) {
    if (workers > 1)
        exchange_ = std::make_unique<Exchange>(workers,
                                               options.deterministic
                                                   ? ImportSchedule::deterministic(options.margin)
                                                   : ImportSchedule::free_running(),
                                               options.share_budget, recording);
    if (proof_ != nullptr)
        proof_->begin_run(workers > 1 && options.deterministic ? ProofStream::Order::period
                                                               : ProofStream::Order::arrival);
    if (start) publish(std::move(start));
}

std::unique_lock<std::mutex> Race::take_seat(std::uint32_t worker) {
    if (seats_.empty()) return {};
    return std::unique_lock(seats_[worker % seats_.size()]);
}

void Race::claim(Finish finish) {
    const std::uint64_t mine = finish.period * max_workers + finish.worker;
    std::uint64_t best = winner_.load(std::memory_order_relaxed);
    while ((options_.deterministic ? mine < best : best == unclaimed) &&
           !winner_.compare_exchange_weak(best, mine, std::memory_order_relaxed)) {}
}

std::optional<Race::Finish> Race::winner() const {
    const std::uint64_t best = winner_.load(std::memory_order_relaxed);
    if (best == unclaimed) return {};
    return Finish{best / max_workers, static_cast<std::uint32_t>(best % max_workers)};
}

bool Race::over_after(std::uint32_t worker, std::uint64_t period) const {
    const bool over = aborted() || decided_by(period);
    if (recording_ == nullptr || (recording_->replaying() && aborted())) return over;
    return recording_->settle(Recording::track_of(worker), over ? 1 : 0) != 0;
}

bool Race::decided_by(std::uint64_t period) const {
    const std::optional<Finish> first = winner();
    if (!first || !options_.deterministic) return first.has_value();
    // If another call may follow, each worker must stop in a state that timing did not choose:
    // it goes on until the winner's last batch reaches it.
    return options_.one_shot && period >= first->period;
}

void Race::abandon(std::exception_ptr error) {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::move(error);
    abandoned_.store(true, std::memory_order_relaxed);
}

void Race::rethrow() const {
    if (error_) std::rethrow_exception(error_);
}

void Race::publish(std::shared_ptr<const Generation> generation) {
    const std::scoped_lock lock(mutex_);
    const std::uint32_t number = generation->number;
    generations_[number] = std::move(generation);
}

std::shared_ptr<const Generation> Race::move_to(std::uint32_t worker, std::uint32_t generation) {
    const std::scoped_lock lock(mutex_);
    generation_of_[worker] = generation;
    const std::uint32_t oldest = *std::min_element(generation_of_.begin(), generation_of_.end());
    generations_.erase(generations_.begin(), generations_.lower_bound(oldest));
    return generations_.at(generation);
}

}  // namespace tutti
