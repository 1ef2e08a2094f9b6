#pragma once

#include "search/reduce/clause_activities.hpp"
#include "search/reduce/reducer.hpp"

namespace tutti {

/// BerkMin (Goldberg and Novikov 2002). A clause's activity is the number of conflicts that it took
/// part in. The newest 15/16 are young and go only if very long and idle; the old must be short or
/// ever more active. Satisfied clauses go in the collection that follows.
class BerkMinReducer final : public Reducer {
public:
    explicit BerkMinReducer(Core& core)
        : Reducer(core), activities_(core), due_at_(core.options.reduce_interval) {}

    bool on_conflict(const Lesson& lesson) override {
        activities_.catch_up(0);
        for (const ClauseRef ref : lesson.antecedents) ++activities_[ref];
        return view_.counters.conflicts >= due_at_;
    }
    void renumber(const Origins& /*origins*/) override { activities_.clear(); }

private:
    void choose(const std::vector<ClauseRef>& learnt, Tiers /*tiers*/) override {
        activities_.catch_up(0);
        for (std::size_t age_rank = 0; age_rank < learnt.size(); ++age_rank) {
            const ClauseRef ref = learnt[age_rank];
            const std::uint32_t size = view_.clauses[ref].size;
            const bool old = age_rank < learnt.size() / 16;
            if (old ? size > 9 && activities_[ref] < threshold_ : size > 42 && activities_[ref] < 7)
                discard(ref);
        }
        ++threshold_;
        due_at_ = view_.counters.conflicts + view_.options.reduce_interval;
    }

    ClauseActivities activities_;
    float threshold_ = 60;
    std::uint64_t due_at_;
};

}  // namespace tutti
