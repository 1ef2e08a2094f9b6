#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "base/counters.hpp"
#include "share/duplicate_filter.hpp"
#include "share/exchange.hpp"
#include "share/lbd_filter.hpp"

namespace tutti {

/// One peer's end of the exchange. Only that peer may use it.
class Port {
public:
    /// Which lemmas it takes.
    enum class Diet {
        affordable,  ///< the best, as many as the peer's conflicts pay for
        good,        ///< all of low LBD, and those that replace a clause of the formula
        none,        ///< it only wants the news
    };
    /// Returns once the condition holds. The bell rings when it may have come true.
    using Wait = std::function<void(Bell&, const Predicate&)>;

    /// The highest LBD of a `good` lemma.
    static constexpr Lbd good_lbd = 8;

    /// `on_taken` is told of each long clause that enters the inbox.
    Port(Exchange& exchange, std::uint32_t index, Diet diet, Counters& counters, Wait wait,
         std::function<void(Lits)> on_taken);

    /// Whether a lemma passes the LBD filter. Units and binary clauses always do.
    bool wants(std::size_t size, Lbd lbd);
    void put(Lits permanent, Lbd lbd);

    /// Ends a period. Publishes what was put, if that is its turn or its last.
    void seal(std::uint64_t period, News news, bool last = false);
    /// The number of the batch that a period's lemmas go into, at the earliest.
    [[nodiscard]] std::uint64_t batch_of(std::uint64_t period) const {
        return exchange_.schedule.is_deterministic() ? period : sealed_;
    }
    /// Hands the same to the gateway, if there is one. The worker is now in `generation`.
    void post(std::uint64_t period, News news, std::uint32_t generation, bool last);

    /// Has a letter go with the next post.
    void send_abroad(std::string letter) { letters_out_.push_back(std::move(letter)); }
    /// Those that have been delivered to this machine since the last call, whoever they are for.
    Letters take_from_abroad() { return std::exchange(letters_in_, {}); }

    /// Waits until every peer has come as far as the schedule demands at the end of a period.
    void await(std::uint64_t period);
    /// Moves batches to the inbox, and waits for them if the schedule says so. Returns their news.
    News collect(std::uint64_t period);
    /// The batches of a peer before this one have been collected or passed over.
    [[nodiscard]] std::uint64_t heard_from(std::uint32_t peer) const {
        return cursors_[peer].batches;
    }
    /// After `collect`: whether all the workers have left.
    [[nodiscard]] bool deserted(std::uint64_t period) const;

    /// Calls `visit(lits, lbd)` for each lemma in the inbox, and empties it. The visitor may end
    /// periods: what they bring waits for the next call.
    template <typename Visit>
    void drain(const Visit& visit) {
        draining_.words.clear();
        std::swap(inbox_, draining_);
        draining_.for_each(visit);
    }

private:
    struct Cursor {
        std::uint64_t batches = 0;
        std::uint64_t wanted_from = 0;  ///< those between the two are given up
        std::uint32_t shorts = 0;
    };

    ClauseBuffer& own() { return exchange_.buffers[index_]; }
    /// Calls `visit(peer)` for those whose turn it is to seal a batch in this period.
    template <typename Visit>
    void for_each_due(std::uint64_t period, const Visit& visit) const;
    /// Returns whether the batch has been sealed or skipped, rather than its buffer closed.
    bool await_batch(ClauseBuffer& buffer, std::uint64_t number);
    void await_gateway(std::uint64_t period);
    void collect_from(std::uint32_t peer, std::uint64_t period, News& news);
    void replay_from(std::uint32_t peer, News& news);
    void receive(std::uint32_t peer, News& news);
    void collect_deliveries(Gateway& gateway, std::uint64_t period, News& news);
    void take(Lits lemma, Lbd lbd, bool affordable);

    Exchange& exchange_;
    Gateway* gateway_;
    std::uint32_t index_;
    Diet diet_;
    Counters& counters_;
    Wait wait_;
    std::function<void(Lits)> on_taken_;
    LbdFilter export_filter_;
    LbdFilter import_filter_;
    std::uint64_t conflicts_seen_;
    DuplicateFilter duplicate_filter_;
    std::vector<Cursor> cursors_;
    Batch outgoing_;
    std::uint32_t periods_held_ = 0;  // for which `outgoing_` has gathered lemmas
    std::uint64_t sealed_ = 0;
    Batch incoming_;
    Lemmas inbox_;
    Lemmas draining_;

    Lemmas for_gateway_;
    Letters letters_out_;
    Letters letters_in_;
    std::uint64_t deliveries_taken_ = 0;
    std::uint64_t conflicts_at_delivery_;
};

}  // namespace tutti
