#pragma once

#include <algorithm>
#include <cmath>

#include "base/math.hpp"
#include "search/reduce/reducer.hpp"

namespace tutti {

/// Three tiers by LBD (Oh 2015). A core clause stays unless it has long been idle, a middle one
/// while it is used between reductions. Of the rest, most go: by LBD, then by size.
class TierReducer final : public Reducer {
public:
    explicit TierReducer(Core& core) : Reducer(core), due_at_(core.options.reduce_interval) {}

    bool on_conflict(const Lesson& /*lesson*/) override {
        return view_.counters.conflicts >= due_at_;
    }

private:
    void choose(const std::vector<ClauseRef>& learnt, Tiers tiers) override {
        std::vector<Candidate> candidates;
        for (const ClauseRef ref : learnt) {
            const Clause& clause = view_.clauses[ref];
            if (clause.lbd <= tiers.core && clause.lease > 0) continue;
            if (clause.lbd <= tiers.middle && clause.lease + 2U >= Clause::max_lease) continue;
            candidates.push_back({std::uint64_t{clause.lbd} << 32 | clause.size, ref});
        }
        // The share starts at a half and creeps towards nine tenths.
        const auto reductions = static_cast<double>(age());
        discard_worst(candidates, 0.9 - 0.4 / portable::log10(reductions + 9));
        const double growth = std::min(std::sqrt(reductions), view_.options.reduce_growth);
        due_at_ = view_.counters.conflicts + scaled(view_.options.reduce_interval, growth);
    }

    std::uint64_t due_at_;
};

}  // namespace tutti
