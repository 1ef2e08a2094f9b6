#pragma once

#include <deque>
#include <map>

#include "cubes/agenda.hpp"
#include "platform/gauge.hpp"
#include "search/core.hpp"

namespace tutti {

/// Keeps the one list of open cubes during a run, and deals them to the hands. It works between the
/// periods of the first worker, on that one's clock and in its proof.
///
/// When the list is closed, the rest is searched briefly. If that is closed too, the cubes cover
/// the formula, and their negations refute it.
class Dealer {
public:
    enum class Verdict {
        open,
        ended,    ///< the book says how
        refuted,  ///< the formula; the empty clause now follows by unit propagation
    };

    /// `lag` is about how long a cube takes to reach a hand that has asked for it.
    Dealer(Agenda& agenda, Core& core, std::uint32_t workers, Ticks lag, Gauge& gauge);

    /// Says that a worker takes part, before its first tally does.
    void seat(std::uint32_t worker) { players_[worker].present = true; }
    void read(Tally tally);
    /// The orders before the run begins.
    std::vector<Order> first_deal();
    /// The orders that follow from what it has read.
    std::vector<Order> deal();
    /// The orders that end the run.
    [[nodiscard]] std::vector<Order> stop() const;
    [[nodiscard]] Verdict verdict() const;
    /// Whether the visitor of models has asked for no more.
    [[nodiscard]] bool has_had_enough() const { return !listing_; }
    /// After the run: puts every cube that is not closed back into the book.
    void close_book();

private:
    struct Player {
        bool present = false;
        std::size_t held = 0;
        Ticks may_ask_from = 0;
    };
    /// A cube as the dealer last saw it.
    struct Dealt {
        std::uint32_t worker;
        Cube cube;
    };
    using Orders = std::map<std::uint32_t, Order>;

    void read_event(Tally::Event event);
    void visit_models(const Tally& tally);
    void add_part(Cube part);
    void close_part(std::uint64_t origin);
    void give_up(std::uint64_t origin);
    void drop_from(std::uint64_t origin);
    void drop(const std::function<bool(std::uint64_t origin)>& is_dropped);
    void begin_rest();
    Order confirmation(Cube witness);

    [[nodiscard]] std::size_t stock() const { return parts_.size() + waiting_.size(); }
    Cube draw();
    void deal_to(std::uint32_t worker, std::size_t count, Orders& orders);
    void deal_stock(Orders& orders);
    void ask_for_more(Orders& orders);
    void show_progress() const;

    Agenda& agenda_;
    Book& book_;
    Core& core_;
    Ticks lag_;
    Gauge& gauge_;
    std::vector<Player> players_;

    std::deque<std::uint64_t> waiting_;  // origins
    std::deque<Cube> parts_;             // of begun origins, and not dealt
    std::map<std::uint64_t, Dealt> dealt_;
    std::map<std::uint64_t, std::size_t> open_parts_;  // by origin, dealt or not
    std::multimap<std::uint64_t, std::vector<Lit>> joins_;
    std::uint64_t next_number_ = 0;
    std::uint64_t horizon_ = UINT64_MAX;
    std::uint64_t horizon_told_ = UINT64_MAX;

    Count settled_ = 0;  // origins of the list
    Count parts_closed_ = 0;
    Ticks ticks_ = 0;  // of this run
    std::optional<Ticks> first_model_at_;
    bool listing_ = true;
    bool confirming_ = false;
    bool stopping_ = false;
};

}  // namespace tutti
