#include "portfolio/services.hpp"

#include <utility>

#include "portfolio/lone_seat.hpp"
#include "rounds/one_shot.hpp"
#include "rounds/walker.hpp"

namespace tutti {
namespace {

// The numbers of the stations. Each worker's local search has one.
constexpr std::uint32_t simplifier_station = 0;
constexpr std::uint32_t enumerator_station = 1;
constexpr std::uint32_t first_walker_station = 2;
constexpr std::uint32_t one_shot_station = first_walker_station + max_workers;

/// A service that reads no lemmas sleeps so long after a turn in which it had nothing to do.
constexpr std::uint64_t periods_between_turns = 16;

}  // namespace

Services::Services(const Options& options, Workers& workers, const VarMap<std::uint32_t>& freezes,
                   const DratFormat* format, Gauge& gauge)
    : options_(options),
      workers_(workers),
      gauge_(gauge),
      one_shot_options_(options),
      simplifier_(station(simplifier_station, 0, format).desk, freezes) {
    one_shot_options_.one_shot = true;
}

Services::Station& Services::station(std::uint32_t number, std::uint32_t worker,
                                     const DratFormat* format) {
    const std::uint64_t stream = (std::uint64_t{1 + number} << 32) + workers_.first_stream();
    const auto [place, is_new] = stations_.try_emplace(
        number, number == one_shot_station ? one_shot_options_ : options_, stream, format);
    if (is_new) workers_[worker].board().attach(place->second.board);
    return place->second;
}

Run::Cast Services::enlist(std::uint32_t workers, bool alone, const Wanted& wanted) {
    posts_.clear();
    if (wanted.simplifier) posts_.emplace_back(station(simplifier_station, 0), 0, nullptr);
    if (wanted.circuit != nullptr) {
        Station& own = station(enumerator_station, 0);
        posts_.emplace_back(own, 0,
                            std::make_unique<Enumerator>(own.desk, *wanted.circuit, wanted.query,
                                                         enumeration, gauge_));
    }
    if (wanted.one_shot != nullptr) {
        Station& own = station(one_shot_station, 0);
        posts_.emplace_back(
            own, 0,
            std::make_unique<OneShot>(own.desk, *wanted.one_shot, wanted.query, one_shot_backoff_));
    }
    for (std::uint32_t index = 0; index < workers && wanted.walk != nullptr; ++index) {
        const double share = workers_[index].worker().core().options.walk_share;
        if (share == 0) continue;
        Station& own = station(first_walker_station + index, index);
        posts_.emplace_back(own, index, std::make_unique<Walker>(own.desk, *wanted.walk, share));
    }
    if (alone) return {workers};
    std::uint32_t next = workers;
    for (Post& post : posts_) post.index = next++;
    return {workers, next - workers, wanted.simplifier};
}

bool Services::start(Run& run) {
    try {
        if (run.exchange() != nullptr) add_to_board(run);
        return true;
    } catch (const std::bad_alloc&) {
        run.abandon(std::make_exception_ptr(Stopped()));
        for (; !posts_.empty() && posts_.back().entry == nullptr; posts_.pop_back())
            run.leave(posts_.back().index);
        return false;
    }
}

void Services::add_to_board(Run& run) {
    const Core& first = workers_[0].worker().core();
    for (Post& post : posts_) {
        const bool simplifies = !post.service;
        // No worker exports again what it has fixed in an earlier run.
        auto take_turns = [&, simplifies, units = simplifies ? first.units() : ClauseList()](
                              PeerSeat& seat, Link& link) {
            seat.short_lemmas = units;
            while (true) {
                seat.begin_turn();
                const Ticks before = seat.clock().now();
                service_of(post).take_turn(seat);
                if (link.over() || !link.end_period()) return;
                if (!simplifies && seat.clock().now() == before)
                    link.jump_to(link.time() + periods_between_turns - 1);
            }
        };
        post.entry = &run.tasks().add([&, take_turns, searched = first.search_ticks()] {
            serve(run, post, {post.entry}, searched, no_limit, take_turns);
            post.entry->time = UINT64_MAX;
        });
    }
}

/// The ticks of simplification miss the cache more than those of search. Beside them it
/// therefore has shorter periods, or the workers would all wait for its serial steps.
void Services::serve(Run& run, Post& post, ServiceLink::Runner runner, Ticks searched, Ticks limit,
                     const std::function<void(PeerSeat&, Link&)>& body) {
    Desk& desk = post.station.desk;
    const bool beside_search = runner.entry != nullptr;
    const bool reads = beside_search && !post.service;
    try {
        Counters own;
        ProofLog proof(desk.proof.format());
        ServiceLink link(run, post.index, reads ? Port::Diet::good : Port::Diet::none, own, proof,
                         desk.counters, post.station.board, runner);
        TickClock clock;
        link.drive(clock, limit);
        const Ticks period =
            reads ? std::max<Ticks>(scaled(run.period(), options_.simplify_pace), 1) : run.period();
        PeerSeat seat(desk, link, clock, period, post.mail, searched,
                      beside_search ? run.period() : 0);
        try {
            body(seat, link);
        } catch (const Stopped&) {  // the run is over, or has reached its limit
        }
        link.finish(beside_search ? Link::Ending::stopped : Link::Ending::done);
        if (options_.period_times) workers_[0].board().note_steps(link.take_steps());
    } catch (...) {
        run.abandon(std::current_exception());
    }
    run.leave(post.index);
}

Ticks Services::run_round(Run& run, TaskArena& arena, const Callbacks& callbacks, Ticks limit,
                          const std::function<void(Seat&)>& round) {
    Post& post = posts_.front();
    post.station.desk.clock.restart(1, nullptr);
    bool completed = false;
    serve(run, post, {nullptr, &arena, &callbacks}, workers_[0].worker().core().search_ticks(),
          limit, [&](PeerSeat& seat, Link& /*link*/) {
              round(seat);
              completed = true;
          });
    // An interrupt ends a round at a tick that its replay would not find again.
    const Ticks elapsed = post.station.desk.clock.elapsed();
    return completed || elapsed >= limit ? std::min(elapsed, limit) : 0;
}

void Services::attend(std::uint32_t index, Link& link, const std::function<void(Finding)>& take) {
    Worker& worker = workers_[index].worker();
    for (Post& post : posts_) {
        if (post.mail.worker != index || link.over()) continue;
        if (post.entry == nullptr) {
            take(take_turn(post, link, worker));
        } else if (post.service) {
            for (Finding& finding : post.mail.findings.take(link.heard_from(post.index)))
                take(std::move(finding));
            if (link.period() < post.next_glimpse) continue;
            post.next_glimpse = link.period() + link.period() / 4 + periods_between_turns;
            post.mail.glimpses.put(link.batch(),
                                   {worker.core().generation, worker.phases().saved()});
        }
    }
}

Finding Services::take_turn(Post& post, Link& link, Worker& worker) {
    const Ticks before = worker.core().clock.now();
    LoneSeat seat(post.station.desk, link, worker);
    service_of(post).take_turn(seat);
    if (worker.core().clock.now() != before) post.station.board.post(post.station.desk.counters, 0);
    return std::move(seat.finding);
}

}  // namespace tutti
