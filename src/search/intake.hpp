#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "search/core.hpp"

namespace tutti {

/// How clauses enter a worker from outside its own search: with a generation, from the user between
/// calls, and from peers.
class Intake {
public:
    Intake(Core& core, Backtrack backtrack) : core_(core), backtrack_(std::move(backtrack)) {}

    /// Sets the units and the redundant clauses aside, and takes the others out of the proof.
    void pack();
    /// Replaces all clauses by those of a generation.
    void load(const std::shared_ptr<const Generation>& generation);
    /// Puts back what `pack` set aside, as far as it still applies.
    void unpack();

    /// Adds the clauses that the user has added to the generation since the last call. Returns
    /// whether there were any.
    bool take_additions();
    /// Takes a peer's lemma, in permanent variables, backtracking no further than it demands.
    void import(Lits permanent, Lbd lbd);
    /// The same for a lemma that stays in the proof for good, so that nobody counts its holders.
    void import_copy(Lits permanent, Lbd lbd);

private:
    /// How a clause from outside is to be stored.
    struct Terms {
        Lbd lbd;
        bool redundant;
        Custody custody;
    };

    void set_aside(Lits local, const Clause& header);
    std::optional<ClauseRef> insert_permanent(Lits permanent, Terms terms);
    std::optional<ClauseRef> insert(std::vector<Lit>& lits, Terms terms);

    Core& core_;
    Backtrack backtrack_;
    ClauseList packed_;  // in permanent variables
    std::vector<Clause> packed_headers_;
    std::size_t additions_taken_ = 0;
    std::vector<Lit> scratch_;
};

}  // namespace tutti
