#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "search/lesson.hpp"
#include "search/reduce/clause_usage.hpp"
#include "search/view.hpp"

namespace tutti {

/// Decides when to drop learnt clauses, and which. Reasons are spared and imported clauses on
/// probation are judged here, so a policy need not look out for either.
class Reducer {
public:
    explicit Reducer(Core& core) : view_(core), core_(core) {}
    Reducer(const Reducer&) = delete;
    Reducer& operator=(const Reducer&) = delete;
    virtual ~Reducer() = default;

    /// Called once for each conflict. Returns whether a reduction is due.
    virtual bool on_conflict(const Lesson& lesson) = 0;

    /// Discards the clauses that have not earned their place. A garbage collection must follow.
    void reduce(Tiers tiers);

    /// Reductions grow rarer as a run goes on, and unused imports would then outnumber all other
    /// learnt clauses. So they are also reviewed whenever a fixed number have come in.
    [[nodiscard]] bool review_due() const {
        return core_.counters.imported >= review_at_imports_ &&
               core_.clock.now() >= review_at_ticks_;
    }
    /// The part of a reduction that discards the imports whose probation is over. A garbage
    /// collection must follow.
    void review_imports();

    /// Discards the two thirds with the highest LBD. The trail must be at level 0.
    void shed();

    /// The reductions so far, with those of the workers that this one goes on from.
    [[nodiscard]] std::uint64_t age() const { return inherited_ + core_.counters.reductions; }
    void inherit(std::uint64_t reductions) { inherited_ = reductions; }

    /// The worker has moved to a new generation, and every clause to a new place.
    virtual void renumber(const Origins& /*origins*/) {}

protected:
    struct Candidate {
        std::uint64_t badness;
        ClauseRef ref;
    };

    /// Discards that share of the candidates, the worst first and among equals the oldest.
    void discard_worst(std::vector<Candidate>& candidates, double share);
    void discard(ClauseRef ref);

    SearchView view_;

private:
    /// Is given the learnt clauses, oldest first.
    virtual void choose(const std::vector<ClauseRef>& learnt, Tiers tiers) = 0;

    void lock_reasons();

    Core& core_;
    std::uint64_t review_at_imports_ = core_.options.probation_volume;
    Ticks review_at_ticks_ = 0;
    std::uint64_t inherited_ = 0;
};

std::vector<std::string> reducer_names();
std::unique_ptr<Reducer> make_reducer(std::string_view name, Core& core);

}  // namespace tutti
