#pragma once

#include "base/backoff.hpp"
#include "portfolio/link.hpp"
#include "rounds/round_schedule.hpp"
#include "rounds/simplifier.hpp"
#include "search/worker.hpp"

namespace tutti {

/// The portfolio's rounds of simplification. Worker 0 is their **host**: it asks for cores, gives
/// the snapshot and does the serial parts. During a run only its thread may call this.
class Rounds {
public:
    Rounds(const Options& options, const VarMap<std::uint32_t>& freezes, Simplifier::Log log)
        : options_(options), schedule_(options), simplifier_(options, freezes, std::move(log)) {}

    Simplifier& simplifier() { return simplifier_; }

    /// The newest generation, or null before the first.
    [[nodiscard]] const std::shared_ptr<Generation>& generation() const { return generation_; }
    /// Takes the input as it is.
    void skip_first(std::shared_ptr<Generation> input) { generation_ = std::move(input); }
    /// Returns a model, in permanent variables, if the round was lucky.
    std::vector<Lit> run_first(Core& host, Link& link, Snapshot input);

    void begin_call(const Core& host, const Query& query) {
        schedule_.begin_call(host);
        simplifier_.note(query);
    }
    /// Runs a round with at least the budgets of a first one. The host must hold the newest
    /// generation.
    void run_now(Worker& host, Link& link) {
        thorough_ = true;
        run_next(host, link);
    }

    /// Called between the host's periods. Asks for cores when a round is due, and runs it once the
    /// lenders have had time to hear of that.
    void attend(Worker& host, Link& link);

private:
    void prepare(Worker& host, Link& link);
    void run_next(Worker& host, Link& link);

    const Options& options_;
    RoundSchedule schedule_;
    Simplifier simplifier_;
    std::shared_ptr<Generation> generation_;
    Backoff vivify_backoff_;
    std::uint64_t lenders_ready_ = 0;  // a period
    bool thorough_ = false;            // whether the coming round is budgeted like a first
    bool given_up_ = false;
};

}  // namespace tutti
