#pragma once

#include <functional>
#include <span>
#include <vector>

#include "structure/circuit/definer.hpp"

namespace tutti::circuit {

/// The variables that can be computed from some inputs. It grows as inputs are added, and can be
/// taken back like a trail.
///
/// A clause is **ready** for its one variable that is not known. That variable becomes known
/// - if its ready clauses define it, or
/// - if all the clauses of one of its literals are ready. The literal can then be false unless one
///   of them forces it, since no other clause gains from its being true. This finds the gates of a
///   one-sided encoding (Plaisted and Greenbaum 1986).
///
/// So if the formula has a model, it has one with the same inputs and the computed values.
class Closure {
public:
    /// The output is true where one of the `forcing` clauses needs it. Where one of the `opposing`
    /// needs it false as well, there is no model. Without opposing clauses it is false elsewhere.
    struct Definition {
        Lit output;
        std::vector<ClauseIndex> forcing;
        std::vector<ClauseIndex> opposing;
    };
    using Listener = std::function<void(const Definition&)>;

    /// Starts with what needs no input. A `listener` hears how each variable is computed.
    explicit Closure(const Residue& formula, Listener listener = {});

    void add_input(Var var);
    /// Goes back to an earlier `size()`.
    void undo(std::size_t size);

    [[nodiscard]] bool known(Var var) const { return known_[var]; }
    [[nodiscard]] std::size_t size() const { return trail_.size(); }
    [[nodiscard]] bool complete() const { return size() == known_.variables(); }
    /// How many clauses are ready, or have been.
    [[nodiscard]] std::size_t reach() const { return reach_; }
    /// Whether the variable shares a clause with a known one.
    [[nodiscard]] bool touched(Var var);
    /// Whether all its clauses together define the variable.
    [[nodiscard]] bool definable(Var var) { return definer_.definable(var, ticks_); }
    [[nodiscard]] Ticks ticks() const { return ticks_; }

private:
    struct ClauseState {
        std::uint32_t unknown;      // how many of its literals are
        std::uint32_t unknown_xor;  // of their indices
    };

    void learn(Var var);
    void close();
    bool derive(Var var);
    bool ready_clauses_define(Var var);
    void list_ready(Lit lit, std::vector<ClauseIndex>& list);
    void tell_core(Var var);
    [[nodiscard]] bool all_ready(Lit lit) const { return ready_[lit] == clauses_.of(lit).size(); }

    const WalkClauses& clauses_;
    Listener listener_;
    Definer definer_;
    std::vector<ClauseState> states_;
    LitMap<std::uint32_t> ready_;
    VarMap<std::uint64_t> ready_hashes_;
    /// The definer's verdicts, by the hash of the ready clauses, in whose lowest bit they are. A
    /// listener is told nothing that rests on them.
    std::vector<std::uint64_t> verdicts_;
    VarMap<Flag> known_;
    VarMap<Flag> queued_;
    std::vector<Var> queue_;
    std::vector<Var> trail_;
    std::vector<ClauseIndex> candidates_;
    std::size_t reach_ = 0;
    Ticks ticks_ = 0;
};

}  // namespace tutti::circuit
