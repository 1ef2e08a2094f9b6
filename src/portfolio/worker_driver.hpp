#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "portfolio/backlog.hpp"
#include "portfolio/worker_link.hpp"
#include "rounds/service.hpp"
#include "search/worker.hpp"

namespace tutti {

/// Takes a worker through a run: lets it search, and between its periods has it attend to its
/// services, adopt generations and import lemmas.
class WorkerDriver {
public:
    /// What a worker is to solve. Literals are permanent.
    struct Task {
        const Query& query;
        Lits hints;
        std::uint64_t clause_allowance = no_limit;  ///< bytes, beyond which learnt clauses are shed
        Count conflicts = no_limit;                 ///< at most so many
        /// Asked between periods, with the ticks searched so far and the worker's generation.
        /// May be empty.
        std::function<bool(Ticks, const Generation&)> enough{};
        /// Called between periods, with what takes the services' findings. May be empty.
        std::function<void(std::uint32_t worker, Link&, const std::function<void(Finding)>&)>
            attend{};
        /// Searches in place of the worker's own loop, and says how the run ends, if it does.
        /// May be empty.
        std::function<std::optional<Result>(std::uint32_t worker, WorkerLink&,
                                            Count conflict_limit)>
            play{};
        bool adopts = true;  ///< newer generations
        Backlog* backlog_to_fill = nullptr;
        const Backlog* backlog_to_import = nullptr;
        std::uint64_t memory_alarm = no_limit;  ///< resident bytes, beyond which workers retire
    };

    /// Allocates next to nothing: the formula is loaded by the thread that first runs the worker.
    /// `index` is its place on this machine, and `stream` is as for `Worker`.
    WorkerDriver(std::uint32_t index, std::uint64_t stream, const Options& options,
                 const DratFormat* format, const Callbacks* callbacks);

    /// Counts the limits of a call from now.
    void begin_call(Count conflicts, Ticks ticks);
    [[nodiscard]] bool limit_reached() const;
    [[nodiscard]] Ticks ticks_left() const {
        return tick_limit_ - std::min(tick_limit_, worker_.core().clock.now());
    }

    /// Joins a run for as long as `body` takes. Errors go to the run.
    void take_part(Run& run, const std::function<void(WorkerLink&)>& body);
    /// Has a round count against its limit, in which it did not search.
    void sit_out(Ticks ticks);
    /// Brings the worker up to date with a generation and the task, without search.
    void load(WorkerLink& link, std::shared_ptr<const Generation> start, const Task& task);
    /// Loads, and searches until there is an answer, the task has had enough, or the run is over.
    void search(WorkerLink& link, std::shared_ptr<const Generation> start, const Task& task);

    /// Whether it has run out of memory, and takes no more part.
    [[nodiscard]] bool retired() const { return retired_; }
    [[nodiscard]] Result result() const { return result_.value_or(Result::unknown); }
    /// After a satisfiable result: a value for at least so many permanent variables.
    [[nodiscard]] Model model(std::uint32_t ids) const;
    /// Whether a service has found that model, which then needs no reconstruction.
    [[nodiscard]] bool walked() const { return walked_model_.has_value(); }
    Worker& worker() { return worker_; }
    [[nodiscard]] const Worker& worker() const { return worker_; }
    StatusBoard& board() { return board_; }

private:
    void work(Run& run, const std::function<void(WorkerLink&)>& body);
    void retire(Run& run) const;
    std::optional<Result> search_on(WorkerLink& link, const Task& task, Count conflict_limit);
    void catch_up(Link& link, const Task& task);
    void take(Finding finding);
    void keep_within_allowance();
    void heed_alarm(Run& run, std::uint64_t alarm);

    std::uint32_t index_;
    const Callbacks* callbacks_;
    Worker worker_;
    StatusBoard board_;
    Count conflict_limit_ = no_limit;
    Ticks tick_limit_ = no_limit;
    std::uint64_t clause_allowance_ = no_limit;
    std::uint32_t looks_skipped_ = 0;
    bool retired_ = false;
    std::optional<Result> result_;  // if it has ended the run
    std::optional<Model> walked_model_;
};

}  // namespace tutti
