#pragma once

#include <utility>
#include <vector>

#include "base/hash.hpp"

namespace tutti {

/// Remembers the hashes of recent clauses, each until another takes its slot. Forgetting is wanted:
/// a clause that was dropped long ago may be worth having again.
class DuplicateFilter {
public:
    /// Returns whether the clause is new, and remembers it.
    bool admits(Lits clause) {
        const std::uint64_t hash = hash_of(clause);
        return std::exchange(hashes_[hash % slots], hash) != hash;
    }

private:
    static constexpr std::size_t slots = 1 << 14;

    std::vector<std::uint64_t> hashes_ = std::vector<std::uint64_t>(slots);
};

}  // namespace tutti
