#pragma once

#include <utility>
#include <vector>

#include "structure/symmetry/stabiliser_chain.hpp"

namespace tutti {

/// Writes the SR steps of symmetry breaking. Without a proof it does nothing.
///
/// The proof still holds the clauses that substitution has rewritten, and the equivalences. So a
/// witness treats each substituted variable, an **alias**, as it treats the representative.
class Witnesses {
public:
    /// No variable may be substituted while this is in use.
    explicit Witnesses(Workspace& workspace);

    /// For each follower of the chain's latest orbit, that it implies the leader. If it is true and
    /// the leader is not, the symmetry between them gives a model that satisfies all these cuts.
    void add_cuts(const Orbit& orbit, const StabiliserChain& chain);
    /// For when the workspace has copies of them, or units that satisfy them.
    void remove_cuts(const Orbit& orbit);

    /// A unit that follows by propagation, or that can be made true without harm to any clause.
    void add_unit(Lit unit);

private:
    void add(Lits lemma, const Permutation& symmetry);
    [[nodiscard]] std::span<const std::pair<Var, Lit>> aliases_of(Var var) const;

    Workspace& workspace_;
    std::vector<std::pair<Var, Lit>> aliases_;  // in order: a variable, and a literal equal to it
};

}  // namespace tutti
