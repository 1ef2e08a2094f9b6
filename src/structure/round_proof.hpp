#pragma once

#include <vector>

#include "base/call_policy.hpp"
#include "proof/proof_builder.hpp"
#include "simplify/round/workspace.hpp"

// What parity and counting share under a proof.
namespace tutti {

/// Whether there is a proof that may name no variables but the user's: because its checker knows no
/// others, or because a later call could name the same.
inline bool forbids_extension(const Workspace& workspace) {
    return workspace.proof.enabled() && !may_add_variables(workspace.context.options, true);
}

/// Writes to the round's proof, and charges the round.
inline ProofBuilder proof_builder_for(Workspace& workspace) {
    return {workspace.proof, [&workspace] { return workspace.reserve_for_proof(1); },
            [&workspace](Ticks ticks) { workspace.charge(ticks); }};
}

inline Lit permanent_literal(const Workspace& workspace, Lit local) {
    return Lit(workspace.permanent(local.var()), local.negative());
}

inline std::vector<Lit> permanent_literals(const Workspace& workspace, Lits local) {
    std::vector<Lit> lits;
    lits.reserve(local.size());
    for (const Lit lit : local) lits.push_back(permanent_literal(workspace, lit));
    return lits;
}

}  // namespace tutti
