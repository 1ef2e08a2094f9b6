#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

namespace tutti {

/// Carries what is too large for a batch from one peer to another. An item counts as part of a
/// batch, so it arrives when that does, whatever the timing.
template <typename Item>
class Mailbox {
public:
    void put(std::uint64_t batch, Item item) {
        const std::scoped_lock lock(mutex_);
        items_.emplace_back(batch, std::move(item));
    }

    /// Takes the items of the batches before this one, the oldest first.
    std::vector<Item> take(std::uint64_t batch) {
        const std::scoped_lock lock(mutex_);
        std::vector<Item> arrived;
        auto item = items_.begin();
        for (; item != items_.end() && item->first < batch; ++item)
            arrived.push_back(std::move(item->second));
        items_.erase(items_.begin(), item);
        return arrived;
    }

    [[nodiscard]] std::size_t size() {
        const std::scoped_lock lock(mutex_);
        return items_.size();
    }

private:
    std::mutex mutex_;
    std::vector<std::pair<std::uint64_t, Item>> items_;
};

}  // namespace tutti
