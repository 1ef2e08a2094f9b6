#pragma once

#include <bit>

#include "search/reduce/clause_activities.hpp"
#include "search/reduce/reducer.hpp"

namespace tutti {

/// MiniSat's policy (Een and Sorensson 2003): clauses are bumped and decay like variables, and the
/// less active half goes when there are more than a limit. That starts at a third of the formula,
/// and grows by a tenth at geometric intervals.
class ActivityReducer final : public Reducer {
public:
    explicit ActivityReducer(Core& core) : Reducer(core), activities_(core) {}

    bool on_conflict(const Lesson& lesson) override {
        activities_.catch_up(increment_);
        for (const ClauseRef ref : lesson.antecedents) activities_[ref] += increment_;
        increment_ /= 0.999F;
        if (increment_ > 1e20F) {
            activities_.scale(1e-20F);
            increment_ *= 1e-20F;
        }
        if (++since_growth_ >= growth_interval_) {
            since_growth_ = 0;
            growth_interval_ *= 1.5;
            growth_ *= 1.1;
        }
        const double limit =
            growth_ * std::max(static_cast<double>(view_.generation->size) / 3, 10.0);
        return static_cast<double>(kept_ + arrivals() - arrivals_then_) >= limit;
    }
    void renumber(const Origins& /*origins*/) override { activities_.clear(); }

private:
    [[nodiscard]] std::uint64_t arrivals() const {
        return view_.counters.conflicts + view_.counters.imported_used;
    }

    void choose(const std::vector<ClauseRef>& learnt, Tiers /*tiers*/) override {
        activities_.catch_up(increment_);
        std::vector<Candidate> candidates;
        candidates.reserve(learnt.size());
        // Positive floats are ordered like their bits.
        for (const ClauseRef ref : learnt)
            candidates.push_back({~std::bit_cast<std::uint32_t>(activities_[ref]), ref});
        discard_worst(candidates, 0.5);
        kept_ = learnt.size() - learnt.size() / 2;
        arrivals_then_ = arrivals();
    }

    ClauseActivities activities_;
    float increment_ = 1;
    double growth_ = 1;
    double growth_interval_ = 100;
    double since_growth_ = 0;
    std::uint64_t kept_ = 0;
    std::uint64_t arrivals_then_ = 0;
};

}  // namespace tutti
