#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "proof/proof_log.hpp"

namespace tutti {

/// The shared clauses that are still in the proof. One goes when no worker's census has it, and
/// every census was taken after the last moment at which a worker could have imported it. So an
/// import or a release costs this table nothing, however many workers there are.
///
/// Time is in the epochs of the `ProofWriter`.
class SharedClauses {
public:
    static constexpr std::uint64_t for_good = UINT64_MAX;

    explicit SharedClauses(std::uint32_t workers) : censuses_(workers) {}

    /// Takes the clauses that a chunk hands over, which peers may import up to `last_epoch`.
    void add(const ProofChunk& chunk, std::uint64_t last_epoch);

    void set_census(std::uint32_t worker, std::vector<ClauseKey> keys);
    /// Says that a worker's census has all that it took before this epoch.
    void vouch(std::uint32_t worker, std::uint64_t epoch) { censuses_[worker].as_of = epoch; }

    /// Returns the deletions of the clauses that nobody needs. It looks only if every census is
    /// newer than the last look.
    std::string collect(std::uint64_t epoch);
    /// Returns the deletions of all.
    std::string collect_all() {
        entries_.clear();
        return std::exchange(deletions_, {});
    }

private:
    struct Entry {
        ClauseKey key;
        std::uint32_t deletion_size;
        std::uint64_t last_epoch;
    };
    struct Census {
        std::vector<ClauseKey> keys;
        std::uint64_t as_of = for_good;
    };

    std::vector<Entry> entries_;
    std::string deletions_;  // of the entries, in their order
    std::vector<Census> censuses_;
    std::uint64_t last_look_ = 0;
};

}  // namespace tutti
