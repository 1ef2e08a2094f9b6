#pragma once

#include "search/core.hpp"
#include "search/reduce/clause_usage.hpp"

namespace tutti {

/// When learnt clauses are vivified, and how the effort is shared between their tiers.
class VivifySchedule {
public:
    explicit VivifySchedule(Core& core) : core_(core), due_at_(core.options.vivify_interval) {}

    [[nodiscard]] bool due() const {
        return core_.options.vivify_interval > 0 && core_.counters.conflicts >= due_at_;
    }

    /// The trail must be at level 0.
    void run(Tiers tiers);

private:
    Core& core_;
    std::uint64_t due_at_;
    std::uint64_t rounds_ = 0;
    Ticks last_round_ = 0;
};

}  // namespace tutti
