#pragma once

#include <mutex>
#include <optional>

#include "portfolio/callbacks.hpp"
#include "portfolio/run.hpp"
#include "share/port.hpp"

namespace tutti {

/// One peer's connection to a run: to the others and to the proof. Timing reaches a peer here and
/// nowhere else.
class Link {
public:
    /// How a peer's part in a run ends.
    enum class Ending {
        stopped,
        answered,
        done,  ///< without an answer, but the others need not go on
    };

    /// `callbacks` is null but on the calling thread.
    Link(Run& run, std::uint32_t index, Port::Diet diet, Counters& counters, ProofLog& proof,
         const Callbacks* callbacks);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    virtual ~Link() = default;

    [[nodiscard]] Run& run() const { return run_; }
    [[nodiscard]] ProofLog& proof() const { return proof_; }
    /// The period that it is in.
    [[nodiscard]] std::uint64_t period() const { return period_; }
    /// The same with the periods that it has jumped over, which a free-running run does not number.
    [[nodiscard]] std::uint64_t time() const { return time_; }
    [[nodiscard]] bool over() const { return over_; }
    [[nodiscard]] std::uint32_t newest_generation() const { return news_.generation; }
    void note_generation(std::uint32_t number) { news_.add({number}); }
    // As for `Port`.
    [[nodiscard]] std::uint64_t batch() const { return port_ ? port_->batch_of(period_) : 0; }
    [[nodiscard]] std::uint64_t heard_from(std::uint32_t peer) const {
        return port_ ? port_->heard_from(peer) : 0;
    }

    void send_abroad(std::string letter) { port_.value().send_abroad(std::move(letter)); }
    Letters take_from_abroad() { return port_ ? port_->take_from_abroad() : Letters(); }
    /// Is called at the end of each period, the `last` or not, between handing in the proof and
    /// sealing the batch. May be empty.
    std::function<void(bool last)> after_proof;

    /// Whether the peers would like such a lemma. If so, `put` must follow.
    bool wants(std::size_t size, Lbd lbd) {
        return port_ && run_.options().share && port_->wants(size, lbd);
    }
    /// A long lemma is shared from now on, and this peer is one of its holders.
    void put(Lits permanent, Lbd lbd);
    /// Calls `visit(permanent, lbd)` for each lemma that has come from a peer.
    template <typename Visit>
    void drain(const Visit& visit) {
        if (port_) port_->drain(visit);
    }

    /// Begins a clock whose periods are this link's.
    void drive(TickClock& clock, Ticks limit);
    /// Returns whether the run goes on.
    bool end_period();
    /// Asks whether the run is over, between the ends of periods.
    bool check_over();
    /// Lets the user's callback run, which may raise the stop signal.
    void poll_user() const;
    /// Passes over the periods before this one.
    void jump_to(std::uint64_t time);
    /// Tells the others of a jump that is sure to come. Any thread may call it.
    virtual void promise(std::uint64_t time) const { run_.skip_to(index_, time); }
    void finish(Ending ending);
    /// For a call that may reach code of the user's.
    virtual void call_out(const std::function<void()>& call) { call(); }

protected:
    /// Returns once `done` holds. The bell rings when it may have come true.
    virtual void wait(Bell& bell, const Predicate& done) = 0;
    /// Is called after a batch has been sealed, in a run with peers.
    virtual void between_periods() = 0;
    /// Posts the peer's status, and returns the generation whose clauses it needs.
    virtual std::uint32_t post_status() = 0;
    /// Whether it stops once the workers have all left.
    [[nodiscard]] virtual bool needs_workers() const { return false; }

    Run& run_;
    const std::uint32_t index_;
    const Callbacks* const callbacks_;

private:
    void hand_in(ProofStream::Sequel sequel);

    Counters& counters_;
    ProofLog& proof_;
    std::optional<Port> port_;
    std::uint64_t period_ = 0;
    std::uint64_t time_ = 0;
    bool jumped_ = false;
    bool over_ = false;
    bool deserted_ = false;
    News news_;  // what it tells
};

}  // namespace tutti
