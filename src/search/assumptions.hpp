#pragma once

#include <optional>
#include <vector>

#include "formula/query.hpp"
#include "search/core.hpp"

namespace tutti {

/// Literals that are decided before any other (Een and Sorensson 2003), and then one literal of the
/// constraint. That clause is never attached, so no lemma depends on it (Froleyks and Biere 2021).
///
/// The order of the assumptions is free. So the levels that the last call has left on the trail
/// stay for as long as their decisions are assumed again (Hickey and Bacchus 2019).
class Assumptions {
public:
    /// Takes a query whose variables are not gone. `load` must follow.
    void set(const Query& query) {
        query_ = query;
        is_cube_ = false;
    }
    /// Translates it into a generation. Returns the level to which the trail must then go back.
    [[nodiscard]] Level load(const VariableMap& map, const Trail& trail);

    /// Makes the query a cube: assumptions that keep their order, and are never blamed. Its first
    /// `kept` literals must be those of the last. One that is gone is left out, which only makes
    /// the cube larger. Returns the level to which the trail must go back.
    [[nodiscard]] Level follow(Lits cube, std::size_t kept, const VariableMap& map,
                               const Trail& trail);

    /// The next literal to decide, or `Lit::none()`. If it is false, the query has failed.
    Lit first_open(const Trail& trail) {
        while (next_ < lits_.size() && trail.is_true(lits_[next_])) ++next_;
        if (next_ < lits_.size()) return lits_[next_];
        return constraint_.empty() || trail.level() > levels() ? Lit::none()
                                                               : open_in_constraint(trail);
    }
    void on_decided() {
        if (next_ < lits_.size()) decided_.push_back(next_);
    }
    void on_backtrack(Level level) {
        if (level >= decided_.size()) return;
        next_ = decided_[level];
        decided_.resize(level);
    }

    /// How many of the trail's levels begin with an assumption.
    [[nodiscard]] Level levels() const { return size32(decided_); }

    /// Gives up because `first_open` is false, and finds the assumptions that made it so.
    void fail(const Core& core);
    [[nodiscard]] bool is_cube() const { return is_cube_; }
    [[nodiscard]] bool failed() const { return failed_; }
    /// After a failure: the part of the query that is to blame, as it was given.
    [[nodiscard]] Query blamed(const VariableMap& map);

private:
    void keep_first(std::size_t count);
    void load_constraint(const VariableMap& map, Lits permanent);
    [[nodiscard]] Lit open_in_constraint(const Trail& trail) const;

    Query query_;
    std::vector<Lit> lits_;
    std::vector<Lit> constraint_;       // empty if there is none, or if it always holds
    std::vector<std::size_t> decided_;  // for each level, the index of its assumption
    std::size_t next_ = 0;
    bool failed_ = false;
    bool constraint_failed_ = false;
    std::vector<Lit> culprits_;
    LitMap<Flag> marked_;  // all clear between calls

    bool is_cube_ = false;
    std::vector<std::size_t> places_;    // in `lits_`, of each of its literals and its end
    std::size_t false_from_ = SIZE_MAX;  // the first that the generation makes false
};

}  // namespace tutti
