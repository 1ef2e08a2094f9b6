#include "structure/symmetry/witnesses.hpp"

#include <algorithm>
#include <array>

#include "proof/sr.hpp"

namespace tutti {

Witnesses::Witnesses(Workspace& workspace) : workspace_(workspace) {
    if (!workspace.proof.enabled()) return;
    for (const Var var : all_vars(workspace.variables()))
        if (const Lit representative = workspace.representative(Lit(var));
            representative.var() != var)
            aliases_.emplace_back(representative.var(), Lit(var, representative.negative()));
    std::sort(aliases_.begin(), aliases_.end());
    workspace.charge(workspace.variables() + cost::clause_read * aliases_.size());
}

std::span<const std::pair<Var, Lit>> Witnesses::aliases_of(Var var) const {
    const auto first = std::partition_point(aliases_.begin(), aliases_.end(),
                                            [&](const auto& alias) { return alias.first < var; });
    return {first, std::find_if(first, aliases_.end(),
                                [&](const auto& alias) { return alias.first != var; })};
}

void Witnesses::add_cuts(const Orbit& orbit, const StabiliserChain& chain) {
    if (!workspace_.proof.enabled()) return;
    for (const Lit follower : orbit.followers) {
        const std::array cut{orbit.leader, ~follower};
        add(Lits(cut).first(cut[0] == cut[1] ? 1 : 2), chain.symmetry_to(follower));
    }
}

void Witnesses::remove_cuts(const Orbit& orbit) {
    for (const Lit follower : orbit.followers)
        if (follower != ~orbit.leader)
            workspace_.proof.remove(std::array{orbit.leader, ~follower}, Custody::worker);
}

void Witnesses::add_unit(Lit unit) {
    if (workspace_.proof.enabled()) add({&unit, 1}, Permutation());
}

/// The first literal's image is true wherever the lemma is false, so it is simply made true.
void Witnesses::add(Lits lemma, const Permutation& symmetry) {
    const Lit pivot = lemma[0];
    Substitution witness;
    for (const auto& alias : aliases_of(pivot.var()))
        witness.made_true.push_back(alias.second ^ pivot.negative());
    for (const auto& [var, image] : symmetry.moves) {
        assert(workspace_.active(var));
        if (var == pivot.var()) continue;
        witness.replaced.emplace_back(var, image);
        for (const auto& alias : aliases_of(var))
            witness.replaced.emplace_back(alias.second.var(), image ^ alias.second.negative());
    }
    workspace_.proof.add(sr_line(lemma, witness));
    workspace_.charge(2 * cost::clause_read *
                      (1 + witness.made_true.size() + witness.replaced.size()));
}

}  // namespace tutti
