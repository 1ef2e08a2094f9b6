#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "share/clause_buffer.hpp"

namespace tutti {

/// Decides which of a peer's batches a worker imports at the end of a period.
class ImportSchedule {
public:
    /// The batches from `first` up to, but not including, `last`.
    struct Range {
        std::uint64_t first;
        std::uint64_t last;
    };

    static ImportSchedule free_running() { return {false, 0}; }
    /// Imports exactly the batch of `margin` periods ago, and sleeps until it exists (Nabeshima
    /// and Inoue 2020).
    static ImportSchedule deterministic(std::uint64_t margin) { return {true, margin}; }

    /// The same for a run of so many workers. Looking at a peer costs cache misses, however little
    /// it has sent. So among many, each seals a batch only in every few periods, its **stride**,
    /// and a reader looks at about the same number of them in a period whatever their count.
    [[nodiscard]] ImportSchedule among(std::uint32_t workers) const {
        constexpr std::uint32_t peers_per_period = 16;
        ImportSchedule spread = *this;
        spread.stride_ = std::clamp(workers / peers_per_period, 1U, 16U);
        return spread;
    }
    [[nodiscard]] std::uint32_t stride() const { return stride_; }

    /// A deterministic producer is at most `margin` + `stride` periods ahead of a reader, which is
    /// `margin` behind its own period. Its last batch may come without waiting. So that ring is
    /// never lapped.
    [[nodiscard]] std::size_t ring_slots() const {
        return deterministic_ ? 2 * margin_ + stride_ + 2 : 64;
    }

    [[nodiscard]] bool is_deterministic() const { return deterministic_; }

    /// The batch that a worker must wait for at the end of a period, if any.
    [[nodiscard]] std::optional<std::uint64_t> awaited(std::uint64_t period) const {
        return deterministic_ && period >= margin_ ? std::optional(period - margin_) : std::nullopt;
    }

    /// The latest of a worker's periods, counted from a peer's export, in whose proof steps it can
    /// first hold that clause. One period may be under way, and one passes between reading and
    /// saying so.
    [[nodiscard]] std::uint64_t longest_transit() const {
        return margin_ + 2 * std::uint64_t{stride_} + 2;
    }

    /// `cursor` is the first batch that the worker may still want. The awaited one must be settled.
    [[nodiscard]] Range choose(std::uint64_t period, std::uint64_t cursor,
                               const ClauseBuffer& peer) const {
        if (!deterministic_) {
            const std::uint64_t sealed = peer.horizon();
            return {std::max(cursor, sealed - std::min<std::uint64_t>(sealed, peer.slots())),
                    sealed};
        }
        const std::optional<std::uint64_t> wanted = awaited(period);
        if (!wanted) return {cursor, cursor};
        // A worker that has skipped periods must still hear a peer's last news.
        const std::uint64_t number = peer.horizon() > *wanted ? *wanted : peer.last();
        return number >= cursor ? Range{number, number + 1} : Range{cursor, cursor};
    }

private:
    ImportSchedule(bool deterministic, std::uint64_t margin)
        : deterministic_(deterministic), margin_(margin) {}

    bool deterministic_;
    std::uint64_t margin_;
    std::uint32_t stride_ = 1;
};

}  // namespace tutti
