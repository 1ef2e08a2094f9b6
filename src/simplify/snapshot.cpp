#include "simplify/snapshot.hpp"

#include "search/costs.hpp"

namespace tutti {

Snapshot::Snapshot(Core& owner) : clauses(1) {
    constexpr Lbd good_lbd = 8;
    const std::uint32_t variables = owner.trail.variables();
    ClauseList& list = clauses[0];
    for (const Lit unit : owner.trail.lits()) list.add({unit});
    owner.generation->binaries.for_each([&](Lit a, Lit b) { list.add({a, b}); });
    owner.clauses.for_each_own_binary(variables, [&](Lit a, Lit b, bool /*redundant*/) {
        list.add({a, b});
        owner.proof.add({a, b});
    });
    for (const ClauseRef ref : owner.clauses.all()) {
        const Clause& clause = owner.clauses[ref];
        assert(!clause.garbage);
        if (clause.redundant) {
            if (clause.lbd <= good_lbd) good_learnt.add(clause.lits());
            continue;
        }
        list.add(clause.lits());
        if (clause.custody != Custody::generation) owner.proof.add(clause.lits());
    }
    owner.clock.charge(cost::analysed_literal *
                       (variables + list.literals() + good_learnt.literals()));
}

}  // namespace tutti
