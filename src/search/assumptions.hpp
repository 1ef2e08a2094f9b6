#pragma once

#include <vector>

#include "search/core.hpp"

namespace tutti {

/// Literals that are decided before any other (Een and Sorensson 2003).
class Assumptions {
public:
    /// The trail must be at level 0.
    void set(std::vector<Lit> lits) {
        lits_ = std::move(lits);
        decided_.clear();
        next_ = 0;
    }

    /// The first assumption that is not true, or `Lit::none()`.
    Lit first_open(const Trail& trail) {
        while (next_ < lits_.size() && trail.is_true(lits_[next_])) ++next_;
        return next_ < lits_.size() ? lits_[next_] : Lit::none();
    }
    void on_decided() { decided_.push_back(next_); }
    void on_backtrack(Level level) {
        if (level >= decided_.size()) return;
        next_ = decided_[level];
        decided_.resize(level);
    }

    /// How many of the trail's levels begin with an assumption.
    [[nodiscard]] Level levels() const { return size32(decided_); }

    /// The false assumption and those that made it so.
    static std::vector<Lit> explain(const Core& core, Lit failed, VarMap<Flag>& seen);

private:
    std::vector<Lit> lits_;
    std::vector<std::size_t> decided_;  // for each level, the index of its assumption
    std::size_t next_ = 0;
};

}  // namespace tutti
