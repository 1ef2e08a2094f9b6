#pragma once

#include <optional>
#include <vector>

#include "search/gauss_jordan.hpp"
#include "search/lesson.hpp"
#include "search/parity_reasons.hpp"

namespace tutti {

/// Puts what Gauss-Jordan elimination finds on the trail, in turns with unit propagation.
class ParityPropagator {
public:
    ParityPropagator(Core& core, Backtrack backtrack)
        : core_(core), backtrack_(std::move(backtrack)), gauss_(core) {}

    /// Takes the parities of the core's generation.
    void load();
    [[nodiscard]] bool active() const { return gauss_.active(); }

    /// The clauses must have been propagated without a conflict.
    std::optional<Conflict> propagate();

    /// Puts the reasons that a lemma rests on into the proof, before the backjump.
    void prove_reasons_of(const Lesson& lesson) {
        if (reasons_ && may_have_unproved_)
            prove_cone(*reasons_, lesson.conflict.lits(core_.clauses), lesson.clause);
    }
    /// The same for all that makes a literal false.
    void prove_reasons_of(Lit falsified) {
        if (reasons_ && may_have_unproved_) prove_cone(*reasons_, {&falsified, 1}, {});
    }

private:
    std::optional<Conflict> take_consequence(Lits clause);
    void prove_cone(ParityReasons& reasons, Lits conflict, Lits lemma);
    [[nodiscard]] bool has_unproved_reason(Lit lit) const;

    Core& core_;
    Backtrack backtrack_;
    GaussJordan gauss_;
    std::vector<Lit> scratch_;

    std::optional<ParityReasons> reasons_;  // under a proof
    bool may_have_unproved_ = false;        // on the trail
    VarMap<Flag> seen_;
};

}  // namespace tutti
