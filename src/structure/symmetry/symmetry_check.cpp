#include "structure/symmetry/symmetry_check.hpp"

#include <algorithm>

namespace tutti {

SymmetryCheck::SymmetryCheck(Workspace& workspace)
    : workspace_(workspace), images_(workspace.variables()), set_(workspace) {
    for (const Var var : all_vars(workspace.variables())) images_[var] = Lit(var);
}

bool SymmetryCheck::holds(const Permutation& candidate) {
    if (!candidate.is_bijective()) return false;
    for (const auto& [var, image] : candidate.moves) images_[var] = image;
    for (const auto& move : candidate.moves)
        for (const Lit lit : {Lit(move.first), ~Lit(move.first)}) collect_clauses_of(lit);
    const bool holds = images_are_clauses();
    for (const ClauseRef ref : moved_) seen_[place_of(ref)] = false;
    moved_.clear();
    for (const auto& move : candidate.moves) images_[move.first] = Lit(move.first);
    return holds;
}

void SymmetryCheck::collect_clauses_of(Lit lit) {
    for (const Occurrence occurrence : workspace_.clauses.of(lit)) {
        const std::size_t place = place_of(occurrence.ref);
        if (place >= seen_.size()) seen_.resize(place + 1);
        if (seen_[place]) continue;
        seen_[place] = true;
        moved_.push_back(occurrence.ref);
    }
    workspace_.charge(cost::clause_read + cost::occurrence * workspace_.clauses.count(lit));
}

/// The image of a clause that moves is one that moves, so no other needs to be in the set.
bool SymmetryCheck::images_are_clauses() {
    set_.reset(moved_.size());
    std::size_t literals = 0;
    for (const ClauseRef ref : moved_) {
        set_.insert(ref);
        literals += workspace_.clauses[ref].size();
    }
    workspace_.charge(2 * cost::clause_read * moved_.size() + 2 * cost::occurrence * literals);
    std::vector<Lit> image;
    return std::all_of(moved_.begin(), moved_.end(), [&](ClauseRef ref) {
        image.clear();
        for (const Lit lit : workspace_.clauses[ref]) image.push_back(image_of(lit));
        return set_.contains(image);
    });
}

}  // namespace tutti
