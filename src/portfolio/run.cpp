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

Run::Run(Setting setting, std::uint32_t workers, std::size_t clauses, Count epoch)
    : setting_(std::move(setting)),
      workers_(workers),
      has_peers_(workers > 1 || epoch > 0),
      period_(options().period * stretch_for(clauses)),
      generations_(workers),
      turns_(in_step() && workers > cores() ? cores() : 0) {
    const ImportSchedule schedule =
        has_peers_ ? pacing().imports() : ImportSchedule::free_running();
    if (has_peers_) {
        std::unique_ptr<Exchange>& kept = setting_.exchange;
        const Exchange::Budgets budgets{share_budget(), options().import_budget};
        if (CallPolicy::of(options()).workers_are_spent || !kept || !kept->reopen(workers, budgets))
            kept = std::make_unique<Exchange>(workers, schedule, budgets, pacing().recording());
        exchange_ = kept.get();
    }
    if (proof() != nullptr)
        proof()->begin_run(in_step() ? ProofStream::Order::period : ProofStream::Order::arrival,
                           workers, pacing().transit(schedule));
    if (epoch == 0) return;
    exchange_->gateway.emplace(workers, periods_in(epoch, stretch_for(clauses)), in_step());
    if (proof() != nullptr) proof()->admit_gateway();
}

std::uint64_t Run::longest_lead() const {
    return options().margin + 4 + (gateway() != nullptr ? 2 * gateway()->periods() : 0);
}

void Run::skip_to(std::uint32_t worker, std::uint64_t period) const {
    if (!in_step()) return;
    if (proof() != nullptr) proof()->skip_to(worker, period);
    exchange_->buffers[worker].skip_to(period);
    if (gateway() != nullptr) gateway()->skip_to(worker, period);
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

bool Run::over_before(std::uint32_t worker, std::uint64_t period) const {
    return pacing().settle_stop(worker, surely_over_before(period), aborted());
}

bool Run::surely_over_before(std::uint64_t period) const {
    if (aborted()) return true;
    const std::optional<Finish> first = winner();
    return first && pacing().ends_before(period, *first);
}

void Run::leave(std::uint32_t worker) {
    generations_.leave(worker);
    if (exchange_ != nullptr) exchange_->close(worker);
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
    setting_.machine.spread(generation->binaries);
    generations_.publish(std::move(generation));
}

std::uint32_t Run::open_loan(std::uint32_t size) {
    const std::scoped_lock lock(mutex_);
    loans_.emplace_back(size, cores(), [this](std::uint32_t lender, std::uint64_t period) {
        skip_to(lender, period);
    });
    return static_cast<std::uint32_t>(loans_.size());
}

CoreLoan& Run::loan(std::uint32_t number) {
    const std::scoped_lock lock(mutex_);
    return loans_[number - 1];
}

void Run::rethrow() const {
    const std::scoped_lock lock(mutex_);
    if (error_) std::rethrow_exception(error_);
}

}  // namespace tutti
