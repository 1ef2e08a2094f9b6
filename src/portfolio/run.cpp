#include "portfolio/run.hpp"

#include <algorithm>
#include <utility>

namespace tutti {
namespace {

/// A garbage collection or a reload must fit well within the margin, and within the ring of a
/// free-running run. Both take time in proportion to the formula.
std::uint64_t stretch_for(std::size_t clauses) {
    return std::clamp<std::uint64_t>(clauses / 100'000, 1, 64);
}

/// An epoch keeps its ticks as the periods grow, but has enough of them to even out the workers.
std::uint64_t periods_in(Count epoch, std::uint64_t stretch) {
    return std::max(epoch / stretch, std::min<Count>(epoch, 16));
}

}  // namespace

Run::Run(Setting setting, Cast cast, std::size_t clauses, Count epoch)
    : setting_(std::move(setting)),
      workers_(cast.workers),
      lanes_(cast.workers + (cast.simplifier ? 1 : 0)),
      has_peers_(workers_ > 1 || epoch > 0),
      hold_cubes_(cast.hold_cubes),
      period_(options().period * stretch_for(clauses)),
      generations_(workers_),
      exchange_(has_peers_ ? open_exchange(cast.services) : nullptr),
      tasks_(exchange_),
      turns_(in_step() && workers_ > cores() ? cores() : 0) {
    if (proof() != nullptr)
        proof()->begin_run(in_step() ? ProofStream::Order::period : ProofStream::Order::arrival,
                           lanes_, pacing().transit(schedule()));
    if (epoch == 0) return;
    exchange_->gateway.emplace(lanes_, periods_in(epoch, stretch_for(clauses)), in_step());
    if (proof() != nullptr) proof()->admit_gateway();
}

ImportSchedule Run::schedule() const {
    return has_peers_ ? pacing().imports().among(workers_) : ImportSchedule::free_running();
}

Exchange* Run::open_exchange(std::uint32_t services) const {
    std::unique_ptr<Exchange>& kept = setting_.exchange;
    const Exchange::Budgets budgets{share_budget(), options().import_budget};
    if (CallPolicy::of(options()).workers_are_spent || !kept ||
        !kept->reopen(workers_, services, budgets))
        kept = std::make_unique<Exchange>(workers_, services, schedule(), budgets,
                                          pacing().recording());
    return kept.get();
}

std::uint64_t Run::history() const {
    if (!pacing().rewinds() || !has_peers_) return 0;
    return schedule().longest_transit() + (gateway() != nullptr ? 2 * gateway()->periods() : 0);
}

void Run::skip_to(std::uint32_t peer, std::uint64_t period) const {
    if (!in_step()) return;
    if (proof() != nullptr && peer < lanes_) proof()->skip_to(peer, period);
    exchange_->buffers[peer].skip_to(period);
    if (Gateway* const its_gateway = exchange_->gateway_of(peer))
        its_gateway->skip_to(peer, period);
}

std::unique_lock<std::mutex> Run::take_turn(std::uint32_t worker) {
    if (turns_.empty()) return {};
    return std::unique_lock(turns_[worker % turns_.size()]);
}

void Run::claim(Finish finish) {
    const std::uint64_t mine = finish.period * max_workers + finish.worker;
    std::uint64_t best = winner_.load(std::memory_order_relaxed);
    while ((best == unclaimed || pacing().displaces(finish, finish_of(best))) &&
           !winner_.compare_exchange_weak(best, mine, std::memory_order_relaxed)) {}
}

std::optional<Finish> Run::winner() const {
    const std::uint64_t best = winner_.load(std::memory_order_relaxed);
    return best == unclaimed ? std::nullopt : std::optional(finish_of(best));
}

bool Run::over_before(std::uint32_t peer, std::uint64_t period, bool deserted) const {
    return pacing().settle_stop(peer, deserted || surely_over_before(period), aborted());
}

bool Run::surely_over_before(std::uint64_t period) const {
    if (aborted()) return true;
    const std::optional<Finish> first = winner();
    return first && pacing().ends_before(period, *first);
}

void Run::leave(std::uint32_t peer) {
    if (peer < workers_) generations_.leave(peer);
    if (exchange_ != nullptr) exchange_->close(peer);
    if (peer < workers_) tasks_.wake();
}

void Run::abandon(std::exception_ptr error) {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::move(error);
    abandoned_.store(true, std::memory_order_relaxed);
}

bool Run::gives_way(std::uint32_t worker) {
    const std::scoped_lock lock(mutex_);
    const std::uint32_t others = workers_ - retired_ - 1;
    return others > 0 && worker >= std::min(others, 2U) && !std::exchange(giving_way_, true);
}

void Run::retire() {
    std::unique_lock lock(mutex_);
    giving_way_ = false;
    if (++retired_ < workers_) return;
    lock.unlock();
    abandon(std::make_exception_ptr(std::bad_alloc()));
}

void Run::publish(std::shared_ptr<const Generation> generation) {
    setting_.machine.spread(generation->shorts);
    generations_.publish(std::move(generation));
}

void Run::rethrow() const {
    const std::scoped_lock lock(mutex_);
    if (error_) std::rethrow_exception(error_);
}

}  // namespace tutti
