#include "proof/proof_stream.hpp"

#include <algorithm>

#include "base/stop_signal.hpp"

namespace tutti {

ProofStream::ProofStream(ProofSink& sink, std::uint32_t workers) : sink_(sink), lanes_(workers) {}

void ProofStream::begin_run(Order order) {
    const std::scoped_lock lock(mutex_);
    order_ = order;
    turn_ = 0;
    for (Lane& lane : lanes_) lane.closed = false;
}

void ProofStream::submit(std::uint32_t worker, ProofChunk chunk) {
    const std::scoped_lock lock(mutex_);
    accept(worker, std::move(chunk));
}

void ProofStream::submit_last(std::uint32_t worker, ProofChunk chunk, bool cut) {
    const std::scoped_lock lock(mutex_);
    lanes_[worker].closed = true;
    lanes_[worker].cuts = cut;
    accept(worker, std::move(chunk));
}

void ProofStream::write_now(std::uint32_t worker, ProofChunk chunk) {
    const std::scoped_lock lock(mutex_);
    write(lanes_[worker], chunk);
}

void ProofStream::flush() {
    const std::scoped_lock lock(mutex_);
    if (torn_) throw Stopped();
    sink_.flush();
}

void ProofStream::accept(std::uint32_t worker, ProofChunk chunk) {
    if (!script_.empty()) {
        lanes_[worker].waiting.push_back(std::move(chunk));
        for (; !script_.empty() && !lanes_[script_.front()].waiting.empty(); script_.pop_front()) {
            Lane& lane = lanes_[script_.front()];
            write(lane, lane.waiting.front());
            lane.waiting.pop_front();
        }
        return;
    }
    if (on_arrival) on_arrival(worker);
    if (order_ == Order::arrival) return write(lanes_[worker], chunk);

    lanes_[worker].waiting.push_back(std::move(chunk));
    for (std::size_t skipped = 0; skipped < lanes_.size(); turn_ = (turn_ + 1) % lanes_.size()) {
        Lane& lane = lanes_[turn_];
        if (lane.waiting.empty()) {
            if (!lane.closed) return;
            ++skipped;
            continue;
        }
        skipped = 0;
        write(lane, lane.waiting.front());
        lane.waiting.pop_front();
        if (lane.cuts && lane.waiting.empty()) ended_ = true;
    }
}

void ProofStream::write(Lane& lane, ProofChunk& chunk) {
    if (ended_ || torn_) return;
    torn_ = true;
    sink_.write(chunk.steps);
    ended_ = chunk.refutes;
    if (!ended_) write_deletions(lane, chunk);
    torn_ = false;
}

void ProofStream::write_deletions(Lane& lane, ProofChunk& chunk) {
    settle_shared(chunk);
    for (ProofChunk::Retirement& retirement : chunk.retirements)
        retirements_.push_back(std::move(retirement));
    lane.generation = chunk.generation;
    retire_generations();
}

void ProofStream::settle_shared(const ProofChunk& chunk) {
    for (const auto [hash, holders] : chunk.shares) holders_[hash] += holders;
    std::size_t begin = 0;
    for (const auto [hash, end] : chunk.releases) {
        const auto entry = holders_.find(hash);
        assert(entry != holders_.end());
        if (--entry->second == 0) {
            holders_.erase(entry);
            sink_.write(std::string_view(chunk.releases_text).substr(begin, end - begin));
        }
        begin = end;
    }
}

void ProofStream::retire_generations() {
    const auto all_reached = [&](std::uint32_t generation) {
        return std::all_of(lanes_.begin(), lanes_.end(),
                           [&](const Lane& lane) { return lane.generation >= generation; });
    };
    for (; !retirements_.empty() && all_reached(retirements_.front().generation);
         retirements_.pop_front())
        sink_.write(retirements_.front().deletions);
}

}  // namespace tutti
