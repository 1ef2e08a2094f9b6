#pragma once

#include <vector>

#include "simplify/elimination/gates.hpp"

namespace tutti {

/// Works out what would replace a variable's clauses, without changing anything.
class Resolver {
public:
    explicit Resolver(const Workspace& workspace);

    /// Returns whether there are at most `bound` more resolvents than clauses, none too long.
    /// It says no if the budget ends first.
    bool resolve(Var var, std::uint32_t bound, Ticks budget, Ticks& ticks);

    [[nodiscard]] const ClauseList& resolvents() const { return resolvents_; }
    [[nodiscard]] bool used_gate() const { return !gate_.empty(); }

private:
    struct Antecedent {
        Lits lits;
        bool in_gate;
    };

    void gather(Lit lit, std::vector<Antecedent>& side) const;
    bool resolve_with_all(Antecedent positive, Var var, std::size_t limit, Ticks& ticks);

    const ClauseStore& clauses_;
    GateFinder gate_finder_;
    std::vector<ClauseRef> gate_;
    std::vector<Antecedent> positives_;
    std::vector<Antecedent> negatives_;
    LitMap<Flag> marked_;
    std::vector<Lit> resolvent_;
    ClauseList resolvents_;
};

}  // namespace tutti
