#pragma once

#include <memory>
#include <optional>

#include "base/backoff.hpp"
#include "formula/query.hpp"
#include "rounds/service.hpp"
#include "search/worker.hpp"

namespace tutti {

/// The service that gives a long call of an incremental solver what a `one-shot` call gets. It
/// takes the user's clauses with the query as a formula of its own, in which it may break
/// symmetries. If structure has changed that, it searches there with a worker of its own.
///
/// What it derives need not follow from the user's clauses. So it shares nothing but its answer.
class OneShot final : public Service {
public:
    /// The desk's options must be those of a `one-shot` call, and it writes no proof. The query is
    /// among the clauses of the source. `backoff` lasts from call to call.
    OneShot(Desk& desk, const UserClauses& source, const Query& query, Backoff& backoff)
        : desk_(desk), source_(source), query_(query), backoff_(backoff) {}

    void take_turn(Seat& seat) override;

private:
    void try_without_query(Seat& seat);
    void try_with_query(Seat& seat);
    /// Leaves no formula if structure has changed little.
    void begin(Seat& seat, ClauseList clauses);
    Result search(Seat& seat, Ticks ticks);
    void answer(Seat& seat, Result result);

    Desk& desk_;
    const UserClauses& source_;
    const Query& query_;
    Backoff& backoff_;
    std::optional<Ticks> paid_until_;  // in a worker's search ticks
    std::uint32_t variables_ = 0;      // the user's
    std::shared_ptr<const Generation> formula_;
    std::unique_ptr<Worker> worker_;
    bool done_ = false;
};

}  // namespace tutti
