#include "proof/proof_writer.hpp"

#include <algorithm>
#include <utility>

#include "base/stop_signal.hpp"

namespace tutti {

void ProofWriter::begin_run(std::uint32_t workers, std::uint64_t transit) {
    transit_ = transit;
    open_lanes_ = silent_lanes_ = workers;
    for (Lane& lane : lanes_) lane.epoch = epoch_;
    for (std::uint32_t worker = 0; worker < workers; ++worker) shared_.vouch(worker, epoch_);
}

void ProofWriter::emit(std::string_view bytes) {
    if (ended_ || torn_ || bytes.empty()) return;
    torn_ = true;
    sink_.write(bytes);
    torn_ = false;
}

void ProofWriter::write_steps(const ProofChunk& chunk) {
    emit(chunk.steps);
    ended_ = ended_ || chunk.refutes;
}

void ProofWriter::write(std::uint32_t worker, ProofChunk& chunk, bool last) {
    write_steps(chunk);
    if (ended_ || torn_) return;
    shared_.add(chunk, epoch_ + transit_);
    // A worker that has left the run takes nothing more.
    if (last || chunk.census) shared_.vouch(worker, last ? SharedClauses::for_good : epoch_);
    if (chunk.census) {
        shared_.set_census(worker, std::move(*chunk.census));
        emit(shared_.collect(epoch_));
    }
    count_epoch(lanes_[worker], last);

    for (ProofChunk::Retirement& retirement : chunk.retirements)
        retirements_.push_back(std::move(retirement));
    if (chunk.generation <= lanes_[worker].generation) return;
    lanes_[worker].generation = chunk.generation;
    retire_generations();
}

void ProofWriter::write_for_gateway(const ProofChunk& chunk) {
    write_steps(chunk);
    if (ended_ || torn_) return;
    shared_.add(chunk, epoch_ + transit_);
    remote_generation_ = chunk.generation;
    retire_generations();
}

void ProofWriter::dismiss(std::uint32_t worker) {
    lanes_[worker].generation = UINT32_MAX;
    shared_.set_census(worker, {});
    shared_.vouch(worker, SharedClauses::for_good);
}

void ProofWriter::wind_up() {
    emit(shared_.collect_all());
    for (const ProofChunk::Retirement& retirement : std::exchange(retirements_, {}))
        emit(retirement.deletions);
}

void ProofWriter::flush() {
    if (torn_) throw Stopped();
    sink_.flush();
}

void ProofWriter::count_epoch(Lane& lane, bool last) {
    if (std::exchange(lane.epoch, epoch_ + 1) <= epoch_) --silent_lanes_;
    if (last) --open_lanes_;
    if (silent_lanes_ > 0 && open_lanes_ > 0) return;
    silent_lanes_ = open_lanes_;
    epoch_ += open_lanes_ > 0 ? 1 : transit_ + 1;
}

void ProofWriter::retire_generations() {
    const std::uint32_t oldest =
        std::min(std::ranges::min(lanes_, {}, &Lane::generation).generation, remote_generation_);
    for (; !retirements_.empty() && retirements_.front().generation <= oldest;
         retirements_.pop_front())
        emit(retirements_.front().deletions);
}

}  // namespace tutti
