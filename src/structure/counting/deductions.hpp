#pragma once

#include <vector>

#include "proof/pigeonhole_prover.hpp"
#include "structure/counting/flow.hpp"

namespace tutti {

/// Gathers what follows from flows, and proves it if a proof is written.
class Deductions {
public:
    /// The budget sets how much a proof may cost.
    Deductions(Workspace& workspace, bool may_add_clauses, Ticks budget);

    /// Matches the flock to the holes, until `end` at most.
    void draw_from(const Flock& flock, const Holes& holes, Ticks end);
    [[nodiscard]] bool refuted() const { return edits_.added.shortest() == 0; }
    [[nodiscard]] bool any() const { return !edits_.added.empty(); }
    void commit();

private:
    /// A Hall set's holes, with the literals of its own pigeons and, apart, those of others.
    struct Crowd {
        Overcrowding problem;
        std::vector<std::vector<Lit>> outsiders;  ///< by hole
    };

    Crowd crowd_of(const HallSet& set, const Flock& flock, const Holes& holes);
    void refute(const HallSet& set, const Flock& flock, const Holes& holes);
    bool tighten(Crowd crowd);
    bool prove_tight(Crowd crowd);
    void add_if_new(Lits clause, ClauseList& clauses);

    Workspace& workspace_;
    Edits edits_;
    Ticks budget_;
    Ticks clause_budget_;  // for all that is not a unit
    ProofBuilder proof_;
    ClauseList definitions_;  // by which the edits are RUP
};

}  // namespace tutti
