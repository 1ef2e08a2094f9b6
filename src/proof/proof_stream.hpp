#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "proof/proof_log.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Merges the workers' chunks into one proof, and writes each deletion only when no worker needs
/// the clause any more. Any thread may call it.
class ProofStream {
public:
    enum class Order {
        arrival,  ///< a chunk is written before `submit` returns
        period,   ///< chunks are written by (period, worker), whenever they arrive
    };

    ProofStream(ProofSink& sink, std::uint32_t workers);

    /// Starts a run in which each worker submits one chunk a period, until it submits its last.
    void begin_run(Order order);
    void submit(std::uint32_t worker, ProofChunk chunk);
    /// `cut` ends a proof in period order here, as of the moment at which this worker answered.
    void submit_last(std::uint32_t worker, ProofChunk chunk, bool cut);

    /// Is told whose chunk is written next, in arrival order.
    std::function<void(std::uint32_t worker)> on_arrival;
    /// Overrides the order of every run to come with the one that `on_arrival` once saw.
    void follow(std::deque<std::uint32_t> workers) { script_ = std::move(workers); }

    /// Writes a chunk at once. Only between runs.
    void write_now(std::uint32_t worker, ProofChunk chunk);
    /// Throws `Stopped` if a write was cut short, so that no answer comes with half a proof.
    void flush();

private:
    struct Lane {
        std::deque<ProofChunk> waiting;
        std::uint32_t generation = 0;
        bool closed = false;
        bool cuts = false;
    };

    void accept(std::uint32_t worker, ProofChunk chunk);
    void write(Lane& lane, ProofChunk& chunk);
    void write_deletions(Lane& lane, ProofChunk& chunk);
    void settle_shared(const ProofChunk& chunk);
    void retire_generations();

    std::mutex mutex_;
    ProofSink& sink_;
    Order order_ = Order::arrival;
    std::vector<Lane> lanes_;
    std::size_t turn_ = 0;
    std::deque<std::uint32_t> script_;
    bool ended_ = false;
    bool torn_ = false;  // the sink threw, and gets nothing more
    // Holders of each shared clause, by hash. Never iterated. Two clauses with one hash pool
    // their holders, which delays or omits a deletion and so is safe.
    std::unordered_map<std::uint64_t, std::uint64_t> holders_;
    std::deque<ProofChunk::Retirement> retirements_;
};

}  // namespace tutti
