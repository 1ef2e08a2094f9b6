#include "portfolio/recorder.hpp"

#include <deque>

namespace tutti {

void Recorder::connect(ProofStream& proof, std::uint32_t workers) const {
    if (recording_ == nullptr) return;
    Recording& recording = *recording_;
    if (!recording.replaying()) {
        recording.write(Recording::proof_track, workers);
        proof.on_placed = [&recording](std::uint32_t worker) {
            recording.write(Recording::proof_track, worker);
        };
        return;
    }
    if (!recording.had_proof()) return;
    if (recording.read(Recording::proof_track) != workers)
        recording.fail("the recording does not fit this run");
    std::deque<std::uint32_t> order;
    while (!recording.exhausted(Recording::proof_track))
        if (order.emplace_back(recording.read(Recording::proof_track)) >= workers)
            recording.fail("the recording does not fit this run");
    proof.follow(std::move(order));
}

bool Recorder::settle_stop(std::uint32_t worker, bool stops) const {
    if (recording_ == nullptr) return stops;
    if (recording_->runs_out(Recording::track_of(worker))) return true;
    return recording_->settle(Recording::track_of(worker), stops ? 1 : 0) != 0;
}

std::optional<std::uint32_t> Recorder::settle_winner(std::optional<std::uint32_t> winner) const {
    if (recording_ == nullptr) return winner;
    if (recording_->runs_out(Recording::winner_track)) return std::nullopt;
    const std::uint32_t code =
        recording_->settle(Recording::winner_track, winner ? *winner + 1 : 0);
    recording_->finish();
    return code > 0 ? std::optional(code - 1) : std::nullopt;
}

}  // namespace tutti
