#pragma once

#include <vector>

#include "proof/proof_builder.hpp"

namespace tutti {

/// Pigeons that demand one place more than there are in the holes, in permanent variables.
struct Overcrowding {
    /// The literal says that the pigeon is in the hole.
    struct Seat {
        std::uint32_t pigeon;
        Lit lit;
    };
    /// Propagation must refute any `capacity` + 1 of its literals.
    struct Hole {
        std::vector<Seat> seats;
        std::uint32_t capacity;

        [[nodiscard]] std::vector<Lit> literals() const {
            std::vector<Lit> lits;
            for (const Seat seat : seats) lits.push_back(seat.lit);
            return lits;
        }
    };

    /// For each pigeon, how many of its literals are true. Propagation must refute fewer. All
    /// demands but one of the last pigeon's can be matched to places, and then fill them all.
    std::vector<std::uint32_t> demands;
    std::vector<Hole> holes;
    /// One more literal in the last pigeon's clause.
    Lit escape = ProofBuilder::never;
};

/// Derives the unit clause `escape`, or the empty clause if there is none, and leaves nothing else
/// but units. Returns false, and writes nothing, if that would cost more than the budget, or
/// if a pigeon that demands several places has several seats in one hole.
bool prove_overcrowding(Overcrowding problem, Ticks budget, ProofBuilder& proof);

}  // namespace tutti
