#include "cluster/proof_part.hpp"

#include <utility>

namespace tutti {

void ProofPart::write(std::string_view bytes) {
    constexpr std::size_t most_bytes = std::size_t{64} << 20;
    if (!in_epochs_ && whole_ != nullptr) return whole_->write(bytes);
    std::unique_lock lock(mutex_);
    resumed_.wait(lock, [this] { return !limited_ || steps_.size() < most_bytes; });
    steps_ += bytes;
}

void ProofPart::flush() {
    if (whole_ != nullptr) whole_->flush();
}

std::string ProofPart::cut() {
    const std::scoped_lock lock(mutex_);
    limited_ = true;
    return std::exchange(steps_, {});
}

void ProofPart::resume() {
    {
        const std::scoped_lock lock(mutex_);
        limited_ = false;
    }
    resumed_.notify_all();
}

void ProofPart::end_epochs() {
    write_merged({cut(), false});
    resume();
    in_epochs_ = false;
}

void ProofPart::write_merged(const ProofSegment& segment) {
    if (!refuted_ && !segment.steps.empty()) whole_->write(segment.steps);
    refuted_ = refuted_ || segment.refutes;
}

}  // namespace tutti
