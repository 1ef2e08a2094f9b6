#pragma once

#include <span>
#include <string>
#include <string_view>

#include "certify/progress.hpp"
#include "io/byte_source.hpp"
#include "platform/task_pool.hpp"
#include "tutti/proof_check.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti::certify {

struct Settings {
    /// These four decide which hints and which core are found.
    std::uint32_t most_checkers = 1;
    bool keeps_checkers = true;  ///< else memory follows the pool's slots, however many they are
    std::uint64_t checker_bytes = UINT64_MAX;  ///< fewer checkers run if theirs would be more
    std::uint64_t round_ticks = 8'000'000;

    /// Memory for what grows with the proof's literals and hints. The rest is in temporary files.
    std::size_t spool_bytes = std::size_t{8} << 20;
    /// Whether a lemma ends where it repeats its first literal, and a witness follows. There is no
    /// LRAT then.
    bool reads_witnesses = false;
    ProofSink* lrat = nullptr;  ///< gets nothing unless the proof is good
    bool binary_lrat = true;
    OnProgress on_progress = [](const Progress& /*progress*/) {};
};

/// Checks that a DRAT or SR proof refutes the formula, which is pieces of `PackedClauses`.
/// `name` is the proof's, for messages. A bad or
/// malformed proof is an outcome. It throws `Stopped`, and what the source, the sink and
/// `on_progress` throw.
ProofCheck check_proof(std::span<const std::string_view> formula, ByteSource& proof,
                       const std::string& name, const Settings& settings, TaskPool& pool,
                       const StopSignal& stop);

}  // namespace tutti::certify
