#pragma once

#include <cstdint>

#include "share/clause_buffer.hpp"

namespace tutti {

/// Decides which of a peer's batches a worker imports at the end of a period. This is all that
/// sets a deterministic run apart from a free-running one.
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

    /// A deterministic producer is at most `margin` + 1 periods ahead of a reader, which is
    /// `margin` behind its own period. So that ring is never lapped.
    [[nodiscard]] std::size_t ring_slots() const { return deterministic_ ? 2 * margin_ + 2 : 64; }

    /// Whether `choose` is sure not to sleep.
    [[nodiscard]] bool ready(std::uint64_t period, const ClauseBuffer& peer) const {
        return !deterministic_ || peer.sealed() + margin_ > period;
    }

    /// `cursor` is the first batch that the worker has not had.
    Range choose(std::uint64_t period, std::uint64_t cursor, ClauseBuffer& peer) const {
        if (deterministic_)
            return {cursor, period >= margin_ && peer.await(cursor) ? cursor + 1 : cursor};
        const std::uint64_t sealed = peer.sealed();
        return {std::max(cursor, sealed - std::min<std::uint64_t>(sealed, peer.slots())), sealed};
    }

private:
    ImportSchedule(bool deterministic, std::uint64_t margin)
        : deterministic_(deterministic), margin_(margin) {}

    bool deterministic_;
    std::uint64_t margin_;
};

}  // namespace tutti
