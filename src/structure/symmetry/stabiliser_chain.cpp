#include "structure/symmetry/stabiliser_chain.hpp"

#include <algorithm>
#include <optional>

namespace tutti {

StabiliserChain::StabiliserChain(Workspace& workspace, SymmetryFinder& finder,
                                 const SymmetryBudget& budget)
    : workspace_(workspace),
      finder_(finder),
      budget_(budget),
      places_(workspace.variables(), outside) {}

Orbit StabiliserChain::orbit_among(Lit leader, Lits candidates) {
    constexpr unsigned most_failures = 8;
    forget_orbit();
    places_[leader] = 0;
    reached_.push_back(leader);
    transversal_.emplace_back();
    close_orbit(0);

    Orbit orbit{leader, {}};
    unsigned failures = 0;
    for (const Lit candidate : candidates) {
        if (places_[candidate] != outside || !workspace_.active(candidate.var())) continue;
        if (budget_.spent() || failures == most_failures) break;
        if (std::optional<Permutation> found = finder_.find(leader, candidate)) {
            add_generator(std::move(*found));
            close_orbit(generators_.size() - 1);
        } else {
            ++failures;
        }
    }
    for (const Lit candidate : candidates)
        if (candidate != leader && places_[candidate] != outside)
            orbit.followers.push_back(candidate);
    orbit.widest_move = widest_move_;
    workspace_.charge(2 * cost::occurrence * candidates.size());
    return orbit;
}

void StabiliserChain::keep_generators() {
    keeping_ = true;
    kept_ = generators_;
}

void StabiliserChain::add_generator(Permutation generator) {
    if (keeping_) kept_.push_back(generator);
    generators_.push_back(std::move(generator));
}

void StabiliserChain::close_orbit(std::size_t first_new_generator) {
    const std::size_t known = reached_.size();
    for (std::size_t place = 0; place < reached_.size() && !budget_.spent(); ++place) {
        const std::size_t first = place < known ? first_new_generator : 0;
        for (std::size_t i = first; i < generators_.size(); ++i) apply(generators_[i], place);
        workspace_.charge(cost::clause_read * (generators_.size() - first));
    }
}

void StabiliserChain::apply(const Permutation& generator, std::size_t place) {
    const Lit image = generator(reached_[place]);
    if (places_[image] != outside) return;
    places_[image] = size32(reached_);
    reached_.push_back(image);
    widest_move_ = std::max(widest_move_, generator.moves.size());
    if (!workspace_.proof.enabled()) return;
    // A checker pays for each variable that a witness moves, and a conjugate moves fewest.
    const Permutation& so_far = transversal_[place];
    Permutation further = generator(reached_[0]) == reached_[0] ? so_far.conjugated_by(generator)
                                                                : so_far.followed_by(generator);
    workspace_.charge(4 * cost::clause_read * further.moves.size());
    transversal_.push_back(std::move(further));
}

void StabiliserChain::forget_orbit() {
    for (const Lit lit : reached_) places_[lit] = outside;
    reached_.clear();
    transversal_.clear();
    widest_move_ = 0;
}

/// The literals that are singled out have a place meanwhile.
bool StabiliserChain::survives(const Permutation& generator, Lit leader) {
    if (generator(leader) != leader) return false;
    workspace_.charge(cost::occurrence * generator.moves.size());
    return std::all_of(generator.moves.begin(), generator.moves.end(), [&](const auto& move) {
        return places_[Lit(move.first)] == places_[move.second] &&
               places_[~Lit(move.first)] == places_[~move.second];
    });
}

void StabiliserChain::descend(Lit leader, Lits singled_out) {
    forget_orbit();
    reached_.assign(singled_out.begin(), singled_out.end());
    for (const Lit lit : reached_) places_[lit] = 0;
    std::vector<Permutation> lost;
    for (Permutation& generator : std::exchange(generators_, {}))
        (survives(generator, leader) ? generators_ : lost).push_back(std::move(generator));
    // The swaps of the leader's row with two others give the swap of those two.
    for (std::size_t i = 1; i < lost.size(); ++i) {
        Permutation conjugate = lost[i].conjugated_by(lost[i - 1]);
        workspace_.charge(4 * cost::clause_read * conjugate.moves.size());
        if (survives(conjugate, leader)) add_generator(std::move(conjugate));
    }
    forget_orbit();
    // Those that survive map the variables that were fixed meanwhile onto each other.
    for (Permutation& generator : generators_) drop_retired_variables(generator, workspace_);
    std::erase_if(generators_,
                  [](const Permutation& generator) { return generator.moves.empty(); });
    finder_.pin(leader);
}

}  // namespace tutti
