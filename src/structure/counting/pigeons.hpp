#pragma once

#include <array>
#include <vector>

#include "formula/cardinality_clauses.hpp"
#include "simplify/round/workspace.hpp"

// The parts of a pigeonhole problem, and the steps of `reason_by_counting`.
namespace tutti {

inline constexpr std::uint32_t nobody = UINT32_MAX;

/// Sets of literals that share none, each of which **demands** that so many are true. A clause
/// demands one, and propagation refutes too few.
struct Flock {
    explicit Flock(std::uint32_t variables) : pigeon_of(variables, nobody) {}

    bool admit(Lits clause, std::uint32_t demand = 1) {
        if (std::any_of(clause.begin(), clause.end(),
                        [&](Lit lit) { return pigeon_of[lit] != nobody; }))
            return false;
        for (const Lit lit : clause) pigeon_of[lit] = size32(pigeons);
        pigeons.push_back(clause);
        demands.push_back(demand);
        return true;
    }

    std::vector<Lits> pigeons;
    std::vector<std::uint32_t> demands;
    LitMap<std::uint32_t> pigeon_of;
};

/// Sets of a flock's literals, any two of which are nested or apart. Propagation refutes more true
/// ones than a set's capacity.
struct Holes {
    explicit Holes(std::uint32_t variables) : hole_of(variables, nobody) {}

    /// It must come after those that it is in.
    void add(Lits lits, std::uint32_t capacity) {
        around.push_back(hole_of[lits[0]]);
        for (const Lit lit : lits) hole_of[lit] = size32(capacities);
        members.emplace_back(lits.begin(), lits.end());
        capacities.push_back(capacity);
    }

    LitMap<std::uint32_t> hole_of;      ///< the innermost
    std::vector<std::uint32_t> around;  ///< the next outer one
    std::vector<std::vector<Lit>> members;
    std::vector<std::uint32_t> capacities;
};

/// Puts clauses that overlap into opposite flocks. Where each literal is in two, as the dominoes of
/// a chessboard are, that finds the black squares and the white ones.
std::array<Flock, 2> gather_opposite_flocks(Workspace& workspace, Ticks end);
/// Takes the clauses of at least `shortest` literals, which sets them apart from those of counters.
Flock gather_long_flock(Workspace& workspace, std::size_t shortest);

/// Finds at-most-one constraints that binary clauses enforce.
Holes find_cliques(Workspace& workspace, const Flock& flock, Ticks end);
/// Finds at-most-k constraints in any encoding that unit propagation enforces.
Holes find_cardinalities(Workspace& workspace, const Flock& flock, Ticks end);
/// Finds at-most-k constraints that forbid each k + 1 of their literals by a clause. It needs no
/// flock, and finds nothing unless some k is above 1.
Holes find_binomials(Workspace& workspace, Ticks end);

/// Finds at-most-k constraints of any size in the encodings of the common libraries.
/// `numbers` are as in `CountingHints`.
std::vector<Cardinality> find_counters(Workspace& workspace, std::span<const std::uint32_t> numbers,
                                       Ticks budget);

/// Refutes the formula if its exactly-one constraints sum to an equation without integer solutions.
void refute_by_divisibility(Workspace& workspace, Ticks budget);

}  // namespace tutti
