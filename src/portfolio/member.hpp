#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "portfolio/race.hpp"
#include "portfolio/walker.hpp"
#include "search/worker.hpp"

namespace tutti {

/// A worker as its peers and the user see it, as of the end of its latest period.
struct MemberStatus {
    Counters counters;
    std::uint32_t generation = 0;
    std::uint32_t open_variables = 0;
    std::uint64_t clause_bytes = 0;
    std::optional<std::uint32_t> cpu;
    double busy_seconds = 0;
    double wait_seconds = 0;
};

/// Takes a worker through a race: connects it to its peers and to the proof at the end of each
/// period, and has it adopt new generations.
class Member {
public:
    /// Work that the lead does between periods. It may return a new generation to publish.
    using Chore = std::function<std::shared_ptr<const Generation>(Worker&)>;

    /// What a worker is to solve. Literals are permanent.
    struct Brief {
        std::uint32_t generation;
        const std::vector<Lit>& assumptions;
        Lits hints;
        std::uint64_t clause_allowance;     ///< bytes, beyond which learnt clauses are shed
        const Walker::Source* walk_source;  ///< null if there is to be no local search
    };

    /// The user's callbacks, which only the lead has.
    struct Callbacks {
        std::function<void()> on_period;
        std::function<void(Lits permanent)> on_lemma;
        std::size_t longest_lemma = 0;

        [[nodiscard]] bool any() const { return on_period || longest_lemma > 0; }
    };

    /// Allocates next to nothing: the formula is loaded by the thread that first runs the worker.
    Member(std::uint32_t index, const Options& options, const DratFormat* format,
           const Callbacks* callbacks);

    /// Counts the limits of a call from now.
    void set_limits(Count conflicts, Ticks ticks);
    [[nodiscard]] bool limit_reached() const;

    /// Searches until the race is over, or to the end of the period in which `stint` ticks are.
    void run(Race& race, const Brief& brief, Ticks stint, const Chore& chore);
    /// Runs other work on this worker's clock and proof log, as a race of one.
    void run_task(Race& race, const std::function<void(Core&)>& task);

    /// Reports the counters as they stood at the end of a period of the last race.
    void rewind_to(std::uint64_t period);
    void note_cpu(std::optional<std::uint32_t> cpu);

    [[nodiscard]] Result result() const { return result_; }
    /// After a satisfiable result: a value for at least so many permanent variables.
    [[nodiscard]] Model model(std::uint32_t ids) const;
    Worker& worker() { return worker_; }
    /// Any thread may ask.
    [[nodiscard]] MemberStatus status() const;
    /// The CPU time of each period of the last race, if the options ask for that.
    [[nodiscard]] std::vector<double> period_seconds() const;

private:
    void take_part(Race& race, const std::function<void()>& body);
    void search(Ticks until, const Chore& chore, Walker* walker);
    void catch_up(const Chore& chore);
    bool offer(Lits lemma, Lbd lbd);
    bool end_period();
    bool exchange_batches();
    void finish();
    void update_status();

    std::uint32_t index_;
    const Callbacks* callbacks_;
    Worker worker_;
    Count conflict_limit_ = no_limit;
    Ticks tick_limit_ = no_limit;

    // The state of the current race.
    Race* race_ = nullptr;
    std::optional<Port> port_;
    std::unique_lock<std::mutex> seat_;
    std::uint64_t period_ = 0;
    std::uint32_t newest_generation_ = 0;
    std::uint64_t clause_allowance_ = no_limit;
    bool in_chore_ = false;
    bool over_ = false;
    Result result_ = Result::unknown;
    std::optional<Model> walked_model_;
    std::deque<MemberStatus> history_;  // the latest periods, for `rewind_to`
    double cpu_seconds_seen_ = 0;
    double unreported_wait_ = 0;
    std::vector<Lit> scratch_;

    mutable std::mutex status_mutex_;
    MemberStatus status_;
    std::vector<double> period_seconds_;
};

}  // namespace tutti
