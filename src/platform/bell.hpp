#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>

namespace tutti {

using Predicate = std::function<bool()>;

/// Where threads sleep until a condition holds. Whoever may have made it true rings, which costs
/// one load while nobody sleeps.
class Bell {
public:
    void ring() {
        if (sleepers_.load() == 0) return;
        { const std::scoped_lock lock(mutex_); }
        rung_.notify_all();
    }

    /// What the condition reads must be sequentially consistent or under a lock. Then either the
    /// ringer sees the sleeper, or the sleeper sees the change.
    void sleep_until(const Predicate& condition) {
        std::unique_lock lock(mutex_);
        ++sleepers_;
        rung_.wait(lock, condition);
        --sleepers_;
    }

private:
    std::atomic<std::uint32_t> sleepers_{0};
    std::mutex mutex_;  // guards nothing but falling asleep
    std::condition_variable rung_;
};

}  // namespace tutti
