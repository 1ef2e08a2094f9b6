#pragma once

#include <cstdint>
#include <mutex>
#include <optional>

#include "platform/resources.hpp"

namespace tutti {

/// A fact about the machine that takes longer to find out than a small formula takes to solve. It
/// is kept for a second, so a change is still noticed.
template <typename Fact>
class Recent {
public:
    /// `key` stands for whatever else the fact depends on. Any thread may ask.
    template <typename Find>
    Fact get(const Find& find, std::uint64_t key = 0) {
        // Nobody waits for the lock, since the child of a `fork` may have it without its holder.
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (!lock) return find();
        if (!fact_ || key != key_ || wall_seconds() > found_at_ + 1) {
            fact_ = find();
            key_ = key;
            found_at_ = wall_seconds();
        }
        return *fact_;
    }

private:
    std::mutex mutex_;
    std::optional<Fact> fact_;
    std::uint64_t key_ = 0;
    double found_at_ = 0;
};

}  // namespace tutti
