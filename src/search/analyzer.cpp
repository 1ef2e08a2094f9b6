#include "search/analyzer.hpp"

#include "search/costs.hpp"

namespace tutti {

const Lesson& Analyzer::analyze(const Conflict& conflict, ReasonSide reason_side) {
    lesson_.conflict = conflict;
    lesson_.clause.assign(1, Lit::none());
    lesson_.met.clear();
    lesson_.reason_side.clear();
    lesson_.antecedents.clear();
    lesson_.strengthenings.clear();
    if (marks_.shares.size() <= core_.trail.level()) marks_.shares.resize(core_.trail.level() + 1);

    resolve_to_first_uip();
    lesson_.lbd = size32(marks_.levels) + 1;
    minimizer_.shorten(lesson_.clause, lesson_.met);
    for (const Var var : marks_.touched)
        marks_.of[var] = marks_.of[var] == Mark::met ? Mark::met : Mark::none;
    list_reason_side(reason_side);
    clear_marks();
    return lesson_;
}

/// Adds the literals to the resolvent. Returns how many of them are not fixed.
std::uint32_t Analyzer::meet(Lits lits) {
    const Trail& trail = core_.trail;
    const Level top = trail.level();
    std::uint32_t unfixed = size32(lits);
    for (const Lit lit : lits) {
        const Var var = lit.var();
        if (marks_.of[var] != Mark::none) continue;
        const Trail::Assignment& assignment = trail.assignment(var);
        if (assignment.level == 0) {
            --unfixed;
            continue;
        }
        marks_.of[var] = Mark::met;
        lesson_.met.push_back(var);
        if (assignment.level == top) {
            ++open_;
            continue;
        }
        lesson_.clause.push_back(lit);
        LevelShare& share = marks_.shares[assignment.level];
        if (share.count++ == 0) marks_.levels.push_back(assignment.level);
        share.earliest = std::min(share.earliest, assignment.position);
    }
    core_.clock.charge(cost::antecedent + cost::analysed_literal * lits.size());
    return unfixed;
}

void Analyzer::resolve_to_first_uip() {
    const Trail& trail = core_.trail;
    const auto use = [&](ClauseRef ref) {
        const Clause& clause = core_.clauses[ref];
        if (clause.redundant) lesson_.antecedents.push_back(ref);
        return meet(clause.lits());
    };

    open_ = 0;
    if (lesson_.conflict.ref == ClauseRef::none) meet(lesson_.conflict.lits(core_.clauses));
    else use(lesson_.conflict.ref);
    assert(open_ >= 2);

    for (std::uint32_t position = trail.size();;) {
        const Lit lit = trail[--position];
        if (marks_.of[lit.var()] == Mark::none || trail.level(lit) != trail.level()) continue;
        if (--open_ == 0) {
            lesson_.clause[0] = ~lit;
            return;
        }
        const Reason reason = trail.reason(lit);
        if (reason.is_short()) {
            meet(reason.causes());
            continue;
        }
        // The resolvent holds all of the antecedent but the pivot. If it holds nothing else, it
        // subsumes the antecedent (Han and Somenzi 2009).
        const std::uint32_t antecedent_size = use(reason.ref());
        if (lesson_.clause.size() - 1 + open_ < antecedent_size)
            lesson_.strengthenings.push_back({reason.ref(), lit});
    }
}

/// Variables just behind the learnt clause deserve a bump too (Liang and others 2016).
void Analyzer::list_reason_side(ReasonSide how_much) {
    constexpr std::size_t bound = 10;
    const bool bounded = how_much == ReasonSide::bounded;
    if (how_much == ReasonSide::none || (bounded && !reason_side_backoff_.ready())) return;

    const std::size_t limit = bounded ? bound * lesson_.met.size() : SIZE_MAX;
    std::vector<Var>& side = lesson_.reason_side;
    std::size_t visited = 0;
    for (const Lit lit : lesson_.clause) {
        core_.clauses.for_each_cause(core_.trail, ~lit, [&](Lit cause) {
            ++visited;
            if (marks_.of[cause.var()] != Mark::none || core_.trail.level(cause) == 0) return;
            marks_.of[cause.var()] = Mark::met;
            side.push_back(cause.var());
        });
        if (side.size() > limit) break;
    }
    core_.clock.charge(cost::antecedent * lesson_.clause.size() + cost::analysed_literal * visited);
    for (const Var var : side) marks_.of[var] = Mark::none;
    if (bounded) reason_side_backoff_.report(side.size() <= limit);
    if (side.size() > limit) side.clear();
}

void Analyzer::clear_marks() {
    for (const Var var : lesson_.met) marks_.of[var] = Mark::none;
    for (const Level level : marks_.levels) marks_.shares[level] = {};
    marks_.touched.clear();
    marks_.levels.clear();
}

}  // namespace tutti
