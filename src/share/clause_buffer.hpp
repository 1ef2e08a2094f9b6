#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <vector>

#include "share/batch.hpp"
#include "share/unit_log.hpp"

namespace tutti {

/// A ring of the latest batches of one worker: one producer, any number of readers, no lock.
///
/// The producer never waits and does not know its readers. Each slot is a sequence lock (Boehm
/// 2012): a reader copies a batch word by word and then checks that the slot still holds it.
class alignas(64) ClauseBuffer {
public:
    /// `capacity` is the most words of lemmas that one batch may have.
    ClauseBuffer(std::size_t slots, std::size_t capacity);

    // For the producer.
    void seal(const Batch& batch);
    /// Says that no batch will follow, and wakes the readers that wait for one.
    void close();
    UnitLog& units() { return units_; }

    // For readers.
    [[nodiscard]] std::uint64_t sealed() const {
        return state_.load(std::memory_order_acquire) >> 1;
    }
    /// Sleeps until batch `number` is sealed, or never will be. Returns whether it is.
    bool await(std::uint64_t number);
    /// Copies a sealed batch. Returns false if the producer has lapped it.
    bool read(std::uint64_t number, Batch& batch) const;
    [[nodiscard]] const UnitLog& units() const { return units_; }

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

    void publish(std::uint64_t state);

    std::size_t capacity_;
    std::vector<Slot> slots_;
    UnitLog units_;

    /// Twice the sealed batches, plus one once closed. Publishes them to `sealed` and `await`.
    alignas(64) std::atomic<std::uint64_t> state_{0};
    /// Sequentially consistent with `state_`: either the producer sees a sleeper, or the sleeper
    /// sees the new state. The mutex guards nothing but falling asleep.
    std::atomic<std::uint32_t> sleepers_{0};
    std::mutex bed_;
    std::condition_variable alarm_;
};

}  // namespace tutti
