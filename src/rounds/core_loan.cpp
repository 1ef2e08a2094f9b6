#include "rounds/core_loan.hpp"

#include <utility>

namespace tutti {

CoreLoan::Outcome CoreLoan::lend(std::uint32_t lender) {
    std::unique_lock lock(mutex_);
    if (!outcome_) {
        lenders_.push_back(lender);
        excuse_(lender, horizon_);
        if (lenders_.size() < threads_) {
            const std::shared_ptr<TaskArena> arena = arena_;
            lock.unlock();
            arena->serve();
            lock.lock();
        }
    }
    while (!outcome_) ended_.wait(lock);
    return *outcome_;
}

void CoreLoan::extend_to(std::uint64_t period) {
    const std::scoped_lock lock(mutex_);
    if (period <= horizon_) return;
    horizon_ = period;
    for (const std::uint32_t lender : lenders_) excuse_(lender, period);
}

void CoreLoan::end(Outcome outcome) {
    const std::scoped_lock lock(mutex_);
    if (outcome_) return;
    outcome_ = outcome;
    std::exchange(arena_, nullptr)->dismiss();
    ended_.notify_all();
}

}  // namespace tutti
