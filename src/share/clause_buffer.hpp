#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "platform/bell.hpp"
#include "share/batch.hpp"
#include "share/short_log.hpp"

namespace tutti {

/// A ring of the latest batches of one peer: one producer, any number of readers, no lock.
///
/// The producer never waits and does not know its readers. Each slot is a sequence lock (Boehm
/// 2012): a reader copies a batch word by word and then checks that the slot still holds it.
///
/// This needs only the C++ rules, and so holds on ARM. The reader's first load of the number
/// acquires that batch's words and its part of the short log. If it loads a word of a later batch,
/// that acquires the store of `being_written` before it, so its last load cannot see the old
/// number. Numbers never repeat, and every change of the state is a read-modify-write, which keeps
/// the producer's release sequence unbroken.
///
/// A batch has the number of its period. A peer in a step that cannot pause skips some.
class alignas(64) ClauseBuffer {
public:
    /// `capacity` is the most words of lemmas that one batch may have.
    ClauseBuffer(std::size_t slots, std::size_t capacity);

    /// Empties it for another run, and keeps its memory. No other thread may be using it.
    void reopen();

    // For the producer.
    void seal(std::uint64_t number, const Batch& batch);
    /// Says that no batch will follow, and wakes the readers that wait for one.
    void close();
    ShortLog& shorts() { return shorts_; }

    /// Says that no batch before `number` will follow. Any thread may speak for the producer.
    void skip_to(std::uint64_t number);

    // For readers.
    /// Every batch before this one has been sealed or skipped.
    [[nodiscard]] std::uint64_t horizon() const {
        return state_.load(std::memory_order_acquire) >> 1;
    }
    /// Whether the horizon has passed `number`, or never will.
    [[nodiscard]] bool settled(std::uint64_t number) const {
        const std::uint64_t state = state_.load();
        return (state >> 1) > number || (state & 1) != 0;
    }
    [[nodiscard]] bool closed() const { return (state_.load() & 1) != 0; }
    /// Rings when the horizon moves or the buffer is closed.
    Bell& bell() { return bell_; }
    /// The number of the last batch, once it is closed.
    [[nodiscard]] std::uint64_t last() const { return latest_; }
    /// Copies a batch before the horizon. Returns false if it was skipped or has been lapped.
    bool read(std::uint64_t number, Batch& batch) const;
    [[nodiscard]] const ShortLog& shorts() const { return shorts_; }

    [[nodiscard]] std::size_t slots() const { return slots_.size(); }
    [[nodiscard]] std::size_t capacity() const { return capacity_; }

private:
    static constexpr std::uint64_t being_written = UINT64_MAX;

    struct Slot {
        /// The number of the batch. Its release store publishes the words to the first load in
        /// `read`.
        std::atomic<std::uint64_t> number{being_written};
        /// Release stores, paired with acquire loads in `read`: a reader that sees a word of a
        /// later batch also sees that `number` has changed.
        std::vector<std::atomic<std::uint32_t>> words;
    };

    std::size_t capacity_;
    std::vector<Slot> slots_;
    ShortLog shorts_;
    std::uint64_t latest_ = 0;  // published by `close`

    /// Twice the horizon, plus one once closed. Publishes the batches to `horizon` and `settled`.
    alignas(64) std::atomic<std::uint64_t> state_{0};
    Bell bell_;
};

}  // namespace tutti
