#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/math.hpp"
#include "search/branching/brancher.hpp"
#include "search/phase/phases.hpp"
#include "search/reduce/clause_usage.hpp"
#include "search/restart/restart_policy.hpp"

namespace tutti {

/// One way to search.
struct Mode {
    bool stable;
    std::shared_ptr<Brancher> brancher;
    std::shared_ptr<RestartPolicy> restarts;
    PhaseRule phase_rule;
    ClauseUsage usage;
    MovingAverage decisions_per_conflict{100'000};
};

/// The focused mode restarts rapidly and suits proofs; the stable mode follows target phases and
/// suits finding models (Oh 2015; Biere and Fleury 2020). A worker keeps to one, or gives both
/// equal ticks in ever longer turns. A heuristic that the user names serves both.
class Modes {
public:
    static std::vector<std::string> choices() { return {"alternate", "focused", "stable"}; }
    static std::vector<std::string> phase_choices() {
        return {"auto",   "saved", "target", "true",      "false",
                "random", "hess",  "boost",  "boost+hess"};
    }

    explicit Modes(Core& core);

    Mode* operator->() { return current_; }
    const Mode* operator->() const { return current_; }

    [[nodiscard]] bool switch_due() const {
        return core_.counters.conflicts >= switch_at_conflicts_ ||
               core_.clock.now() >= switch_at_ticks_;
    }
    /// Begins the next turn. The trail must be at level 0.
    void switch_over(bool skip_stable);

    void grow(std::uint32_t variables);
    void renumber(const Origins& origins);
    /// As for `Brancher`, in both modes.
    void promote(std::span<const Var> vars);

private:
    [[nodiscard]] Mode make_mode(bool stable) const;

    Core& core_;
    std::vector<Mode> modes_;
    std::vector<Brancher*> branchers_;  // each once
    Mode* current_;
    std::uint64_t focused_turns_ = 0;
    Ticks turn_start_ = 0;
    std::uint64_t switch_at_conflicts_ = no_limit;
    Ticks switch_at_ticks_ = no_limit;
};

}  // namespace tutti
