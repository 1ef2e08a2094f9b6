#pragma once

#include <vector>

#include "search/core.hpp"

namespace tutti {

/// A number for each clause, for the policies that need one. It is kept beside the arena, so that
/// clauses are no larger under the other policies.
class ClauseActivities {
public:
    explicit ClauseActivities(Core& core) : core_(core) {
        core.clauses.on_move = [this](ClauseRef from, ClauseRef to) {
            const std::size_t origin = slot_of(from);
            if (origin < values_.size()) values_[slot_of(to)] = values_[origin];
            valid_ = slot_of(to) + 1;
        };
    }
    ClauseActivities(const ClauseActivities&) = delete;
    ClauseActivities& operator=(const ClauseActivities&) = delete;
    ~ClauseActivities() { core_.clauses.on_move = nullptr; }

    /// Gives the clauses that were added since the last call their first value.
    void catch_up(float initial) {
        values_.resize(std::min(valid_, values_.size()));
        values_.resize(valid_ = slot_of(core_.clauses.end()), initial);
    }
    void clear() { values_.clear(); }

    float& operator[](ClauseRef ref) { return values_[slot_of(ref)]; }
    void scale(float factor) {
        for (float& value : values_) value *= factor;
    }

private:
    static std::size_t slot_of(ClauseRef ref) {
        return static_cast<std::size_t>(ref) / Arena::units_for(3);
    }

    Core& core_;
    std::vector<float> values_;
    std::size_t valid_ = 0;
};

}  // namespace tutti
