#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "platform/bell.hpp"
#include "share/batch.hpp"

namespace tutti {

/// Stands for all the workers on other machines, as one more peer of the workers here.
///
/// Clauses cross it in **epochs** of many periods. Each worker posts its batches. The one thread
/// that talks to the other machines cuts an epoch's posts off, and later delivers what the whole
/// cluster has made of them. In a deterministic run epoch e is a fixed range of periods, and its
/// delivery is imported at the end of epoch e + 1. In a free-running run nobody waits for it.
class Gateway {
public:
    /// What a worker hands in at the end of a period, after its part of the proof.
    struct Post {
        std::uint64_t period = 0;
        Lemmas lemmas;
        std::uint32_t newest_generation = 0;  ///< that it has heard of
        std::uint32_t generation = 0;         ///< that it is in
        std::uint64_t taken = 0;              ///< how many deliveries it has imported
        bool last = false;
        Letters letters{};
    };

    /// The sum of an epoch's posts. The last three are of the workers that go on.
    struct Harvest {
        Lemmas lemmas;
        Letters letters;
        std::uint32_t newest_generation = 0;
        std::uint32_t oldest_generation = UINT32_MAX;
        std::uint64_t taken_by_all = UINT64_MAX;
        bool searching = false;
    };

    /// An epoch has so many `periods`.
    Gateway(std::uint32_t workers, std::uint64_t periods, bool deterministic)
        : periods_(periods), deterministic_(deterministic), lanes_(workers) {}

    [[nodiscard]] std::size_t lanes() const { return lanes_.size(); }
    [[nodiscard]] std::uint64_t periods() const { return periods_; }
    [[nodiscard]] std::uint64_t last_period_of(std::uint64_t epoch) const {
        return (epoch + 1) * periods_ - 1;
    }

    // For the workers.
    void post(std::uint32_t worker, Post post);
    /// Says that a worker will post nothing for the periods before this one.
    void skip_to(std::uint32_t worker, std::uint64_t period);
    /// Says that a worker has ended, however it did.
    void close(std::uint32_t worker);

    /// How many deliveries a worker must have imported by the end of a period.
    [[nodiscard]] std::uint64_t due(std::uint64_t period) const;
    /// Whether those have come, or never will.
    [[nodiscard]] bool ready(std::uint64_t period) const;
    /// Rings when that may have changed.
    Bell& bell() { return bell_; }
    /// Its lemmas are sorted, the best first. It must have come, and not be posted as taken.
    [[nodiscard]] std::shared_ptr<const Batch> delivery(std::uint64_t epoch);
    [[nodiscard]] bool is_shut() const { return shut_.load(); }

    // For the thread that talks to the other machines.
    /// Sleeps until the next epoch is over here.
    Harvest cut();
    void deliver(Batch batch);
    /// Tells the workers that the run is over.
    void shut();
    /// Sleeps until all of them have ended.
    void await_closing();

private:
    struct Lane {
        std::deque<Post> posts;
        Post latest;                ///< of those that were cut off, without its lemmas
        std::uint64_t horizon = 0;  ///< nothing will come for an earlier period
        bool closed = false;
    };

    void advance(Lane& lane, std::uint64_t horizon, std::unique_lock<std::mutex>& lock);
    [[nodiscard]] bool epoch_is_over() const;
    [[nodiscard]] bool all_closed() const;

    const std::uint64_t periods_;
    const bool deterministic_;

    // These let a worker poll without the lock. They publish nothing.
    std::atomic<std::uint64_t> delivered_{0};
    std::atomic<bool> shut_{false};
    Bell bell_;

    std::mutex mutex_;  // guards the rest
    std::condition_variable posted_;
    std::vector<Lane> lanes_;
    std::uint64_t epoch_ = 0;                              // the next to be cut
    std::deque<std::shared_ptr<const Batch>> deliveries_;  // the latest, which somebody still needs
};

}  // namespace tutti
