#pragma once

#include <functional>
#include <vector>

#include "base/counters.hpp"
#include "share/duplicate_filter.hpp"
#include "share/exchange.hpp"
#include "share/lbd_filter.hpp"

namespace tutti {

/// One worker's end of the exchange. Only that worker's thread may use it.
class Port {
public:
    /// `on_taken` is told of each long clause that enters the inbox.
    Port(Exchange& exchange, std::uint32_t worker, Counters& counters,
         std::function<void(Lits)> on_taken);

    /// Whether a lemma passes the LBD filter. Units and binary clauses always do.
    bool wants(std::size_t size, Lbd lbd);
    void put(Lits permanent, Lbd lbd);

    /// Ends a period: publishes what was put since the last call.
    void seal(std::uint64_t period, News news);
    /// Hands the same to the gateway, if there is one. The worker is now in `generation`.
    void post(std::uint64_t period, News news, std::uint32_t generation, bool last);

    /// Whether every peer has come as far as the schedule demands at the end of a period.
    [[nodiscard]] bool ready(std::uint64_t period) const;
    /// Sleeps until that is so.
    void await(std::uint64_t period);
    /// Moves peers' batches to the inbox, as the schedule says. Returns the sum of their news.
    News collect(std::uint64_t period);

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

    ClauseBuffer& own() { return exchange_.buffers[worker_]; }
    void collect_from(std::uint32_t peer, std::uint64_t period, News& news);
    void replay_from(std::uint32_t peer, News& news);
    void receive(std::uint32_t peer, News& news);
    void collect_deliveries(Gateway& gateway, std::uint64_t period, News& news);
    void take(Lits lemma, Lbd lbd, bool affordable);
    bool is_fresh(Lits lemma);

    Exchange& exchange_;
    std::uint32_t worker_;
    Counters& counters_;
    std::function<void(Lits)> on_taken_;
    LbdFilter export_filter_;
    LbdFilter import_filter_;
    std::uint64_t conflicts_seen_;
    DuplicateFilter duplicate_filter_;
    std::vector<Cursor> cursors_;
    Batch outgoing_;
    Batch incoming_;
    Lemmas inbox_;
    Lemmas draining_;

    Lemmas for_gateway_;
    std::uint64_t deliveries_taken_ = 0;
    std::uint64_t conflicts_at_delivery_;
};

}  // namespace tutti
