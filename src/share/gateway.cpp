#include "share/gateway.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace tutti {
namespace {

/// Every machine waits for each epoch. So a free-running one ends after this long even if the
/// workers here end no periods, as while they load.
constexpr std::chrono::milliseconds longest_free_epoch{100};

}  // namespace

void Gateway::post(std::uint32_t worker, Post post) {
    std::unique_lock lock(mutex_);
    Lane& lane = lanes_[worker];
    const std::uint64_t horizon = post.period + 1;
    lane.posts.push_back(std::move(post));
    advance(lane, horizon, lock);
}

void Gateway::skip_to(std::uint32_t worker, std::uint64_t period) {
    std::unique_lock lock(mutex_);
    advance(lanes_[worker], period, lock);
}

void Gateway::advance(Lane& lane, std::uint64_t horizon, std::unique_lock<std::mutex>& lock) {
    const std::uint64_t end = last_period_of(epoch_);
    const bool completes =
        deterministic_ ? lane.horizon <= end && horizon > end : lane.posts.size() == periods_;
    lane.horizon = std::max(lane.horizon, horizon);
    lock.unlock();
    if (completes) posted_.notify_one();
}

void Gateway::close(std::uint32_t worker) {
    {
        const std::scoped_lock lock(mutex_);
        lanes_[worker].closed = true;
    }
    posted_.notify_one();
}

std::uint64_t Gateway::due(std::uint64_t period) const {
    if (!deterministic_) return delivered_.load(std::memory_order_relaxed);
    return std::max<std::uint64_t>((period + 1) / periods_, 1) - 1;
}

bool Gateway::ready(std::uint64_t period) const {
    return !deterministic_ || due(period) <= delivered_.load() || is_shut();
}

std::shared_ptr<const Batch> Gateway::delivery(std::uint64_t epoch) {
    const std::scoped_lock lock(mutex_);
    return deliveries_[deliveries_.size() - (delivered_.load(std::memory_order_relaxed) - epoch)];
}

bool Gateway::all_closed() const { return std::ranges::all_of(lanes_, &Lane::closed); }

bool Gateway::epoch_is_over() const {
    if (deterministic_)
        return std::ranges::all_of(lanes_, [this](const Lane& lane) {
            return lane.closed || lane.horizon > last_period_of(epoch_);
        });
    return all_closed() || std::ranges::any_of(lanes_, [this](const Lane& lane) {
               return lane.posts.size() >= periods_;
           });
}

Gateway::Harvest Gateway::cut() {
    std::unique_lock lock(mutex_);
    const auto is_over = [this] { return epoch_is_over(); };
    if (deterministic_) posted_.wait(lock, is_over);
    else posted_.wait_for(lock, longest_free_epoch, is_over);
    const std::uint64_t end = deterministic_ ? last_period_of(epoch_) : UINT64_MAX;
    ++epoch_;

    Harvest harvest;
    std::vector<Lemmas> pieces;
    for (Lane& lane : lanes_) {
        for (; !lane.posts.empty() && lane.posts.front().period <= end; lane.posts.pop_front()) {
            pieces.push_back(std::move(lane.posts.front().lemmas));
            std::ranges::move(lane.posts.front().letters, std::back_inserter(harvest.letters));
            lane.latest = std::move(lane.posts.front());
        }
        harvest.newest_generation =
            std::max(harvest.newest_generation, lane.latest.newest_generation);
        // Only a worker that has failed closes without a last post.
        if (lane.latest.last || (lane.closed && lane.posts.empty())) continue;
        harvest.oldest_generation = std::min(harvest.oldest_generation, lane.latest.generation);
        harvest.taken_by_all = std::min(harvest.taken_by_all, lane.latest.taken);
        harvest.searching = true;
    }
    const std::uint64_t delivered = delivered_.load(std::memory_order_relaxed);
    while (deliveries_.size() > delivered - std::min(delivered, harvest.taken_by_all))
        deliveries_.pop_front();
    lock.unlock();

    for (const Lemmas& piece : pieces) harvest.lemmas.append(piece);
    return harvest;
}

void Gateway::deliver(Batch batch) {
    auto shared = std::make_shared<const Batch>(std::move(batch));
    {
        const std::scoped_lock lock(mutex_);
        deliveries_.push_back(std::move(shared));
        ++delivered_;
    }
    bell_.ring();
}

void Gateway::shut() {
    shut_ = true;
    bell_.ring();
}

void Gateway::await_closing() {
    std::unique_lock lock(mutex_);
    posted_.wait(lock, [this] { return all_closed(); });
}

}  // namespace tutti
