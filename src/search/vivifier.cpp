#include "search/vivifier.hpp"

#include <algorithm>
#include <utility>

#include "base/radix_sort.hpp"
#include "search/costs.hpp"

namespace tutti {

Vivifier::Vivifier(Core& core) : core_(core), seen_(core.trail.variables(), false) {}

Vivifier::Tally Vivifier::vivify(std::vector<ClauseRef> candidates, Ticks budget) {
    const Ticks end = core_.clock.now() + budget;
    const auto done = [&](ClauseRef ref) { return core_.clauses[ref].vivified; };
    const auto first_done =
        std::stable_partition(candidates.begin(), candidates.end(), std::not_fn(done));
    const std::vector<ClauseRef> second_helping(first_done, candidates.end());
    candidates.erase(first_done, candidates.end());

    tally_ = {};
    const auto work_through = [&](const std::vector<ClauseRef>& refs) {
        schedule(refs);
        for (const Entry& entry : schedule_) {
            if (core_.refuted || core_.clock.now() >= end || !core_.clock.keep_going())
                return false;
            vivify_clause(entry.ref);
        }
        return true;
    };
    if (work_through(candidates)) {
        for (const ClauseRef ref : second_helping) core_.clauses[ref].vivified = false;
        work_through(second_helping);
    }
    core_.trail.backtrack(0);
    return tally_;
}

void Vivifier::schedule(const std::vector<ClauseRef>& candidates) {
    counts_.reset(core_.trail.variables(), 0);
    std::size_t literals = 0;
    for (const ClauseRef ref : candidates) {
        for (const Lit lit : core_.clauses[ref]) ++counts_[lit];
        literals += core_.clauses[ref].size;
    }
    // Three literals decide the order: their counts, and enough of their indices to part ties.
    const auto digest = [](std::uint64_t full) {
        return (full >> 32 & 0x3fff) << 7 | (scramble(full) & 0x7f);
    };
    schedule_.clear();
    for (const ClauseRef ref : candidates) {
        std::array<std::uint64_t, 3> least{UINT64_MAX, UINT64_MAX, UINT64_MAX};
        for (const Lit lit : core_.clauses[ref]) {
            std::uint64_t carried = rank(lit);
            for (std::uint64_t& slot : least)
                carried = std::max(carried, std::exchange(slot, std::min(slot, carried)));
        }
        schedule_.push_back(
            {digest(least[0]) << 42 | digest(least[1]) << 21 | digest(least[2]), ref});
    }
    radix_sort(schedule_, [](const Entry& entry) { return entry.key; });
    core_.clock.charge(core_.trail.variables() / 4 + 2 * literals +
                       cost::sorted_item * candidates.size());
}

void Vivifier::vivify_clause(ClauseRef ref) {
    Trail& trail = core_.trail;
    Clause& clause = core_.clauses[ref];
    clause.vivified = true;
    sorted_.clear();
    for (const Lit lit : clause) {
        if (trail.fixed(lit) == Value::yes) return;
        if (trail.fixed(lit) == Value::unknown) sorted_.push_back(lit);
    }
    std::sort(sorted_.begin(), sorted_.end(), [&](Lit a, Lit b) { return rank(a) < rank(b); });
    core_.clock.charge(cost::conflict + cost::antecedent * sorted_.size());
    ++tally_.checked;

    release_as_reason(ref);
    Lit implied = Lit::none();
    const std::optional<Conflict> conflict = falsify(ref, implied);
    const bool follows_from_others = conflict || implied != Lit::none();
    const bool used_redundant =
        collect_decisions(conflict ? conflict->lits(core_.clauses) : Lits(sorted_), implied) ||
        (conflict && conflict->ref != ClauseRef::none && core_.clauses[conflict->ref].redundant);
    if (conflict) trail.backtrack(trail.level() - 1);
    else if (!follows_from_others && needed_.size() == sorted_.size()) drop_last_if_it_fails(ref);

    if (needed_.size() < sorted_.size() &&
        (implied == Lit::none() || !clause.redundant || needed_.size() <= 2)) {
        replace(ref);
    } else if (clause.redundant ? implied != Lit::none() : follows_from_others && !used_redundant) {
        core_.clauses.discard(ref);
        ++tally_.removed;
    }
}

/// Decisions kept from the previous clause may have made this one propagate.
void Vivifier::release_as_reason(ClauseRef ref) {
    Trail& trail = core_.trail;
    for (const Lit lit : core_.clauses[ref].lits().first(2))
        if (trail.is_true(lit) && trail.reason(lit) == Reason(ref))
            trail.backtrack(trail.level(lit) - 1);
}

/// Decides against the literals in turn, until there is a conflict, or one of them is `implied`.
std::optional<Conflict> Vivifier::falsify(ClauseRef ref, Lit& implied) {
    Trail& trail = core_.trail;
    Level level = 0;
    for (const Lit lit : sorted_) {
        if (level < trail.level() && trail.decision(level + 1) == ~lit) {
            ++level;
            continue;
        }
        if (!trail.is_assigned(lit.var()) || trail.level(lit) > level) {
            trail.backtrack(level++);
            trail.decide(~lit);
            if (const std::optional<Conflict> conflict = core_.propagator.propagate(ref))
                return conflict;
        } else if (trail.is_true(lit)) {
            implied = lit;
            break;
        }
    }
    trail.backtrack(level);
    return std::nullopt;
}

/// Sets `needed_` to the implied literal, if any, and the negated decisions behind it, or else
/// behind the falsified literals. Returns whether a long redundant clause took part. Learnt binary
/// clauses do not count, because no worker ever drops one that is not satisfied.
bool Vivifier::collect_decisions(Lits falsified, Lit implied) {
    const Trail& trail = core_.trail;
    needed_.clear();
    reached_.clear();
    const auto reach = [&](Lit lit) {
        if (trail.level(lit) > 0 && !std::exchange(seen_[lit.var()], true))
            reached_.push_back(~lit);
    };
    if (implied != Lit::none()) {
        needed_.push_back(implied);
        reach(~implied);
    } else {
        for (const Lit lit : falsified) reach(lit);
    }

    bool used_redundant = false;
    for (std::size_t i = 0; i < reached_.size(); ++i) {
        const Lit lit = reached_[i];
        const Reason reason = trail.reason(lit);
        if (reason == Reason::none()) needed_.push_back(~lit);
        used_redundant |= reason.is_long() && core_.clauses[reason.ref()].redundant;
        if (reason.is_long()) core_.clock.charge(core_.clauses[reason.ref()].size / 16);
        core_.clauses.for_each_cause(core_.trail, lit, reach);
    }
    for (const Lit lit : reached_) seen_[lit.var()] = false;
    core_.clock.charge(2 * cost::antecedent * reached_.size());
    return used_redundant;
}

/// With all the other literals false, the clause itself makes the last one true. If that leads to
/// a conflict, the others suffice (Andersson and others 2002).
void Vivifier::drop_last_if_it_fails(ClauseRef ref) {
    Trail& trail = core_.trail;
    const Lit last = sorted_.back();
    const Level level = trail.level() - 1;
    trail.backtrack(level);
    trail.decide(last);
    if (core_.propagator.propagate(ref)) std::erase(needed_, last);
    trail.backtrack(level);
}

void Vivifier::replace(ClauseRef ref) {
    Trail& trail = core_.trail;
    const Clause old = core_.clauses[ref];
    core_.clauses.discard(ref);
    ++tally_.shortened;
    if (needed_.size() == 1) {
        trail.backtrack(0);
        return core_.fix(needed_[0]);
    }

    core_.choose_watches(needed_);
    if (trail.is_false(needed_[1])) trail.backtrack(trail.level(needed_[1]) - 1);
    const Lbd lbd = old.redundant ? std::min<Lbd>(old.lbd, size32(needed_)) : size32(needed_);
    const Custody custody = core_.announce(needed_, old.redundant ? lbd : replacement_lbd);
    const Reason stored = core_.attach(needed_, lbd, old.redundant, custody);
    if (!stored.is_long()) return;
    core_.clauses[stored.ref()].lease = old.lease;
    core_.clauses[stored.ref()].vivified = true;
}

}  // namespace tutti
