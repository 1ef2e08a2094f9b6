#pragma once

#include <utility>
#include <vector>

#include "structure/symmetry/symmetry_finder.hpp"

namespace tutti {

/// Literals that symmetries map a **leader** to. It need not be all of them.
struct Orbit {
    Lit leader;
    std::vector<Lit> followers;
    /// The most variables that one of the generators behind it moves.
    std::size_t widest_move = 0;
};

/// A descending chain of groups (Sims 1970), found from the top: each level has the symmetries that
/// fix the leaders of those before it. Generators are searched for only where an orbit lacks them,
/// and most are handed down, so n interchangeable rows take n searches for all their levels.
///
/// The generators at hand are always symmetries of the workspace as it stands, and move only its
/// active variables: clauses are written over what they move.
class StabiliserChain {
public:
    StabiliserChain(Workspace& workspace, SymmetryFinder& finder, const SymmetryBudget& budget);

    /// Those of the candidates that the leader can be mapped to. They are tried in order.
    Orbit orbit_among(Lit leader, Lits candidates);
    /// Maps the leader of the latest orbit to one of its followers. Only kept under a proof.
    [[nodiscard]] const Permutation& symmetry_to(Lit follower) const {
        return transversal_[places_[follower]];
    }

    /// Goes down a level. What has been added to the formula since the last must be kept by every
    /// permutation that fixes the leader and maps `singled_out` onto itself.
    void descend(Lit leader, Lits singled_out);

    /// Has `take_generators` return all that are used from now on.
    void keep_generators();
    std::vector<Permutation> take_generators() { return std::move(kept_); }

private:
    static constexpr std::uint32_t outside = UINT32_MAX;

    void add_generator(Permutation generator);
    void close_orbit(std::size_t first_new_generator);
    void apply(const Permutation& generator, std::size_t place);
    void forget_orbit();
    bool survives(const Permutation& generator, Lit leader);

    Workspace& workspace_;
    SymmetryFinder& finder_;
    const SymmetryBudget& budget_;
    std::vector<Permutation> generators_;
    std::vector<Permutation> kept_;
    bool keeping_ = false;

    // The latest orbit, with its leader first.
    std::vector<Lit> reached_;
    std::vector<Permutation> transversal_;
    LitMap<std::uint32_t> places_;
    std::size_t widest_move_ = 0;
};

}  // namespace tutti
