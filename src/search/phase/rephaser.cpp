#include "search/phase/rephaser.hpp"

#include "base/math.hpp"
#include "search/costs.hpp"
#include "search/local/probsat.hpp"

namespace tutti {

ClauseList open_clauses(const SearchView& view, bool with_learnt) {
    ClauseList clauses;
    std::vector<Lit> open;
    view.clauses.for_each(view.trail.variables(), with_learnt, [&](Lits lits) {
        open.clear();
        for (const Lit lit : lits) {
            const Value value = view.trail.fixed(lit);
            if (value == Value::yes) return;
            if (value == Value::unknown) open.push_back(lit);
        }
        clauses.add(open);
    });
    return clauses;
}

void Rephaser::rephase(Brancher& brancher) {
    const std::uint64_t turn = core_.counters.rephasings++;
    if (turn % 3 == 0) phases_.restore_best();
    else if (turn % 3 == 1) walk(brancher);
    else
        phases_.saved().reset(core_.trail.variables(),
                              core_.options.initial_phase == (turn % 6 == 5));
    phases_.restart_target();
    core_.clock.charge(core_.trail.variables() / 8);
    due_at_ = core_.counters.conflicts +
              scaled(core_.options.rephase_interval, portable::n_log_n(turn + 1, 3));
}

/// Local search is poor at following long chains of implications. So its start is made by
/// deciding and propagating to the end, straight through any conflicts.
void Rephaser::complete_by_propagation(Brancher& brancher) {
    Trail& trail = core_.trail;
    while (!trail.complete()) {
        trail.decide(phases_.pick(brancher.next(), PhaseRule::target));
        while (core_.propagator.propagate()) {}
        core_.clock.keep_going();
    }
    const Lits undone = trail.backtrack(0);
    phases_.save(undone);
    brancher.on_unassigned(undone);
}

void Rephaser::walk(Brancher& brancher) {
    const Ticks budget = scaled(core_.clock.now() - last_walk_, core_.options.walk_effort);
    const Ticks setup =
        cost::walk_visit * (core_.clauses.bytes() / 16 + core_.generation->shorts.binaries() +
                            3 * core_.generation->shorts.ternaries());
    if (budget < setup || core_.generation->size > most_walked_clauses) return;
    complete_by_propagation(brancher);
    core_.clock.pay_ahead(3 * setup);
    const ClauseList list = open_clauses(core_, false);
    const WalkClauses clauses(list, core_.trail.variables());
    ProbSat search(clauses, phases_.saved(), core_.clock);
    core_.counters.walk_flips += search.run(budget, core_.random);
    phases_.saved() = search.best();
    last_walk_ = core_.clock.now();
}

}  // namespace tutti
