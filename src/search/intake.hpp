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
    /// Sets lemmas aside for `unpack`, each of which has a copy in the proof for this worker.
    void set_aside(const ClauseList& permanent, std::span<const Lbd> lbds);

    using Visitor = std::function<void(Lits permanent, const Clause& header)>;
    /// Visits the units, and all other clauses that are not the generation's, whether they are
    /// loaded or set aside. Those that have been discarded but not freed are among them.
    void for_each_own(const Visitor& visit) const;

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

    void for_each_loaded(const Visitor& visit) const;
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
