#pragma once

#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "base/call_policy.hpp"
#include "base/options.hpp"
#include "base/stop_signal.hpp"
#include "base/tick_clock.hpp"
#include "portfolio/generations.hpp"
#include "portfolio/pacing.hpp"
#include "portfolio/task_board.hpp"
#include "proof/proof_stream.hpp"
#include "setup/machine.hpp"
#include "share/exchange.hpp"

namespace tutti {

/// Everything that the peers of one run have in common. They meet here only between periods.
class Run {
public:
    /// What all the runs of a call have in common.
    struct Setting {
        const Options& options;
        Machine& machine;
        ProofStream* proof;
        const StopSignal& stop;
        const Pacing& pacing;
        std::unique_ptr<Exchange>& exchange;  ///< lives from run to run; may be empty
        std::function<void(int level, std::string_view)> log;
    };

    /// Its peers, which are numbered in this order. The simplifier is the first of the services.
    struct Cast {
        std::uint32_t workers;
        std::uint32_t services = 0;
        bool simplifier = false;
        bool hold_cubes = false;  ///< which would be lost with their worker
    };

    /// `clauses` is the size of the formula, which the periods grow with. A run that other machines
    /// take part in has an `epoch`, in periods of a small formula.
    Run(Setting setting, Cast cast, std::size_t clauses, Count epoch = 0);

    [[nodiscard]] std::uint32_t workers() const { return workers_; }
    /// The peers that write to the proof and trade with other machines.
    [[nodiscard]] std::uint32_t lanes() const { return lanes_; }
    [[nodiscard]] const Options& options() const { return setting_.options; }
    [[nodiscard]] const Pacing& pacing() const { return setting_.pacing; }
    [[nodiscard]] Ticks period() const { return period_; }
    /// The literals that a worker should import in a period.
    [[nodiscard]] Count share_budget() const {
        return options().share_budget * (period_ / options().period);
    }
    /// Whether workers wait for each other's periods.
    [[nodiscard]] bool in_step() const { return has_peers_ && pacing().in_step(); }
    /// The most periods by which a peer may have to be taken back to the winner's.
    [[nodiscard]] std::uint64_t history() const;
    /// Null for a worker without peers.
    [[nodiscard]] Exchange* exchange() const { return exchange_; }
    /// Null unless other machines take part.
    [[nodiscard]] Gateway* gateway() const {
        return exchange_ != nullptr && exchange_->gateway ? &*exchange_->gateway : nullptr;
    }
    [[nodiscard]] ProofStream* proof() const { return setting_.proof; }
    /// Tells everybody that a peer will end no period before this one.
    void skip_to(std::uint32_t peer, std::uint64_t period) const;
    TaskBoard& tasks() { return tasks_; }

    /// Deterministic workers that share a core take turns, and each runs until it must wait. The
    /// system's short time slices would have them refill the cache all the time. The lock is empty
    /// in any other run.
    [[nodiscard]] std::unique_lock<std::mutex> take_turn(std::uint32_t worker);

    /// The pacing says which of several claims wins.
    void claim(Finish finish);
    [[nodiscard]] std::optional<Finish> winner() const;

    /// Whether a peer should stop rather than begin `period`, without hearing from the others.
    [[nodiscard]] bool over_before(std::uint32_t peer, std::uint64_t period, bool deserted) const;
    /// Whether `over_before` is sure to say so. Any thread may ask, and nothing is recorded.
    [[nodiscard]] bool surely_over_before(std::uint64_t period) const;
    /// Whether it was interrupted, ran out of time or failed.
    [[nodiscard]] bool aborted() const {
        return abandoned_.load(std::memory_order_relaxed) || setting_.stop.raised();
    }

    /// Says that a peer has ended, however it did, so that nobody waits for it.
    void leave(std::uint32_t peer);
    /// Ends the run for everybody. `rethrow` then throws the first such error.
    void abandon(std::exception_ptr error);
    void rethrow() const;

    /// Whether the run can do without a worker or a round that has run out of memory. One that must
    /// repeat cannot, nor one whose workers may be needed again.
    [[nodiscard]] bool survives_shortage() const {
        return workers_ > 1 && !hold_cubes_ && CallPolicy::of(options()).workers_are_spent &&
               !pacing().repeats();
    }
    /// Whether this worker is to retire, to make room for the others. One goes at a time, since
    /// that may be enough. Worker 1 is the last to go, and worker 0 stays.
    [[nodiscard]] bool gives_way(std::uint32_t worker);
    /// Counts a worker out. When none is left, the run is abandoned.
    void retire();
    void log(int level, std::string_view line) const { setting_.log(level, line); }

    void publish(std::shared_ptr<const Generation> generation);
    Generations& generations() { return generations_; }

private:
    static constexpr std::uint64_t unclaimed = UINT64_MAX;

    static Finish finish_of(std::uint64_t code) {
        return {code / max_workers, static_cast<std::uint32_t>(code % max_workers)};
    }
    [[nodiscard]] std::uint32_t cores() const { return setting_.machine.cores(); }
    [[nodiscard]] ImportSchedule schedule() const;
    Exchange* open_exchange(std::uint32_t services) const;

    Setting setting_;
    std::uint32_t workers_;
    std::uint32_t lanes_;
    bool has_peers_;
    bool hold_cubes_;
    Ticks period_;
    Generations generations_;
    Exchange* exchange_;
    TaskBoard tasks_;
    std::vector<std::mutex> turns_;

    // Both only tell workers to stop. Answers and errors are read after the threads are joined.
    std::atomic<std::uint64_t> winner_{unclaimed};
    std::atomic<bool> abandoned_{false};

    mutable std::mutex mutex_;  // guards the rest
    std::exception_ptr error_;
    std::uint32_t retired_ = 0;
    bool giving_way_ = false;
};

}  // namespace tutti
