#pragma once

#include <optional>
#include <span>
#include <vector>

#include "structure/circuit/residue.hpp"

namespace tutti::circuit {

/// Tells whether some clauses of a variable define it: whether one of them forces it under each
/// assignment of their other variables. That is so exactly if they contradict each other without
/// the variable (Fleury and Biere 2023), which covers AND, XOR, if-then-else and any other gate.
///
/// The search for the contradiction is short, so a definition may be missed, but none is invented.
class Definer {
public:
    /// No clause may have a variable twice.
    Definer(const WalkClauses& clauses, std::uint32_t variables)
        : clauses_(clauses), reasons_(variables, no_clause), bits_(variables, 0) {}

    /// Adds its work to `ticks`.
    bool defines(Var var, std::span<const ClauseIndex> candidates, Ticks& ticks);
    /// The same with all the clauses of the variable.
    bool definable(Var var, Ticks& ticks);
    /// After a success: the candidates that it took, some perhaps more than once.
    [[nodiscard]] const std::vector<ClauseIndex>& core() const { return core_; }

private:
    static constexpr ClauseIndex no_clause = UINT32_MAX;
    /// A set of the variables in `numbered_`.
    using Set = std::uint64_t;
    struct Remainder {
        Set positive;
        Set negative;
        ClauseIndex clause;
    };

    bool binaries_clash(Var var, std::span<const ClauseIndex> candidates);
    bool rest_clashes(Var var, std::span<const ClauseIndex> candidates);
    void add_remainder(Var var, ClauseIndex index);
    std::optional<Set> refute(Set yes, Set no);

    const WalkClauses& clauses_;
    /// Without the variable a binary clause is a unit. For each such literal, that clause.
    LitMap<ClauseIndex> reasons_;
    std::vector<Lit> units_;
    VarMap<Set> bits_;
    std::vector<Var> numbered_;
    std::vector<Remainder> remainders_;
    std::vector<ClauseIndex> core_;
    Ticks ticks_ = 0;
    Ticks limit_ = 0;
};

}  // namespace tutti::circuit
