#pragma once

#include <thread>

#include "portfolio/link.hpp"
#include "rounds/service.hpp"

namespace tutti {

/// What the two kinds of seat have in common: how a job passes the periods of a link.
///
/// A job has a clock of its own. Whenever a period's worth of ticks has elapsed on that, the link
/// ends a period. So the peers hear what the job has found, and it hears when the run is over.
class LinkedSeat : public Seat, RoundClock::Listener {
public:
    /// `period` is the ticks of a job that fill one.
    LinkedSeat(Desk& desk, Link& link, TickClock& clock, Ticks period)
        : desk_(desk), link_(link), clock_(clock), period_(period) {}

    [[nodiscard]] std::uint32_t workers() const override { return link_.run().workers(); }
    TickClock& clock() override { return clock_; }
    void run(std::uint32_t cores, const std::function<void()>& job) override;
    void log(int level, std::string_view line) override;
    void publish(std::shared_ptr<const Generation> generation) override;
    [[nodiscard]] bool survives_shortage() const override {
        return link_.run().survives_shortage();
    }

protected:
    virtual TaskPool pool_for(std::uint32_t cores) = 0;
    /// Is told of the ticks of a job as they elapse.
    virtual void on_elapsed(Ticks /*ticks*/) {}

    Desk& desk_;
    Link& link_;

private:
    [[nodiscard]] Ticks alarm_after(Ticks elapsed) const override;
    void checkpoint(Ticks elapsed) override;
    bool on_progress(Ticks elapsed) override;

    [[nodiscard]] std::uint64_t last_period_within(Ticks elapsed) const;
    void charge(Ticks elapsed);

    TickClock& clock_;
    const Ticks period_;
    const std::thread::id calling_thread_ = std::this_thread::get_id();
    // Of the present job.
    std::uint64_t start_ = 0;
    Ticks limit_ = 0;
    Ticks charged_ = 0;
};

}  // namespace tutti
