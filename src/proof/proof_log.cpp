#include "proof/proof_log.hpp"

#include <utility>

namespace tutti {

Lits ProofLog::to_permanent(Lits clause) {
    if (to_permanent_ == nullptr) return clause;
    scratch_.clear();
    for (const Lit lit : clause) scratch_.emplace_back((*to_permanent_)[lit.var()], lit.negative());
    return scratch_;
}

void ProofLog::write_lemma(Lits permanent) {
    if (chunk_.refutes) return;
    format_->append(DratFormat::Step::add, permanent, chunk_.steps);
    chunk_.refutes = permanent.empty();
}

void ProofLog::write_removal(Lits permanent, Custody custody) {
    if (chunk_.refutes) return;
    switch (custody) {
        case Custody::generation:
            format_->append(DratFormat::Step::remove, permanent, generation_deletions_);
            break;
        case Custody::worker:
            format_->append(DratFormat::Step::remove, permanent, chunk_.steps);
            break;
        case Custody::shared: holdings_.drop(key_of(permanent)); break;
    }
}

void ProofLog::hand_over(Lits permanent) {
    if (!enabled()) return;
    std::string& deletions = chunk_.handover_deletions;
    const std::size_t before = deletions.size();
    format_->append(DratFormat::Step::remove, permanent, deletions);
    chunk_.handovers.push_back(
        {key_of(permanent), static_cast<std::uint32_t>(deletions.size() - before)});
}

/// The more a worker holds, the rarer its census, so that each period costs the writer the same.
void ProofLog::end_period(bool last) {
    constexpr std::size_t fewest_periods = 16;
    constexpr std::size_t keys_per_period = 64;
    if (!enabled()) return;
    const bool due = ++periods_since_census_ >= fewest_periods + holdings_.size() / keys_per_period;
    if (!due && !(last && holdings_.has_grown())) return;
    chunk_.census = holdings_.census();
    periods_since_census_ = 0;
}

void ProofLog::retire_generation(std::uint32_t successor, ProofLog& simplifier) {
    if (enabled())
        chunk_.retirements.push_back(
            {successor, std::exchange(simplifier.generation_deletions_, {})});
}

void ProofLog::enter_generation(std::uint32_t generation) {
    generation_deletions_ = {};
    chunk_.generation = generation;
}

void ProofLog::append_steps(ProofLog& other) {
    assert(other.chunk_.handovers.empty());
    if (chunk_.steps.empty()) chunk_.steps.swap(other.chunk_.steps);
    else if (!chunk_.refutes) chunk_.steps += other.chunk_.steps;
    chunk_.refutes = chunk_.refutes || other.chunk_.refutes;
    other.chunk_.steps = {};
}

void ProofLog::append(ProofLog& other) {
    append_steps(other);
    if (generation_deletions_.empty()) generation_deletions_.swap(other.generation_deletions_);
    else generation_deletions_ += other.generation_deletions_;
    other.generation_deletions_ = {};
}

ProofChunk ProofLog::take_chunk() {
    ProofChunk next;
    next.generation = chunk_.generation;
    return std::exchange(chunk_, std::move(next));
}

}  // namespace tutti
