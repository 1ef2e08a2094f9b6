#include "platform/task_source.hpp"

#include <numeric>
#include <utility>

namespace tutti {
namespace {

template <typename Call>
std::exception_ptr error_of(const Call& call) {
    try {
        call();
        return nullptr;
    } catch (...) {
        return std::current_exception();
    }
}

}  // namespace

bool TaskSource::can_go_on() const {
    if (state_ == State::looping) return next_ < count_ && !free_slots_.empty();
    return state_ == State::paused && (ready_ == nullptr || (*ready_)());
}

bool TaskSource::has_task() const {
    const std::scoped_lock lock(mutex_);
    return can_go_on();
}

bool TaskSource::ended() const {
    const std::scoped_lock lock(mutex_);
    return state_ == State::ended;
}

bool TaskSource::run_task() {
    std::unique_lock lock(mutex_);
    if (!can_go_on()) return false;
    if (state_ == State::looping) run_loop_task(lock);
    else run_program(lock);
    return true;
}

void TaskSource::run_loop_task(std::unique_lock<std::mutex>& lock) {
    const std::size_t index = next_++;
    const std::uint32_t slot = free_slots_.back();
    free_slots_.pop_back();
    ++under_way_;
    lock.unlock();
    std::exception_ptr error = error_of([&] { (*task_)(index, slot); });
    lock.lock();
    free_slots_.push_back(slot);
    if (error && !error_) {
        error_ = std::move(error);
        next_ = count_;
    }
    if (--under_way_ == 0 && next_ == count_) state_ = State::paused;
}

void TaskSource::run_program(std::unique_lock<std::mutex>& lock) {
    state_ = State::running;
    ready_ = nullptr;
    lock.unlock();
    bool goes_on = fiber_.resume();
    for (; outside_ != nullptr; goes_on = fiber_.resume())
        error_ = error_of(*std::exchange(outside_, nullptr));
    lock.lock();
    if (!goes_on) state_ = State::ended;
    else state_ = next_ < count_ ? State::looping : State::paused;
}

void TaskSource::suspend() {
    fiber_.suspend();
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void TaskSource::pause_until(const Predicate& ready) {
    ready_ = &ready;
    suspend();
}

void TaskSource::for_each(std::size_t count, std::uint32_t slots, const Task& task) {
    free_slots_.resize(slots);
    std::iota(free_slots_.rbegin(), free_slots_.rend(), 0U);
    task_ = &task;
    next_ = 0;
    count_ = count;
    suspend();
}

void TaskSource::call_outside(const std::function<void()>& call) {
    outside_ = &call;
    suspend();
}

}  // namespace tutti
