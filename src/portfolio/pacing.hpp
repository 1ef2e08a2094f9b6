#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>

#include "base/options.hpp"
#include "proof/proof_stream.hpp"
#include "share/import_schedule.hpp"
#include "share/recording.hpp"

namespace tutti {

/// Who answered, and in which of its periods.
struct Finish {
    std::uint64_t period;
    std::uint32_t worker;

    auto operator<=>(const Finish&) const = default;
};

/// Makes every choice that timing could make. It has three forms, and nothing else tells them
/// apart: a free-running run lets timing choose, and may record that; a deterministic one chooses
/// by periods; a replay reads the choices back. Any thread may ask it.
class Pacing {
public:
    /// `recording` is null, is being written, or is to be replayed.
    static std::unique_ptr<Pacing> of(const Options& options, Recording* recording);

    Pacing() = default;
    Pacing(const Pacing&) = delete;
    Pacing& operator=(const Pacing&) = delete;
    virtual ~Pacing() = default;

    /// Which batches a worker imports, and whether it waits for them.
    [[nodiscard]] virtual ImportSchedule imports() const = 0;
    /// Where those choices are written down or read back, or null.
    [[nodiscard]] virtual Recording* recording() const = 0;
    /// Whether periods are a common time, by which workers wait for each other.
    [[nodiscard]] bool in_step() const { return imports().is_deterministic(); }
    /// Whether the run must come out the same again, so that neither the cores nor the free memory
    /// may steer it.
    [[nodiscard]] bool repeats() const { return in_step() || recording() != nullptr; }
    /// Whether results are reported as of the winner's period, and later work is thrown away.
    [[nodiscard]] virtual bool rewinds() const { return false; }

    /// Whether a claim takes the win from one that arrived before it.
    [[nodiscard]] virtual bool displaces(Finish /*claim*/, Finish /*holder*/) const {
        return false;
    }
    /// Whether a worker stops rather than begin `period`, now that there is a winner, without
    /// waiting to hear of it in a batch.
    [[nodiscard]] virtual bool ends_before(std::uint64_t period, Finish winner) const = 0;
    /// Whether a worker does stop at this point, if the run is `over` or even `aborted`.
    [[nodiscard]] virtual bool settle_stop(std::uint32_t worker, bool over, bool aborted) const = 0;
    /// Who has won the call. This completes a recording.
    [[nodiscard]] virtual std::optional<std::uint32_t> settle_winner(
        std::optional<std::uint32_t> winner) const = 0;

    /// Records, or dictates, the order of the proof's chunks.
    virtual void connect(ProofStream& /*proof*/, std::uint32_t /*workers*/) const {}
    /// For how many periods the proof must keep a shared clause for its readers.
    [[nodiscard]] virtual std::uint64_t transit(const ImportSchedule& schedule) const {
        return schedule.longest_transit();
    }
};

}  // namespace tutti
