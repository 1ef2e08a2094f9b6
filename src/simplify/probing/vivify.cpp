// Vivification of irredundant clauses (Piette, Hamadi and Sais 2008), in tasks. A clause's literals
// are falsified one by one. A conflict, or a later literal that gets a value, shows that it can be
// shorter. Clauses are never dropped as implied: two tasks might each rely on the other's.

#include "simplify/probing/lookahead.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

void shorten_by_propagation(const ClauseStore& clauses, ClauseRef ref, Lookahead& lookahead,
                            Ticks most_ticks, Edits& edits) {
    constexpr std::size_t longest_clause = 100;
    const Lits clause = clauses[ref];
    edits.ticks += cost::clause_read;
    if (clause.size() == 2 || clause.size() > longest_clause) return;

    // Frequent literals propagate most, and leave the rare ones to be dropped.
    std::vector<Lit> order(clause.begin(), clause.end());
    std::sort(order.begin(), order.end(), [&](Lit a, Lit b) {
        return std::pair(clauses.count(b), a) < std::pair(clauses.count(a), b);
    });
    std::vector<Lit> needed;
    for (const Lit lit : order) {
        if (lookahead.value(lit) == Value::no) continue;
        needed.push_back(lit);
        if (lookahead.value(lit) == Value::yes || !lookahead.assume(~lit, SIZE_MAX, most_ticks))
            break;
    }
    lookahead.undo();
    edits.ticks += lookahead.take_ticks() + cost::clause_read * clause.size();
    if (needed.size() == clause.size()) return;
    edits.added.add(needed);
    edits.removed.push_back(ref);
}

}  // namespace

void vivify(Workspace& workspace, Ticks budget) {
    constexpr Ticks most_for_clause = 100'000;
    constexpr std::size_t piece = 16;
    constexpr std::size_t window = 128 * piece;
    const Ticks end = workspace.deadline(budget);
    const ClauseStore& clauses = workspace.clauses;
    const std::size_t count = clauses.refs().size();
    if (count == 0) return;
    // A generation does not remember which clauses were tried, so each round starts anywhere.
    const std::size_t first = workspace.context.random.below(size32(clauses.refs()));
    PerSlot<Lookahead> lookaheads(workspace);
    for (std::size_t done = 0; done < count && workspace.now() < end && !workspace.refuted();
         done += window) {
        const Ticks allowance = workspace.allowance(end, window / piece);
        const Ticks for_clause = workspace.context.grant(most_for_clause);
        std::vector<Edits> edits = workspace.propose(
            std::min(window, count - done), piece,
            [&](std::size_t index, Edits& own, std::uint32_t slot) {
                const ClauseRef ref = clauses.refs()[(first + done + index) % count];
                if (clauses.alive(ref) && own.ticks < allowance)
                    shorten_by_propagation(clauses, ref, lookaheads[slot], for_clause, own);
            });
        for (const Edits& own : edits)
            workspace.context.counters.vivified_irredundant += own.removed.size();
        workspace.commit(edits);
    }
}

}  // namespace tutti
