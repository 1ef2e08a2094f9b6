#pragma once

#include "portfolio/linked_seat.hpp"
#include "portfolio/mailbox.hpp"
#include "portfolio/service_link.hpp"

namespace tutti {

/// Between a service and its own worker.
struct Mail {
    std::uint32_t worker = 0;
    Mailbox<Glimpse> glimpses{};
    Mailbox<Finding> findings{};
};

/// The seat of a service that is a peer of the workers, with a link and a clock of its own.
class PeerSeat final : public LinkedSeat {
public:
    /// `searched` is what a worker had searched when the run began. It grows by
    /// `search_per_period`.
    PeerSeat(Desk& desk, ServiceLink& link, TickClock& clock, Ticks period, Mail& mail,
             Ticks searched, Ticks search_per_period)
        : LinkedSeat(desk, link, clock, period),
          own_link_(link),
          mail_(mail),
          searched_before_(searched),
          search_per_period_(search_per_period) {}

    /// Takes in what has come since the last turn, and lets go of what that turn has used.
    void begin_turn();

    [[nodiscard]] Ticks searched() const override {
        return searched_before_ + link_.time() * search_per_period_;
    }
    ClauseList take_lemmas() override;
    void share(Lits permanent) override;
    std::optional<Glimpse> glimpse() override { return glimpse_; }
    void report(Finding finding) override { mail_.findings.put(link_.batch(), std::move(finding)); }

    ClauseList short_lemmas;

private:
    TaskPool pool_for(std::uint32_t cores) override { return own_link_.pool_for(cores); }
    void release(ClauseList& lemmas);

    ServiceLink& own_link_;
    Mail& mail_;
    Ticks searched_before_;
    Ticks search_per_period_;
    std::optional<Glimpse> glimpse_;
    // Long lemmas, which it holds in the proof.
    ClauseList replacements_;
    ClauseList newer_;
    ClauseList older_;
    ClauseList taken_;
};

}  // namespace tutti
