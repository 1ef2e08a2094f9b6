#pragma once

#include <functional>
#include <vector>

#include "base/tick_clock.hpp"
#include "search/local/walk_clauses.hpp"

namespace tutti::circuit {

using ClauseIndex = std::uint32_t;
/// Is told of work as it is done. It may throw, which ends that work.
using Charge = std::function<void(Ticks)>;

/// What unit propagation leaves of a formula, in dense variables of its own. Every clause has at
/// least two literals, and no variable twice.
class Residue {
public:
    /// Adds its work to `ticks`.
    Residue(const ClauseList& formula, std::uint32_t variables, Ticks& ticks);
    Residue(const Residue&) = delete;
    Residue& operator=(const Residue&) = delete;
    ~Residue() = default;

    /// Whether propagation met a conflict. There are no clauses then.
    [[nodiscard]] bool refuted() const { return refuted_; }
    [[nodiscard]] std::uint32_t variables() const { return size32(originals_); }
    [[nodiscard]] const WalkClauses& clauses() const { return clauses_; }
    /// The formula's variable behind each of its own.
    [[nodiscard]] const std::vector<Var>& originals() const { return originals_; }

    /// Adds clauses in its own variables. Whatever has read the others must start again.
    void add(const ClauseList& implied);

    /// Turns a model of the residue into one of the formula.
    [[nodiscard]] VarMap<Flag> extend(const VarMap<Flag>& model) const;

private:
    ClauseList reduce(const ClauseList& formula, Ticks& ticks);

    bool refuted_ = false;
    LitMap<Flag> is_true_;
    std::vector<Var> originals_;
    ClauseList list_;
    WalkClauses clauses_;
};

}  // namespace tutti::circuit
