#include "portfolio/cube_table.hpp"

#include <utility>

#include "checkpoint/codec.hpp"

namespace tutti {
namespace {

/// A free-running worker rests while the dealer has so many of its tallies to read. Else models
/// would pile up behind a slow reader.
constexpr std::size_t most_unread_tallies = 32;

/// A request and its answer each take two letters, and the first worker is not always at the table.
Ticks lag_in(const Run& run) {
    const std::uint64_t between_machines = run.gateway() != nullptr ? run.gateway()->periods() : 0;
    const std::uint64_t letter = run.in_step() ? run.options().margin + 2 + run.workers() / 16 : 4;
    return 4 * (letter + between_machines) * run.period();
}

}  // namespace

CubeTable::CubeTable(Agenda& agenda, Workers& workers, Run& run, Remote::Place place, Gauge& gauge)
    : agenda_(agenda), first_core_(workers[0].worker().core()), first_number_(place.first_worker) {
    agenda.concluded = false;
    for (std::uint32_t index = 0; index < run.workers(); ++index)
        seats_.emplace_back(workers[index].worker(), first_number_ + index, agenda);
    if (first_number_ > 0) return;
    const std::uint32_t players = run.gateway() != nullptr ? place.all_workers : run.workers();
    dealer_.emplace(agenda, first_core_, players, lag_in(run), gauge);
    for (std::uint32_t index = 0; index < run.workers(); ++index) dealer_->seat(index);
    for (Order& order : dealer_->first_deal()) {
        Hand& hand = seats_[order.worker].hand;
        hand.obey(std::move(order));
    }
}

/// A tally must not overtake the proof of what it says.
void CubeTable::seat(std::uint32_t index, WorkerLink& link) {
    link.after_proof = [this, index, &link](bool last) {
        if (!deals(index)) return send_tally(index, link, last);
        if (last) send_orders(link, dealer_->stop());
    };
}

void CubeTable::send_tally(std::uint32_t index, Link& link, bool last) {
    std::optional<Tally> tally = seats_[index].hand.take_tally(last);
    if (!tally) return;
    if (dealer_) seats_[index].tallies.put(link.batch(), std::move(*tally));
    else link.send_abroad(encode(*tally));
}

void CubeTable::take_orders(std::uint32_t index, Link& link) {
    Seat& seat = seats_[index];
    for (Order& order : seat.orders.take(link.heard_from(0))) seat.hand.obey(std::move(order));
    for (const std::string& letter : link.take_from_abroad())
        if (!dealer_)
            if (auto order = decode<Order>(letter); order.worker == first_number_ + index)
                seat.hand.obey(std::move(order));
}

void CubeTable::read_tallies(Link& link) {
    if (std::optional<Tally> own = seats_[0].hand.take_tally(false)) dealer_->read(std::move(*own));
    for (std::uint32_t index = 1; index < seats_.size(); ++index)
        for (Tally& tally : seats_[index].tallies.take(link.heard_from(index)))
            dealer_->read(std::move(tally));
    for (const std::string& letter : link.take_from_abroad()) dealer_->read(decode<Tally>(letter));
}

void CubeTable::send_orders(Link& link, std::vector<Order> orders) {
    for (Order& order : orders) {
        const std::uint32_t worker = order.worker;
        if (worker == 0) seats_[0].hand.obey(std::move(order));
        else if (worker < seats_.size()) seats_[worker].orders.put(link.batch(), std::move(order));
        else link.send_abroad(encode(order));
    }
}

std::optional<Result> CubeTable::play(std::uint32_t index, WorkerLink& link, Count conflict_limit) {
    Seat& seat = seats_[index];
    if (deals(index)) {
        read_tallies(link);
        send_orders(link, dealer_->deal());
        const Dealer::Verdict verdict = dealer_->verdict();
        agenda_.concluded = verdict != Dealer::Verdict::open;
        if (verdict == Dealer::Verdict::refuted) first_core_.refute();
        if (agenda_.concluded && agenda_.aim == Aim::all_models && agenda_.proves &&
            agenda_.closed())
            first_core_.proof.add(Lits());
        if (agenda_.concluded) return first_core_.refuted ? Result::unsatisfiable : Result::unknown;
    } else {
        take_orders(index, link);
    }
    if (seat.hand.told_to_stop()) throw Stopped();

    const bool crowds = agenda_.aim == Aim::all_models && !link.run().in_step() &&
                        seat.tallies.size() > most_unread_tallies;
    if (seat.hand.empty() || crowds) link.rest();
    else if (const Result result = seat.hand.play(conflict_limit); result != Result::unknown)
        return result;
    return std::nullopt;
}

void CubeTable::clear() {
    for (Seat& seat : seats_) {
        for (Tally& tally : seat.tallies.take(UINT64_MAX)) dealer_->read(std::move(tally));
        seat.hand.fold();
        if (std::optional<Tally> last = seat.hand.take_tally(true)) dealer_->read(std::move(*last));
    }
    dealer_->close_book();
    agenda_.concluded |= dealer_->has_had_enough();  // perhaps only with these last tallies
}

}  // namespace tutti
