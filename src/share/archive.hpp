#pragma once

#include <algorithm>
#include <deque>
#include <mutex>
#include <vector>

#include "share/batch.hpp"

namespace tutti {

/// One worker's batches in a replay. A reader may then lag further behind than it did in the
/// recorded run, so a batch is kept until every reader has passed it, and the ring is not used.
class Archive {
public:
    Archive(std::uint32_t workers, std::uint32_t producer) : wanted_from_(workers, 0) {
        dismiss(producer);
    }

    void add(const Batch& batch) {
        const std::scoped_lock lock(mutex_);
        batches_.push_back(batch);
        const std::uint64_t wanted = *std::min_element(wanted_from_.begin(), wanted_from_.end());
        for (; first_ < wanted && !batches_.empty(); ++first_) batches_.pop_front();
    }

    /// The batch must have been added, and be later than any that this reader has had.
    void read(std::uint32_t reader, std::uint64_t number, Batch& batch) {
        const std::scoped_lock lock(mutex_);
        batch = batches_[number - first_];
        wanted_from_[reader] = number + 1;
    }

    void dismiss(std::uint32_t reader) {
        const std::scoped_lock lock(mutex_);
        wanted_from_[reader] = UINT64_MAX;
    }

private:
    std::mutex mutex_;
    std::deque<Batch> batches_;
    std::uint64_t first_ = 0;
    std::vector<std::uint64_t> wanted_from_;
};

}  // namespace tutti
