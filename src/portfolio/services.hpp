#pragma once

#include <list>
#include <map>

#include "portfolio/peer_seat.hpp"
#include "portfolio/workers.hpp"
#include "rounds/enumerator.hpp"
#include "rounds/simplifier.hpp"

namespace tutti {

/// The portfolio's services, and their seats in a run. Their counters are reported with those of
/// their own worker, which is the first for all but local search.
class Services {
public:
    /// Which are wanted in a run. Null means not.
    struct Wanted {
        bool simplifier;
        const UserClauses* circuit;
        const UserClauses* walk;
        const UserClauses* one_shot;
        const Query& query;
    };

    Services(const Options& options, Workers& workers, const VarMap<std::uint32_t>& freezes,
             const DratFormat* format, Gauge& gauge);

    Simplifier& simplifier() { return simplifier_; }
    [[nodiscard]] const Simplifier& simplifier() const { return simplifier_; }

    /// Chooses those of the next run of so many workers. They take turns with one that is `alone`.
    Run::Cast enlist(std::uint32_t workers, bool alone, const Wanted& wanted);
    /// Puts them on the run's task board, unless they take turns. If the system has no stack for
    /// one, abandons the run and returns false.
    [[nodiscard]] bool start(Run& run);
    /// Lets a worker, between its periods, trade with its services or give them their turns.
    void attend(std::uint32_t index, Link& link, const std::function<void(Finding)>& take);
    /// Frees what only the last run needed.
    void dismiss() { posts_.clear(); }

    /// Plays the simplifier's part on this thread, in a run that is one round and has `arena` for
    /// its tasks. Returns the ticks that have elapsed, at most `limit`, or 0 if it was interrupted.
    Ticks run_round(Run& run, TaskArena& arena, const Callbacks& callbacks, Ticks limit,
                    const std::function<void(Seat&)>& round);

    /// The enumeration goes on from this in each run.
    Enumerator::Progress enumeration;

private:
    struct Station {
        Station(const Options& options, std::uint64_t stream, const DratFormat* format)
            : desk(options, stream, format) {}

        Desk desk;
        StatusBoard board;
    };
    /// A service in one run.
    struct Post {
        Post(Station& its_station, std::uint32_t worker, std::unique_ptr<Service> own)
            : station(its_station), mail{worker}, service(std::move(own)) {}

        Station& station;
        Mail mail;
        std::unique_ptr<Service> service;  ///< null for the simplifier
        std::uint32_t index = 0;           ///< among the peers
        std::uint64_t next_glimpse = 0;    ///< a period of its worker
        TaskBoard::Entry* entry = nullptr;
    };

    Station& station(std::uint32_t number, std::uint32_t worker,
                     const DratFormat* format = nullptr);
    Service& service_of(Post& post) { return post.service ? *post.service : simplifier_; }
    void add_to_board(Run& run);
    Finding take_turn(Post& post, Link& link, Worker& worker);
    void serve(Run& run, Post& post, ServiceLink::Runner runner, Ticks searched, Ticks limit,
               const std::function<void(PeerSeat&, Link&)>& body);

    const Options& options_;
    Workers& workers_;
    Gauge& gauge_;
    Options one_shot_options_;
    Backoff one_shot_backoff_;
    std::map<std::uint32_t, Station> stations_;
    Simplifier simplifier_;
    std::list<Post> posts_;
};

}  // namespace tutti
