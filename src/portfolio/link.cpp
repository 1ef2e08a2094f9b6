#include "portfolio/link.hpp"

#include <utility>

#include "platform/resources.hpp"

namespace tutti {

Link::Link(Run& run, std::uint32_t index, Core& core, StatusBoard& board,
           const Callbacks* callbacks)
    : run_(run),
      index_(index),
      core_(core),
      board_(board),
      callbacks_(callbacks),
      turn_(run.take_turn(index)) {
    board.begin_run(run.pacing().rewinds() ? run.longest_lead() : 0);
    if (run.exchange() != nullptr)
        port_.emplace(*run.exchange(), index, core.counters,
                      [&core](Lits taken) { core.proof.hold(taken); });
}

bool Link::offer(Lits lemma, Lbd lbd) {
    const bool for_user = callbacks_ != nullptr && lemma.size() <= callbacks_->longest_lemma;
    const bool for_peers = port_ && core_.options.share && port_->wants(lemma.size(), lbd);
    if (!for_user && !for_peers) return false;
    scratch_.clear();
    for (const Lit lit : lemma) scratch_.push_back(core_.generation->map.permanent(lit));
    if (for_user) callbacks_->on_lemma(scratch_);
    if (!for_peers) return false;
    port_->put(scratch_, lbd);
    if (lemma.size() <= 2) return false;  // never deleted, so its holders are not counted
    core_.proof.hold(scratch_);
    // A gateway hands it over itself, when the other machines have their copies.
    if (run_.gateway() == nullptr) core_.proof.hand_over(scratch_);
    return true;
}

/// Lemmas reach the proof before a peer can import them.
void Link::hand_in(ProofStream::Sequel sequel) {
    if (run_.proof() != nullptr) {
        core_.proof.end_period(sequel != ProofStream::Sequel::more);
        run_.proof()->submit(index_, period_, core_.proof.take_chunk(), sequel);
    }
    // Waiting is what keeps a producer from lapping its readers, and a jump has left it out.
    if (std::exchange(jumped_, false)) await_peers(period_ - 1);
    if (port_) {
        port_->seal(period_, news_);
        port_->post(period_, news_, core_.generation ? core_.generation->number : 0,
                    sequel != ProofStream::Sequel::more);
    }
    board_.post(core_, period_);
}

void Link::await_peers(std::uint64_t period) {
    if (port_->ready(period)) return;
    const double before = wall_seconds();
    turn_ = {};
    port_->await(period);
    turn_ = run_.take_turn(index_);
    board_.note_wait(wall_seconds() - before);
}

bool Link::end_period() {
    ++core_.counters.periods;
    hand_in(ProofStream::Sequel::more);
    ++period_;
    if (loan_ != nullptr) loan_->extend_to(period_);
    poll_user();
    if (check_over()) return false;
    if (!port_) return true;

    await_peers(period_ - 1);
    const News heard = port_->collect(period_ - 1);
    note_generation(heard.generation);
    loan_heard_of_ = std::max(loan_heard_of_, heard.loan);
    over_ = heard.over;
    return !over_;
}

bool Link::check_over() {
    over_ = over_ || run_.over_before(index_, period_);
    return over_;
}

void Link::poll_user() const {
    if (callbacks_ != nullptr && callbacks_->on_period) callbacks_->on_period();
}

void Link::jump_to(std::uint64_t period) {
    if (!run_.in_step()) return;
    // When a round is dropped, one task may have promised more than another has seen.
    period = std::max(period, run_.exchange()->buffers[index_].horizon());
    if (period <= period_) return;
    period_ = period;
    jumped_ = true;
    promise(period);
}

void Link::promise(std::uint64_t period) const {
    if (!run_.in_step()) return;
    run_.skip_to(index_, period);
    if (loan_ != nullptr) loan_->extend_to(period);
}

void Link::finish(Ending ending) {
    drain([this](Lits unread, Lbd /*lbd*/) {
        if (unread.size() > 2) core_.proof.remove_permanent(unread, Custody::shared);
    });
    const bool answered = ending == Ending::answered;
    if (answered) run_.claim({period_, index_});
    news_.over = ending != Ending::stopped;
    hand_in(answered && run_.pacing().rewinds() ? ProofStream::Sequel::cut
                                                : ProofStream::Sequel::none);
    ++period_;
}

void Link::borrow(std::uint32_t loan) {
    news_.loan = loan;
    loan_ = &run_.loan(loan);
}

void Link::end_loan(Ticks ticks) {
    if (loan_ != nullptr) std::exchange(loan_, nullptr)->end({period_, ticks, news_.generation});
}

void Link::lend_if_asked() {
    if (std::exchange(loan_answered_, loan_heard_of_) == loan_heard_of_) return;
    CoreLoan& loan = run_.loan(loan_heard_of_);
    if (index_ + loan.cores() > run_.workers()) lend(loan);
}

void Link::lend(CoreLoan& loan) {
    turn_ = {};
    const CoreLoan::Outcome outcome = loan.lend(index_);
    turn_ = run_.take_turn(index_);
    jump_to(outcome.period);
    board_.note_lent(period_);
    core_.counters.simplify_ticks += core_.clock.skip(outcome.ticks);
    note_generation(outcome.generation);
}

}  // namespace tutti
