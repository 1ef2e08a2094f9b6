#include "cubes/dealer.hpp"

#include <utility>

#include "cubes/coverage.hpp"
#include "cubes/hand.hpp"

namespace tutti {
namespace {

using Status = Book::Status;

/// Enough for a gap that the formula's own constraints rule out, or that a cuber has left because
/// its lookahead refuted it. A cube that is missing takes more.
constexpr Allowance gap_allowance{100, no_limit};

std::vector<Order> addressed(std::map<std::uint32_t, Order>&& orders) {
    std::vector<Order> list;
    for (auto& [worker, order] : orders) list.emplace_back(std::move(order)).worker = worker;
    return list;
}

}  // namespace

Dealer::Dealer(Agenda& agenda, Core& core, std::uint32_t workers, Ticks lag, Gauge& gauge)
    : agenda_(agenda),
      book_(agenda.book),
      core_(core),
      lag_(lag),
      gauge_(gauge),
      players_(workers) {
    for (const std::uint64_t origin : Forecast::order(book_.rest())) {
        if (book_.status[origin] == Status::waiting) waiting_.push_back(origin);
        else if (book_.status[origin] != Status::begun) ++settled_;
    }
    for (Cube& part : std::exchange(book_.parts, {})) add_part(std::move(part));
    for (Book::Join& join : std::exchange(book_.joins, {}))
        joins_.emplace(join.origin, std::move(join.lits));
    if (book_.witness) drop_from(book_.witness->origin);
}

void Dealer::close_book() {
    for (auto& [number, dealt] : dealt_) book_.parts.push_back(std::move(dealt.cube));
    std::ranges::move(parts_, std::back_inserter(book_.parts));
    for (auto& [origin, lits] : joins_) book_.joins.push_back({origin, std::move(lits)});
}

void Dealer::read(Tally tally) {
    players_[tally.worker].present = true;
    stopping_ |= tally.leaves;
    visit_models(tally);
    for (Tally::Event& event : tally.events) read_event(std::move(event));
    core_.clock.charge(100 * tally.events.size());
}

/// A model that comes after the user has had enough becomes a cube, to be found again.
void Dealer::visit_models(const Tally& tally) {
    Agenda::Listing& listing = agenda_.listing;
    const std::size_t size = listing.shown.size();
    for (std::uint64_t index = 0; index < tally.models; ++index) {
        const auto values = std::span(tally.values).subspan(index * size, size);
        if (listing_) {
            ++listing.visited;
            if (!first_model_at_) first_model_at_ = core_.clock.now();
            listing_ = listing.visit(values);
            continue;
        }
        Cube again{0, agenda_.cubes[0], {}, 0};
        for (std::size_t at = 0; at < size; ++at)
            again.lits.emplace_back(listing.shown[at], !values[at]);
        add_part(std::move(again));
    }
    core_.clock.charge(tally.models * (20 + 2 * size));
}

void Dealer::read_event(Tally::Event event) {
    using Kind = Tally::Event::Kind;
    const auto found = dealt_.find(event.number);
    if (found == dealt_.end()) return;  // it was dropped meanwhile
    auto& [worker, cube] = found->second;
    const std::uint64_t origin = cube.origin;
    ticks_ += event.ticks;
    book_.forecast.note(origin, event.ticks,
                        event.kind == Kind::given_up ? cube.share : event.share);
    if (event.kind == Kind::worked) return;
    if (event.kind == Kind::halved) {
        if (agenda_.proves && core_.proof.enabled())
            joins_.emplace(origin, std::vector(cube.stem().begin(), cube.stem().end()));
        cube = event.cube.sibling();
        return add_part(std::move(event.cube));
    }
    --players_[worker].held;
    dealt_.erase(found);
    if (event.kind == Kind::returned) {
        parts_.push_front(std::move(event.cube));
    } else if (event.kind == Kind::satisfied) {
        book_.witness = std::move(event.cube);
        drop_from(origin);
    } else if (event.kind == Kind::closed) {
        close_part(origin);
    } else {
        give_up(origin);
    }
}

void Dealer::give_up(std::uint64_t origin) {
    book_.status[origin] = Status::given_up;
    if (origin < book_.rest()) ++settled_;
    drop([origin](std::uint64_t each) { return each == origin; });
}

void Dealer::add_part(Cube part) {
    ++open_parts_[part.origin];
    parts_.push_back(std::move(part));
}

void Dealer::close_part(std::uint64_t origin) {
    ++parts_closed_;
    if (--open_parts_[origin] > 0) return;
    open_parts_.erase(origin);
    if (origin < book_.rest()) ++settled_;
    book_.status[origin] = Status::closed;
    const auto [first, last] = joins_.equal_range(origin);
    for (auto join = last; join != first;) prove_closed((--join)->second, core_.proof);
    joins_.erase(first, last);
}

void Dealer::drop_from(std::uint64_t origin) {
    const auto is_later = [origin](std::uint64_t each) { return each >= origin; };
    horizon_ = origin;
    std::erase_if(waiting_, is_later);
    drop(is_later);
}

/// Forgets the parts of some origins. What the hands still say of them is passed over.
void Dealer::drop(const std::function<bool(std::uint64_t origin)>& is_dropped) {
    std::erase_if(parts_, [&](const Cube& part) { return is_dropped(part.origin); });
    std::erase_if(dealt_, [&](const auto& entry) {
        const bool dropped = is_dropped(entry.second.cube.origin);
        if (dropped) --players_[entry.second.worker].held;
        return dropped;
    });
    std::erase_if(open_parts_, [&](const auto& entry) { return is_dropped(entry.first); });
    std::erase_if(joins_, [&](const auto& entry) { return is_dropped(entry.first); });
}

void Dealer::begin_rest() {
    const std::uint64_t rest = book_.rest();
    std::optional<Cases> cases = find_cases(agenda_.cubes, core_.clock);
    if (!core_.clock.keep_going()) return;
    book_.status[rest] = cases ? Status::begun : Status::given_up;
    if (!cases) return;
    if (core_.proof.enabled())
        for (std::vector<Lit>& inner : cases->inner) joins_.emplace(rest, std::move(inner));
    book_.leaves_gaps = !cases->gaps.empty();
    ++open_parts_[rest];
    for (std::vector<Lit>& gap : cases->gaps)
        add_part({rest, std::move(gap), {}, 0, gap_allowance});
    close_part(rest);
}

Dealer::Verdict Dealer::verdict() const {
    if (!listing_ ||
        (first_model_at_ && core_.clock.now() - *first_model_at_ >= agenda_.listing.patience))
        return Verdict::ended;
    if (!waiting_.empty() || !open_parts_.empty()) return Verdict::open;
    if (book_.witness) return book_.witness->origin < book_.rest() ? Verdict::open : Verdict::ended;
    if (agenda_.aim == Aim::all_models || !agenda_.closed()) return Verdict::ended;
    const Status rest = book_.status[book_.rest()];
    if (rest == Status::waiting) return Verdict::open;
    return rest == Status::closed ? Verdict::refuted : Verdict::ended;
}

std::vector<Order> Dealer::first_deal() {
    Orders orders;
    deal_stock(orders);
    return addressed(std::move(orders));
}

std::vector<Order> Dealer::deal() {
    if (stopping_) return stop();
    Orders orders;
    if (waiting_.empty() && open_parts_.empty() && verdict() == Verdict::open) {
        if (!book_.witness) begin_rest();
        else if (!std::exchange(confirming_, true)) orders[0] = confirmation(*book_.witness);
    }
    deal_stock(orders);
    ask_for_more(orders);
    if (std::exchange(horizon_told_, horizon_) != horizon_)
        for (std::uint32_t worker = 0; worker < players_.size(); ++worker)
            orders[worker].horizon = horizon_;
    core_.clock.charge(2 * players_.size());
    show_progress();
    return addressed(std::move(orders));
}

std::vector<Order> Dealer::stop() const {
    Orders orders;
    for (std::uint32_t worker = 0; worker < players_.size(); ++worker) orders[worker].stop = true;
    return addressed(std::move(orders));
}

Order Dealer::confirmation(Cube witness) {
    const std::vector<Lit>& cube = agenda_.cubes[witness.origin];
    witness.lits.insert(witness.lits.begin(), cube.begin(), cube.end());
    return {.cubes = {{next_number_++, std::move(witness)}}, .confirm = true};
}

Cube Dealer::draw() {
    if (parts_.empty()) {
        const std::uint64_t origin = waiting_.front();
        waiting_.pop_front();
        book_.status[origin] = Status::begun;
        add_part({origin, agenda_.cubes[origin], {}, 1, book_.allowance});
    }
    Cube next = std::move(parts_.front());
    parts_.pop_front();
    return next;
}

void Dealer::deal_to(std::uint32_t worker, std::size_t count, Orders& orders) {
    players_[worker].held += count;
    for (; count > 0; --count) {
        const Dealt& dealt = dealt_[next_number_] = {worker, draw()};
        orders[worker].cubes.emplace_back(next_number_++, dealt.cube);
        core_.clock.charge(100 + dealt.cube.lits.size());
    }
}

/// A hand should last until more can reach it. Neighbours in the list share lemmas, so they go to
/// one worker in runs, which get shorter towards the end (Polychronopoulos and Kuck 1987).
void Dealer::deal_stock(Orders& orders) {
    const std::size_t workers = players_.size();
    const std::size_t reserve = 1 + lag_ * parts_closed_ / (ticks_ + 1);
    const std::size_t run = std::max<std::size_t>(reserve, book_.rest() / (32 * workers));
    for (const bool starving_only : {true, false})
        for (std::uint32_t worker = 0; worker < workers && stock() > 0; ++worker) {
            const Player& player = players_[worker];
            const bool needs =
                starving_only ? player.held == 0 : player.held <= reserve && stock() > workers;
            if (player.present && needs)
                deal_to(worker, std::clamp<std::size_t>(stock() / (2 * workers), 1, run), orders);
        }
}

/// Those who hold most are asked first, and of those the ones that were asked longest ago.
void Dealer::ask_for_more(Orders& orders) {
    const Ticks now = core_.clock.now();
    std::vector<std::uint32_t> givers;
    std::ptrdiff_t wanted = 0;
    for (std::uint32_t worker = 0; worker < players_.size(); ++worker) {
        const Player& player = players_[worker];
        if (player.held == 0) wanted += player.present ? 1 : 0;
        else if (player.may_ask_from > now) --wanted;
        else givers.push_back(worker);
    }
    if (wanted <= 0) return;
    std::ranges::stable_sort(givers, {}, [this](std::uint32_t worker) {
        return std::pair(SIZE_MAX - players_[worker].held, players_[worker].may_ask_from);
    });
    givers.resize(std::min(givers.size(), static_cast<std::size_t>(wanted)));
    for (const std::uint32_t worker : givers) {
        orders[worker].give = true;
        players_[worker].may_ask_from = now + lag_ / 2;
    }
}

void Dealer::show_progress() const {
    const Forecast::Stratum total = book_.forecast.total();
    const bool lists = agenda_.aim == Aim::all_models;
    gauge_.post({lists                           ? "models"
                 : agenda_.aim == Aim::any_model ? "conquering"
                                                 : "cubes",
                 total.closed / static_cast<double>(std::max<std::uint64_t>(total.cubes, 1)),
                 lists ? agenda_.listing.visited : settled_, static_cast<double>(total.ticks),
                 book_.forecast.ticks_left()});
}

}  // namespace tutti
