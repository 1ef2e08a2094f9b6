#pragma once

#include "search/branching/distance.hpp"
#include "search/branching/lrb.hpp"

namespace tutti {

/// The three heaps of Maple_LCM_Dist (Xiao, Luo, Li, Manya and Lu 2017): VSIDS, then LRB, then
/// VSIDS again, under an opening in which distance scores decide. The original returned to VSIDS on
/// a 2500 s alarm; counting conflicts and propagations instead keeps a run repeatable.
class Maple final : public Relay {
public:
    explicit Maple(const SearchView& view)
        : Relay({&vsids_, &lrb_, &distance_}),
          view_(view),
          vsids_(view),
          lrb_(view),
          distance_(view) {
        follow_schedule();
    }

    void on_conflict(const Lesson& lesson) override {
        Relay::on_conflict(lesson);
        ++conflicts_;
        follow_schedule();
    }
    [[nodiscard]] Analyzer::ReasonSide reason_side(double sparsity) const override {
        return scheduled_->reason_side(sparsity);
    }
    [[nodiscard]] bool uses_vsids() const override { return scheduled_ == &vsids_; }

private:
    void follow_schedule() {
        const Options& options = view_.options;
        Counters& counters = view_.counters;
        const auto passed = [](std::uint64_t count, Count limit) {
            return limit > 0 && count > limit;
        };
        if (conflicts_ == options.maple_lrb_from) {
            scheduled_ = &lrb_;
            counters.maple_lrb_at = conflicts_;
        } else if (scheduled_ == &lrb_ &&
                   (passed(conflicts_, options.maple_conflicts) ||
                    passed(counters.propagations, options.maple_propagations))) {
            scheduled_ = &vsids_;
            counters.maple_vsids_at = conflicts_;
        }
        const bool opening = options.maple_opening && (options.distance_conflicts == 0 ||
                                                       conflicts_ < options.distance_conflicts);
        if (opening) return lead_with(distance_, scheduled_);
        lead_with(*scheduled_);
        retire(distance_);
    }

    SearchView view_;
    Vsids vsids_;
    Lrb lrb_;
    DistanceScores distance_;
    Brancher* scheduled_ = &vsids_;
    std::uint64_t conflicts_ = 0;
};

}  // namespace tutti
