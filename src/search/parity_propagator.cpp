#include "search/parity_propagator.hpp"

#include <algorithm>
#include <utility>

#include "search/costs.hpp"

namespace tutti {

void ParityPropagator::load() {
    gauss_.load();
    if (!reasons_ && core_.proof.enabled() && core_.generation->proved_parities)
        reasons_.emplace(core_);
}

std::optional<Conflict> ParityPropagator::propagate() {
    if (reasons_ && !reasons_->affordable()) {
        gauss_.rest();
        return std::nullopt;
    }
    while (!core_.refuted) {
        const ClauseList& consequences = gauss_.consequences();
        if (consequences.empty()) break;
        const Level level = core_.trail.level();
        for (const Lits clause : consequences) {
            if (const std::optional<Conflict> conflict = take_consequence(clause)) return conflict;
            if (core_.trail.level() < level || level == 0) break;  // the others are out of date
        }
        if (core_.refuted) break;
        if (const std::optional<Conflict> conflict = core_.propagator.propagate()) return conflict;
    }
    return std::nullopt;
}

/// Such clauses are many and long, so they are not learnt: each is kept only while it is a reason.
std::optional<Conflict> ParityPropagator::take_consequence(Lits clause) {
    Trail& trail = core_.trail;
    scratch_.assign(clause.begin(), clause.end());
    std::erase_if(scratch_, [&](Lit lit) { return trail.fixed(lit) == Value::no; });
    const bool is_conflict = clause.empty() || trail.is_false(clause[0]);
    // Only a long reason has a header, in which its proof can be left for later.
    const bool proved = reasons_ && (is_conflict || scratch_.size() <= 2);
    if (proved)
        reasons_->prove(scratch_, gauss_.summands_for(is_conflict ? Var::none() : clause[0].var()));
    else may_have_unproved_ = true;
    if (scratch_.size() < 2) {
        backtrack_(0);
        if (scratch_.empty()) core_.refute();
        else core_.fix(scratch_[0]);
        return std::nullopt;
    }
    core_.choose_watches(scratch_);
    const ClauseRef ref =
        scratch_.size() == 2 ? ClauseRef::none : core_.clauses.add_reason(scratch_);
    if (proved && ref != ClauseRef::none) core_.clauses[ref].custody = Custody::worker;
    if (is_conflict) return Conflict{ref, {scratch_[0], scratch_[1], scratch_[1]}};
    trail.assign(scratch_[0], ref == ClauseRef::none ? Reason(scratch_[1]) : Reason(ref),
                 trail.level(scratch_[1]));
    return std::nullopt;
}

/// Goes back from the conflict to the lemma's literals, as unit propagation will go forth.
void ParityPropagator::prove_cone(ParityReasons& reasons, Lits conflict, Lits lemma) {
    const Trail& trail = core_.trail;
    seen_.grow(trail.variables(), false);
    std::vector<Lit>& cone = scratch_;
    cone.clear();
    const auto reach = [&](Lit falsified) {
        if (trail.level(falsified) > 0 && !std::exchange(seen_[falsified.var()], true))
            cone.push_back(~falsified);
    };
    for (const Lit lit : lemma) reach(lit);
    std::size_t next = cone.size();
    for (const Lit lit : conflict) reach(lit);
    while (next < cone.size()) {
        const Lit implied = cone[next++];
        core_.clauses.for_each_cause(trail, implied, reach);
        if (!has_unproved_reason(implied)) continue;
        Clause& reason = core_.clauses[trail.reason(implied).ref()];
        reasons.prove(reason.lits(), gauss_.summands_for(implied.var()));
        reason.custody = Custody::worker;
    }
    for (const Lit lit : cone) seen_[lit.var()] = false;
    const Lits open = trail.lits().subspan(trail.root_size());
    core_.clock.charge(cost::antecedent * cone.size() + open.size());
    if (!active())
        may_have_unproved_ =
            std::ranges::any_of(open, [&](Lit lit) { return has_unproved_reason(lit); });
}

bool ParityPropagator::has_unproved_reason(Lit lit) const {
    const Reason reason = core_.trail.reason(lit);
    return reason.is_long() && ClauseDatabase::is_unproved(core_.clauses[reason.ref()]);
}

}  // namespace tutti
