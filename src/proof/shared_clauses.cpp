#include "proof/shared_clauses.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace tutti {

void SharedClauses::add(const ProofChunk& chunk, std::uint64_t last_epoch) {
    for (const auto [key, size] : chunk.handovers) entries_.push_back({key, size, last_epoch});
    deletions_ += chunk.handover_deletions;
}

void SharedClauses::set_census(std::uint32_t worker, std::vector<ClauseKey> keys) {
    censuses_[worker].keys = std::move(keys);
}

std::string SharedClauses::collect(std::uint64_t epoch) {
    const std::uint64_t known = std::ranges::min_element(censuses_, {}, &Census::as_of)->as_of;
    if (known <= last_look_ || entries_.empty()) return {};
    last_look_ = epoch;

    // A key's highest bits name its mark, so a census sets marks in order. One clause in 64 or
    // fewer stays for the sake of another.
    const int shift = std::max(0, 26 - static_cast<int>(std::bit_width(entries_.size())));
    std::vector<bool> held((std::uint64_t{1} << 32) >> shift);
    for (const Census& census : censuses_)
        for (const ClauseKey key : census.keys) held[key >> shift] = true;

    std::string gone;
    std::string kept;
    std::size_t count = 0;
    std::size_t at = 0;
    for (const Entry& entry : entries_) {
        const bool stays = entry.last_epoch >= known || held[entry.key >> shift];
        (stays ? kept : gone).append(deletions_, at, entry.deletion_size);
        at += entry.deletion_size;
        if (stays) entries_[count++] = entry;
    }
    entries_.resize(count);
    deletions_ = std::move(kept);
    return gone;
}

}  // namespace tutti
