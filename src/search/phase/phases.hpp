#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "search/view.hpp"

namespace tutti {

/// Which value a decision tries.
enum class PhaseRule {
    saved,   ///< the variable's last value (Pipatsrisawat and Darwiche 2007)
    target,  ///< its value on the longest conflict-free trail (Biere and Fleury 2020)
    always_true,
    always_false,
};

/// The three remembered assignments: saved, target and best.
class Phases {
public:
    explicit Phases(const SearchView& view) : view_(view) {}

    void grow(std::uint32_t variables);
    void renumber(const Origins& origins);
    [[nodiscard]] std::uint32_t variables() const { return saved_.variables(); }

    [[nodiscard]] Lit pick(Var var, PhaseRule rule) const {
        switch (rule) {
            case PhaseRule::saved: return Lit(var, !saved_[var]);
            case PhaseRule::target: return Lit(var, !target_[var]);
            default: return Lit(var, rule == PhaseRule::always_false);
        }
    }

    void save(Lits lits) {
        for (const Lit lit : lits) saved_[lit.var()] = !lit.negative();
    }
    /// Makes a value the first to be tried, by any rule that remembers.
    void hint(Lit lit) {
        saved_[lit.var()] = target_[lit.var()] = best_[lit.var()] = !lit.negative();
    }

    /// Notes a trail prefix that propagated without a conflict.
    void on_consistent(Lits prefix);

    VarMap<Flag>& saved() { return saved_; }
    /// Makes the best assignment the saved one, and starts to look for a new best.
    void restore_best();
    /// Makes the saved assignment the target, to be replaced by the first consistent trail.
    void restart_target();

private:
    SearchView view_;
    VarMap<Flag> saved_;
    VarMap<Flag> target_;
    VarMap<Flag> best_;
    std::size_t target_size_ = 0;
    std::size_t best_size_ = 0;
};

}  // namespace tutti
