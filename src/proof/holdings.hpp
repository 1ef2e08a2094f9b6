#pragma once

#include <algorithm>
#include <cassert>
#include <iterator>
#include <vector>

#include "base/hash.hpp"
#include "base/radix_sort.hpp"

namespace tutti {

/// Stands for a shared clause. Two with one key are kept while either is held, which is safe.
using ClauseKey = std::uint32_t;

inline ClauseKey key_of(Lits permanent) { return static_cast<ClauseKey>(hash_of(permanent) >> 32); }

/// The shared clauses that one worker holds. Most are dropped soon after they came, so changes are
/// only listed, and cancel each other at the next **census**.
class Holdings {
public:
    void take(ClauseKey key) { taken_.push_back(key); }
    void drop(ClauseKey key) { dropped_.push_back(key); }

    /// Whether the last census lacks any.
    [[nodiscard]] bool has_grown() const { return !taken_.empty(); }
    /// As of the last census.
    [[nodiscard]] std::size_t size() const { return held_.size(); }

    /// All that it holds, ascending.
    const std::vector<ClauseKey>& census() {
        const auto itself = [](ClauseKey key) { return key; };
        radix_sort(taken_, scratch_, itself);
        radix_sort(dropped_, scratch_, itself);
        scratch_.clear();
        std::ranges::merge(held_, taken_, std::back_inserter(scratch_));
        held_.clear();
        std::ranges::set_difference(scratch_, dropped_, std::back_inserter(held_));
        assert(held_.size() + dropped_.size() == scratch_.size());
        taken_.clear();
        dropped_.clear();
        return held_;
    }

private:
    std::vector<ClauseKey> held_;
    std::vector<ClauseKey> taken_;
    std::vector<ClauseKey> dropped_;
    std::vector<ClauseKey> scratch_;
};

}  // namespace tutti
