#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "proof/shared_clauses.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Writes chunks in the order given, and each deletion only when no worker needs the clause.
///
/// A shared clause is also kept while it is in transit, when a peer may yet take it. That time is
/// counted in **epochs**: one ends when every worker of the run has written a chunk in it.
class ProofWriter {
public:
    ProofWriter(ProofSink& sink, std::uint32_t workers)
        : sink_(sink), lanes_(workers), shared_(workers) {}

    /// The first `workers` take part. A clause is in transit for `transit` epochs.
    void begin_run(std::uint32_t workers, std::uint64_t transit);
    void write(std::uint32_t worker, ProofChunk& chunk, bool last);
    /// Writes steps that belong to no worker.
    void write_steps(const ProofChunk& chunk);
    /// No deletion waits for this worker any more.
    void dismiss(std::uint32_t worker);

    /// Writes every deletion that waits, since no worker will need its clauses again.
    void wind_up();

    /// From now on the deletions of a generation also wait for the other machines.
    void admit_gateway() { remote_generation_ = 0; }
    /// The gateway speaks for those. It hands a clause over only when they no longer need it, and
    /// so has no part in the epochs here.
    void write_for_gateway(const ProofChunk& chunk);

    /// Whether the empty clause has been written.
    [[nodiscard]] bool ended() const { return ended_; }
    /// Says that chunks were lost. Nothing more is written, and `flush` throws `Stopped`.
    void tear() { torn_ = true; }
    void flush();

private:
    struct Lane {
        std::uint32_t generation = 0;
        std::uint64_t epoch = 0;  ///< the first in which it has not written
    };

    void emit(std::string_view bytes);
    void count_epoch(Lane& lane, bool last);
    void retire_generations();

    ProofSink& sink_;
    std::vector<Lane> lanes_;
    bool ended_ = false;
    bool torn_ = false;

    SharedClauses shared_;
    std::uint64_t transit_ = 0;
    std::uint64_t epoch_ = 0;
    std::uint32_t open_lanes_ = 0;
    std::uint32_t silent_lanes_ = 0;  // open ones that have not written in this epoch

    std::deque<ProofChunk::Retirement> retirements_;
    std::uint32_t remote_generation_ = UINT32_MAX;
};

}  // namespace tutti
