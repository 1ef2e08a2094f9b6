#include "search/clause_database.hpp"

#include <algorithm>
#include <utility>

#include "base/radix_sort.hpp"
#include "search/costs.hpp"

namespace tutti {

void ClauseDatabase::load(const ClausePieces& pieces, const std::function<void(Ticks)>& charge) {
    std::size_t units = 0;
    for (const ClauseList& piece : pieces)
        for (const Lits lits : piece) {
            if (lits.size() <= ShortClauses::longest) continue;
            units += Arena::units_for(lits.size());
            watches_.expect(lits[0]);
            watches_.expect(lits[1]);
        }
    arena_.reserve(2 * units);
    watches_.compact(true);
    for (const ClauseList& piece : pieces) {
        charge(cost::moved_clause * (piece.size() + piece.literals() / 8));
        for (const Lits lits : piece)
            if (lits.size() > ShortClauses::longest) watch(arena_.add(lits));
    }
    recent_ = arena_.end();
}

ClauseRef ClauseDatabase::add_long(Lits lits, bool redundant, Custody custody) {
    assert(lits.size() > 2);
    const bool settled = !redundant && recent_ == arena_.end();
    const ClauseRef ref = arena_.add(lits);
    arena_[ref].redundant = redundant;
    arena_[ref].custody = custody;
    if (settled) recent_ = arena_.end();
    watch(ref);
    return ref;
}

bool ClauseDatabase::has_binary(Lit a, Lit b) const {
    constexpr std::size_t longest_scan = 2048;
    const ShortClauses& shorts = watches_.shorts();
    if (std::min(shorts.partners(a).size(), shorts.partners(b).size()) <= longest_scan &&
        shorts.contains(a, b))
        return true;
    if (watches_[a].size() > watches_[b].size()) std::swap(a, b);
    const std::span<const Watch> list =
        watches_[a].last(std::min(watches_[a].size(), longest_scan));
    return std::any_of(list.begin(), list.end(),
                       [b](Watch watch) { return watch.blocker == b && watch.is_binary(); });
}

void ClauseDatabase::rewatch(ClauseRef ref, std::uint32_t slot, std::uint32_t position) {
    Clause& clause = arena_[ref];
    std::swap(clause[slot], clause[position]);
    if (position < 2) return;
    watches_.remove(clause[position], ref);
    watches_.add(clause[slot], {clause[1 - slot], ref});
}

void ClauseDatabase::lock_reasons(Trail& trail, ClauseRef first) {
    for (const Lit lit : trail.lits().subspan(trail.root_size())) {
        const Reason reason = trail.reason(lit);
        if (reason.is_long() && reason.ref() >= first) arena_[reason.ref()].locked = true;
    }
}

/// Beside a large formula the recent clauses are in few lists.
bool ClauseDatabase::recent_are_few(std::uint32_t variables) const {
    return arena_.bytes() - Arena::bytes_before(recent_) < 16 * std::size_t{variables};
}

void ClauseDatabase::drop_recent_watches(std::uint32_t variables) {
    const auto drop_from = [this](Lit lit) {
        watches_.filter(lit, [this](Watch each) { return each.ref < recent_ || each.is_binary(); });
    };
    if (!recent_are_few(variables)) {
        for (const Lit lit : all_lits(variables)) drop_from(lit);
        return;
    }
    scratch_.clear();
    for (const ClauseRef ref : recent())
        scratch_.insert(scratch_.end(), arena_[ref].begin(), arena_[ref].begin() + 2);
    radix_sort(scratch_, [](Lit lit) { return lit.index(); });
    std::for_each(scratch_.begin(), std::unique(scratch_.begin(), scratch_.end()), drop_from);
}

/// Only the binary clauses that the root leaves open stay.
void ClauseDatabase::drop_all_watches(const Trail& trail) {
    for (const Lit lit : all_lits(trail.variables())) {
        const bool open = !trail.is_assigned(lit.var());
        watches_.filter(lit, [&](Watch watch) {
            return open && watch.is_binary() && !trail.is_true(watch.blocker);
        });
    }
}

/// Leaves the clause as garbage if it is satisfied or has become binary.
void ClauseDatabase::apply_root_values(Clause& clause, const Trail& trail, ProofLog& proof) {
    scratch_.clear();
    for (const Lit lit : clause) {
        clause.garbage |= trail.is_true(lit);
        if (!trail.is_false(lit)) scratch_.push_back(lit);
    }
    if (clause.garbage || scratch_.size() == clause.size) return;
    assert(scratch_.size() >= 2);
    proof.add(scratch_);
    if (scratch_.size() == 2) {
        add_binary(scratch_[0], scratch_[1], clause.redundant);
        clause.garbage = true;
        return;
    }
    proof.remove(clause.lits(), clause.custody);
    std::copy(scratch_.begin(), scratch_.end(), clause.begin());
    clause.size = size32(scratch_);
    clause.search_from = 2;
    clause.custody = Custody::worker;
    clause.set_lbd(std::min<Lbd>(clause.lbd, clause.size));
}

/// The clauses of a generation are short, so that most of their bytes stand for a cache miss.
Ticks ClauseDatabase::collection_cost(std::uint32_t variables, bool at_root) const {
    const std::size_t settled = Arena::bytes_before(recent_);
    const std::size_t fresh = arena_.bytes() - settled;
    const Ticks all_lists = 4 * Ticks{variables} + watches_.pool_size() / 2;
    if (at_root) return all_lists + fresh / 4 + settled;
    return (recent_are_few(variables)
                ? std::min<Ticks>(all_lists, cost::conflict + variables / 8 + fresh)
                : all_lists) +
           fresh / 4;
}

void ClauseDatabase::collect(Trail& trail, ProofLog& proof, bool at_root) {
    assert(!at_root || trail.level() == 0);
    const ClauseRef first = at_root ? ClauseRef{0} : recent_;
    lock_reasons(trail, first);
    if (at_root) drop_all_watches(trail);
    else drop_recent_watches(trail.variables());

    ClauseRef to = first;
    recent_ = first;
    for (ClauseRef from = first, next{}; from != arena_.end(); from = next) {
        next = arena_.after(from);
        Clause& clause = arena_[from];
        if (at_root && !clause.garbage) apply_root_values(clause, trail, proof);
        if (clause.garbage && !clause.locked) {
            if (!is_unproved(clause)) proof.remove(clause.lits(), clause.custody);
            continue;
        }
        if (clause.locked) {
            trail.set_reason(trail.is_true(clause[0]) ? clause[0] : clause[1], Reason(to));
            clause.locked = false;
        }
        const bool settled = recent_ == to && !clause.redundant && !clause.garbage;
        const ClauseRef ref = std::exchange(to, arena_.slide(from, to));
        if (settled) recent_ = to;
        if (on_move) on_move(from, ref);
        if (!arena_[ref].garbage) watch(ref);
    }
    arena_.truncate(to);
    if (watches_.fragmented()) watches_.compact(false);
}

}  // namespace tutti
