#include "portfolio/link.hpp"

#include <utility>

namespace tutti {

Link::Link(Run& run, std::uint32_t index, Port::Diet diet, Counters& counters, ProofLog& proof,
           const Callbacks* callbacks)
    : run_(run), index_(index), callbacks_(callbacks), counters_(counters), proof_(proof) {
    if (run.exchange() != nullptr)
        port_.emplace(
            *run.exchange(), index, diet, counters,
            [this](Bell& bell, const Predicate& done) { wait(bell, done); },
            [&proof](Lits taken) { proof.hold(taken); });
}

void Link::put(Lits permanent, Lbd lbd) {
    port_.value().put(permanent, lbd);
    if (permanent.size() <= 2) return;  // never deleted, so its holders are not counted
    proof_.hold(permanent);
    // A gateway hands it over itself, when the other machines have their copies.
    if (run_.gateway() == nullptr) proof_.hand_over(permanent);
}

/// Lemmas reach the proof before a peer can import them.
void Link::hand_in(ProofStream::Sequel sequel) {
    const bool last = sequel != ProofStream::Sequel::more;
    if (run_.proof() != nullptr && index_ < run_.lanes()) {
        proof_.end_period(last);
        call_out([&] { run_.proof()->submit(index_, period_, proof_.take_chunk(), sequel); });
    }
    if (after_proof) after_proof(last);
    const std::uint32_t generation = post_status();
    if (!port_) return;
    // Waiting is what keeps a producer from lapping its readers, and a jump has left it out.
    if (std::exchange(jumped_, false)) port_->await(period_ - 1);
    port_->seal(period_, news_, last);
    port_->post(period_, news_, generation, last);
}

void Link::drive(TickClock& clock, Ticks limit) {
    clock.start(
        run_.period(), limit, [this] { return !over_ && end_period(); },
        [this](std::uint64_t periods) { jump_to(time_ + periods); });
}

bool Link::end_period() {
    ++counters_.periods;
    hand_in(ProofStream::Sequel::more);
    ++period_;
    ++time_;
    poll_user();
    if (check_over()) return false;
    if (!port_) return true;

    between_periods();
    const News heard = port_->collect(period_ - 1);
    note_generation(heard.generation);
    deserted_ = needs_workers() && port_->deserted(period_ - 1);
    over_ = heard.over;
    return !over_;
}

bool Link::check_over() {
    over_ = over_ || run_.over_before(index_, period_, deserted_);
    return over_;
}

void Link::poll_user() const {
    if (callbacks_ != nullptr && callbacks_->on_period) callbacks_->on_period();
}

void Link::jump_to(std::uint64_t time) {
    // When a job is dropped, one task may have promised more than another has seen.
    if (run_.in_step()) time = std::max(time, run_.exchange()->buffers[index_].horizon());
    if (time <= time_) return;
    time_ = time;
    promise(time);
    if (!run_.in_step()) return;
    period_ = time;
    jumped_ = true;
}

void Link::finish(Ending ending) {
    drain([this](Lits unread, Lbd /*lbd*/) {
        if (unread.size() > 2) proof_.remove_permanent(unread, Custody::shared);
    });
    const bool answered = ending == Ending::answered;
    if (answered) run_.claim({period_, index_});
    news_.over = ending != Ending::stopped;
    hand_in(answered && run_.pacing().rewinds() ? ProofStream::Sequel::cut
                                                : ProofStream::Sequel::none);
    ++period_;
}

}  // namespace tutti
