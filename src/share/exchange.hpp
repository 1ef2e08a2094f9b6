#pragma once

#include <deque>
#include <optional>

#include "share/archive.hpp"
#include "share/clause_buffer.hpp"
#include "share/gateway.hpp"
#include "share/import_schedule.hpp"
#include "share/recording.hpp"

namespace tutti {

/// The buffers of all the peers of a run: first the workers', then the services'.
struct Exchange {
    /// How many literals of long clauses may travel.
    struct Budgets {
        /// What all of a worker's peers together offer it in a period, if they are few. Many offer
        /// up to four times that.
        std::uint64_t offered;
        /// What a worker takes of that, for each conflict of its own.
        std::uint64_t per_conflict;
    };

    Exchange(std::uint32_t its_workers, std::uint32_t services, ImportSchedule its_schedule,
             Budgets budgets, Recording* its_recording = nullptr);

    /// Empties it for another run with the same schedule. Returns false if its buffers are of the
    /// wrong number or size, or if it belongs to a recording or a cluster.
    bool reopen(std::uint32_t its_workers, std::uint32_t services, Budgets budgets);
    /// Says that a peer will neither seal nor read again.
    void close(std::uint32_t peer);
    /// Has all who wait here look at their conditions again.
    void ring();
    /// Null unless other machines take part, and this peer trades with them.
    [[nodiscard]] Gateway* gateway_of(std::uint32_t peer) {
        return gateway && peer < gateway->lanes() ? &*gateway : nullptr;
    }

    std::uint32_t workers;
    ImportSchedule schedule;
    double export_budget;  ///< for one worker in one period
    std::uint64_t import_budget;
    std::deque<ClauseBuffer> buffers;
    Recording* recording;            ///< null if the schedule leaves nothing to timing
    std::deque<Archive> archives;    ///< only in a replay
    std::optional<Gateway> gateway;  ///< only in a run on several machines
};

}  // namespace tutti
