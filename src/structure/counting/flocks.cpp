#include <deque>
#include <utility>

#include "structure/counting/pigeons.hpp"

namespace tutti {
namespace {

/// Whether a binary clause forbids some literal beside this one. A long list is taken on trust.
bool may_exclude_another(Lit lit, const ClauseStore& clauses) {
    std::uint32_t looked_at = 0;
    for (const Occurrence occurrence : clauses.of(~lit))
        if (occurrence.is_binary() || ++looked_at > 64) return true;
    return false;
}

/// Most binary clauses belong to encodings. One is taken for a pigeon, such as a board's corner, if
/// its variables have no other part to play.
void admit_binary_pigeons(Workspace& workspace, Flock& flock, Ticks end) {
    const ClauseStore& clauses = workspace.clauses;
    const auto is_idle = [&](Lit lit) {
        return clauses.count(lit) == 1 && flock.pigeon_of[~lit] == nobody &&
               may_exclude_another(lit, clauses);
    };
    for (const Lit lit : all_lits(workspace.variables())) {
        if (workspace.now() >= end) return;
        workspace.charge(cost::occurrence);
        if (!is_idle(lit)) continue;
        const Occurrence only = *clauses.of(lit).begin();
        if (only.is_binary() && is_idle(only.partner())) flock.admit(clauses[only.ref]);
    }
}

}  // namespace

std::array<Flock, 2> gather_opposite_flocks(Workspace& workspace, Ticks end) {
    const ClauseStore& clauses = workspace.clauses;
    const auto excludes_another = [&](Lit lit) { return may_exclude_another(lit, clauses); };
    std::array flocks{Flock(workspace.variables()), Flock(workspace.variables())};
    LitMap<Flag> spread(workspace.variables(), false);
    std::deque<std::pair<ClauseRef, std::size_t>> queue;
    for (auto seed = clauses.refs().begin(); seed != clauses.refs().end() && workspace.now() < end;
         ++seed) {
        if (clauses.alive(*seed) && clauses[*seed].size() > 2) queue.emplace_back(*seed, 0);
        for (; !queue.empty() && workspace.now() < end; queue.pop_front()) {
            const auto [ref, side] = queue.front();
            const Lits clause = clauses[ref];
            workspace.charge(cost::clause_read * clause.size());
            const std::uint32_t opposite = flocks[1 - side].pigeon_of[clause[0]];
            const bool placed =
                opposite != nobody && flocks[1 - side].pigeons[opposite].data() == clause.data();
            if (placed || !std::all_of(clause.begin(), clause.end(), excludes_another) ||
                !flocks[side].admit(clause))
                continue;
            for (const Lit lit : clause) {
                if (std::exchange(spread[lit], true)) continue;
                for (const Occurrence occurrence : clauses.of(lit))
                    if (occurrence.ref != ref) queue.emplace_back(occurrence.ref, 1 - side);
            }
        }
    }
    admit_binary_pigeons(workspace, flocks[0], end);
    return flocks;
}

Flock gather_long_flock(Workspace& workspace, std::size_t shortest) {
    Flock flock(workspace.variables());
    const ClauseStore& clauses = workspace.clauses;
    for (const ClauseRef ref : clauses.refs())
        if (clauses.alive(ref) && clauses[ref].size() >= shortest) flock.admit(clauses[ref]);
    workspace.charge(cost::occurrence * clauses.size());
    return flock;
}

}  // namespace tutti
