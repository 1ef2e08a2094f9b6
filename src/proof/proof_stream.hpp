#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "proof/proof_writer.hpp"

namespace tutti {

/// Puts the workers' chunks into one order. During a run any thread may call it.
///
/// The lock is held only to queue a chunk. Whoever then finds the writer free writes the whole
/// queue, and the others go back to their search.
class ProofStream {
public:
    enum class Order {
        arrival,  ///< a chunk has its place before `submit` returns
        period,   ///< chunks go by (period, worker), whenever they arrive
    };
    /// What follows a chunk.
    enum class Sequel {
        more,
        none,     ///< it is the worker's last of the run
        cut,      ///< the same, and a proof in period order ends with it
        retired,  ///< it is the worker's last for good
    };

    ProofStream(ProofSink& sink, std::uint32_t workers) : writer_(sink, workers) {}

    /// Starts a run of the first `workers`. `transit` is as for `ProofWriter::begin_run`.
    void begin_run(Order order, std::uint32_t workers, std::uint64_t transit);
    void submit(std::uint32_t worker, std::uint64_t period, ProofChunk chunk,
                Sequel sequel = Sequel::more);
    /// Says that a worker will submit nothing for the periods before this one.
    void skip_to(std::uint32_t worker, std::uint64_t period);

    /// Gives the run one more lane, after the workers', for the gateway to other machines.
    void admit_gateway();
    /// Writes every chunk that has its place, and calls `action` before anything more is written.
    /// That is told whether the proof has its empty clause.
    void pause(const std::function<void(bool refuted)>& action);

    /// Is told whose chunk comes next.
    std::function<void(std::uint32_t worker)> on_placed;
    /// Overrides the order of every run to come with the one that `on_placed` once saw.
    void follow(std::deque<std::uint32_t> workers) { script_ = std::move(workers); }

    // Only between runs.
    void write_now(const ProofChunk& chunk);
    void dismiss(std::uint32_t worker);
    /// As for `ProofWriter`.
    void wind_up() { writer_.wind_up(); }
    /// Throws `Stopped` if a write was cut short, so that no answer comes with half a proof.
    void flush();

private:
    struct Entry {
        std::uint32_t worker;
        std::uint64_t period;
        Sequel sequel;
        ProofChunk chunk;
    };
    struct Lane {
        std::deque<Entry> waiting;
        std::uint64_t horizon = 0;  ///< nothing will come for an earlier period
    };

    void place_first_of(Lane& lane);
    void place_by_period();
    void write_queue(std::unique_lock<std::mutex>& lock,
                     const std::function<void(bool)>& then = nullptr);
    void write_rest();

    std::mutex mutex_;  // guards all but the writer, which belongs to whoever set `writing_`
    std::condition_variable written_;
    Order order_ = Order::arrival;
    std::vector<Lane> lanes_;
    std::uint32_t workers_ = 0;  // a lane beyond theirs is the gateway's
    std::uint32_t open_lanes_ = 0;
    std::uint64_t turn_ = 0;  // period * lanes + worker
    std::optional<std::deque<std::uint32_t>> script_;
    bool cut_ = false;
    std::vector<Entry> queue_;
    std::size_t queued_bytes_ = 0;
    bool writing_ = false;
    ProofWriter writer_;
};

}  // namespace tutti
