#pragma once

#include <deque>
#include <optional>

#include "cubes/dealer.hpp"
#include "cubes/hand.hpp"
#include "portfolio/mailbox.hpp"
#include "portfolio/workers.hpp"

namespace tutti {

/// Seats the workers of a run round a list of cubes: gives each a hand and the very first the
/// dealer too, and carries their letters. Those for other machines go through the gateway.
class CubeTable {
public:
    CubeTable(Agenda& agenda, Workers& workers, Run& run, Remote::Place place, Gauge& gauge);

    /// Before a worker's first period.
    void seat(std::uint32_t index, WorkerLink& link);
    /// Takes the place of `Worker::search`. What it returns ends the run, even if that is
    /// `unknown`. Throws `Stopped` once another worker has left.
    std::optional<Result> play(std::uint32_t index, WorkerLink& link, Count conflict_limit);
    /// After the run, on the first machine: brings the book up to date.
    void clear();

private:
    struct Seat {
        Seat(Worker& worker, std::uint32_t number, const Agenda& agenda)
            : hand(worker, number, agenda) {}

        Hand hand;
        Mailbox<Order> orders;
        Mailbox<Tally> tallies;
    };

    [[nodiscard]] bool deals(std::uint32_t index) const { return dealer_ && index == 0; }
    void send_tally(std::uint32_t index, Link& link, bool last);
    void take_orders(std::uint32_t index, Link& link);
    void read_tallies(Link& link);
    void send_orders(Link& link, std::vector<Order> orders);

    Agenda& agenda_;
    Core& first_core_;
    std::uint32_t first_number_;
    std::deque<Seat> seats_;
    std::optional<Dealer> dealer_;  // only on the first machine
};

}  // namespace tutti
