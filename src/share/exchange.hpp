#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "base/counters.hpp"
#include "share/archive.hpp"
#include "share/clause_buffer.hpp"
#include "share/duplicate_filter.hpp"
#include "share/export_filter.hpp"
#include "share/import_schedule.hpp"
#include "share/recording.hpp"

namespace tutti {

/// The buffers of all the workers of one run.
struct Exchange {
    /// `import_budget` is the literals that one worker should receive in a period, from all its
    /// peers together, if there are few. Importing never costs more than four times that.
    Exchange(std::uint32_t workers, ImportSchedule its_schedule, std::uint64_t import_budget,
             Recording* its_recording = nullptr);

    /// Says that a worker will neither seal nor read again.
    void close(std::uint32_t worker);

    ImportSchedule schedule;
    double export_budget;
    std::deque<ClauseBuffer> buffers;
    Recording* recording;
    std::deque<Archive> archives;  ///< only in a replay
};

/// One worker's end of the exchange. Only that worker's thread may use it.
class Port {
public:
    /// `on_refused` is told of each long clause of a peer that will not reach the inbox.
    Port(Exchange& exchange, std::uint32_t worker, Counters& counters,
         std::function<void(Lits)> on_refused);

    /// Whether a lemma passes the LBD filter. Units and binary clauses always do.
    bool wants(std::size_t size, Lbd lbd);
    void put(Lits permanent, Lbd lbd);

    /// Ends the period: publishes what was put since the last call.
    void seal(News news);
    /// Whether `collect` would return without waiting.
    [[nodiscard]] bool ready() const;
    /// Moves peers' batches to the inbox, as the schedule says. Returns the sum of their news.
    News collect();

    /// Calls `visit(lits, lbd)` for each lemma in the inbox, and empties it.
    template <typename Visit>
    void drain(const Visit& visit) {
        inbox_.for_each(visit);
        inbox_.words.clear();
    }

private:
    struct Cursor {
        std::uint64_t batches = 0;
        std::uint32_t units = 0;
    };

    ClauseBuffer& own() { return exchange_.buffers[worker_]; }
    void collect_from(std::uint32_t peer, News& news);
    void replay_from(std::uint32_t peer, News& news);
    void receive(std::uint32_t peer, News& news);

    Exchange& exchange_;
    std::uint32_t worker_;
    Counters& counters_;
    std::function<void(Lits)> on_refused_;
    ExportFilter export_filter_;
    DuplicateFilter duplicate_filter_;
    std::vector<Cursor> cursors_;
    Batch outgoing_;
    std::deque<std::array<Lit, 2>> waiting_binaries_;  // those that did not fit into a batch yet
    Batch incoming_;
    Lemmas inbox_;
};

}  // namespace tutti
