#pragma once

#include <utility>

#include "portfolio/linked_seat.hpp"
#include "search/worker.hpp"

namespace tutti {

/// The seat for one turn of a service beside a lone worker. It uses that worker's thread, clock and
/// link, and reads its lemmas in place.
class LoneSeat final : public LinkedSeat {
public:
    LoneSeat(Desk& desk, Link& link, Worker& worker)
        : LinkedSeat(desk, link, worker.core().clock, link.run().period()),
          worker_(worker),
          core_(worker.core()) {}
    ~LoneSeat() override { core_.ticks_away = core_.clock.now() - searched_; }

    [[nodiscard]] Ticks searched() const override { return searched_; }
    ClauseList take_lemmas() override { return core_.lemmas(Port::good_lbd); }
    void share(Lits permanent) override { finding.lemmas.add(permanent); }
    void publish(std::shared_ptr<const Generation> generation) override {
        finding = {};  // the generation has it all
        LinkedSeat::publish(std::move(generation));
    }
    std::optional<Glimpse> glimpse() override {
        return Glimpse{core_.generation, worker_.phases().saved()};
    }
    void report(Finding found) override { finding = std::move(found); }

    Finding finding;

private:
    TaskPool pool_for(std::uint32_t /*cores*/) override { return TaskPool(); }
    void on_elapsed(Ticks ticks) override { core_.counters.simplify_ticks += ticks; }

    Worker& worker_;
    Core& core_;
    const Ticks searched_ = core_.search_ticks();
};

}  // namespace tutti
