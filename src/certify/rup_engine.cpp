#include "certify/rup_engine.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace tutti::certify {
namespace {

constexpr ArenaRef nowhere = UINT32_MAX;

// In ticks.
constexpr std::uint64_t list_cost = 12;
constexpr std::uint64_t watch_cost = 2;
constexpr std::uint64_t clause_cost = 20;
constexpr std::uint64_t revival_cost = 100;

}  // namespace

RupEngine::RupEngine(const History& history)
    : history_(history),
      now_(history.end()),
      units_(history.units.size()),
      core_(history.end()),
      refs_(history.slots, nowhere),
      values_(2 * std::size_t{history.variables.size()}, Value::unknown),
      seen_(history.variables.size()) {
    watches_.resize(2 * values_.size());
    for (const Lit lit : history.units) set_value(lit, Value::yes);
}

std::uint64_t RupEngine::bytes() const {
    return arena_.words() * sizeof(Lit) + watches_.bytes() + refs_.size() * sizeof(ArenaRef);
}

void RupEngine::set_value(Lit lit, Value value) {
    values_[lit.index()] = value;
    values_[(~lit).index()] = -value;
}

void RupEngine::go_back_to(ClauseId id) {
    assert(id < now_);
    changes_ += now_ - id;
    now_ = id;
    for (; units_ > 0 && fixed_by(history_.units[units_ - 1]) >= now_; --units_)
        set_value(history_.units[units_ - 1], Value::unknown);
}

void RupEngine::revive(ClauseId id, Lits literals) {
    const ArenaRef ref = ref_of(id) = arena_.add(id, literals);
    choose_watches(arena_[ref]);
    ticks_ += revival_cost;
    // Many at once are watched sooner by the collection that is then due.
    if (++changes_ <= changes_allowed_)
        watch(ref, arena_[ref],
              [this](std::size_t list, Watch entry) { watches_.push(list, entry); });
}

/// Watches the literals that were the last to become false, if they ever did. At any earlier time,
/// a false watch then means that all but the other watch are false. And that one is true, because
/// the forward pass had propagated everything. So going back needs no repairs.
void RupEngine::choose_watches(StoredClause clause) const {
    const auto false_since = [this](Lit lit) {
        return value(lit) == Value::no ? fixed_by(lit) : History::never;
    };
    for (std::uint32_t i = 0; i < 2 && i < clause.size(); ++i)
        for (std::uint32_t j = i + 1; j < clause.size() && value(clause[i]) == Value::no; ++j)
            if (false_since(clause[j]) > false_since(clause[i])) std::swap(clause[i], clause[j]);
}

template <typename Add>
void RupEngine::watch(ArenaRef ref, StoredClause clause, const Add& add) const {
    if (clause.size() < 2 || clause.id() >= now_) return;
    const bool core = core_.contains(clause.id());
    const std::uint32_t tagged = clause.size() == 2 ? 2 * clause.id() + 1 : 2 * ref;
    add(list_of(clause[0], core), Watch{clause[1], tagged});
    add(list_of(clause[1], core), Watch{clause[0], tagged});
}

bool RupEngine::add_to_core(ClauseId id) {
    if (!core_.insert(id)) return false;
    const ArenaRef ref = ref_of(id);
    if (ref != nowhere && arena_[ref].id() == id && ++changes_ <= changes_allowed_)
        watch(ref, arena_[ref],
              [this](std::size_t list, Watch entry) { watches_.push(list, entry); });
    return true;
}

void RupEngine::collect_garbage() {
    arena_.keep_only([this](ClauseId id) { return id <= now_; });
    std::fill(refs_.begin(), refs_.end(), nowhere);
    std::size_t clauses = 0;
    arena_.for_each([&](ArenaRef ref, StoredClause clause) {
        ref_of(clause.id()) = ref;
        ++clauses;
    });
    watches_.rebuild([this](const auto& add) {
        arena_.for_each([&](ArenaRef ref, StoredClause clause) { watch(ref, clause, add); });
    });
    changes_ = 0;
    changes_allowed_ = (clauses + refs_.size() / 4 + values_.size()) / 2 + 100;
    ticks_ += 2 * clause_cost * clauses;
}

void RupEngine::assign(Lit lit, Watch reason) {
    set_value(lit, Value::yes);
    trail_.push_back({lit, reason});
}

bool RupEngine::implies(Lits clause, ClauseId reason, std::vector<ClauseId>& hints) {
    if (changes_ > changes_allowed_) collect_garbage();
    bool implied = !assume_false(clause, hints);
    if (!implied && (reason == no_clause ? propagate() : is_false(reason))) {
        explain_conflict(clause, hints);
        implied = true;
    }
    for (const Assignment& assignment : trail_) set_value(assignment.lit, Value::unknown);
    trail_.resize(0);
    return implied;
}

/// Returns false if that cannot be: the clause is a tautology, or a unit clause subsumes it.
bool RupEngine::assume_false(Lits clause, std::vector<ClauseId>& hints) {
    ticks_ += clause_cost + watch_cost * clause.size();
    for (const Lit lit : clause) {
        if (value(lit) == Value::unknown) assign(~lit, {});
        if (value(lit) == Value::no) continue;
        if (fixed_by(lit) < now_) hints.push_back(fixed_by(lit));
        else if (std::find(clause.begin(), clause.end(), ~lit) == clause.end())
            throw Error("internal error: the proof checker holds a literal that has no reason");
        return false;
    }
    return true;
}

bool RupEngine::exists(ClauseId id) {
    return id < now_ && ref_of(id) != nowhere && arena_[ref_of(id)].id() == id;
}

bool RupEngine::is_false(ClauseId id) {
    if (!exists(id)) return false;
    const ArenaRef ref = ref_of(id);
    conflict_ = {Lit::none(), {Lit::none(), 2 * ref}};
    return std::all_of(arena_[ref].begin(), arena_[ref].end(),
                       [this](Lit lit) { return value(lit) == Value::no; });
}

/// Returns whether there is a conflict.
bool RupEngine::propagate() {
    std::size_t core_head = 0;
    std::size_t rest_head = 0;
    std::size_t rest_position = 0;
    while (true) {
        while (core_head < trail_.size()) {
            std::size_t position = 0;
            if (visit_watches<true>(~trail_[core_head++].lit, position) == Visit::conflict)
                return true;
        }
        if (rest_head == trail_.size()) return false;
        const Visit visit = visit_watches<false>(~trail_[rest_head].lit, rest_position);
        if (visit == Visit::conflict) return true;
        if (visit == Visit::finished) {
            ++rest_head;
            rest_position = 0;
        }
    }
}

/// Outside the core it pauses after each assignment, and `position` says where to go on.
template <bool Core>
RupEngine::Visit RupEngine::visit_watches(Lit falsified, std::size_t& position) {
    const std::size_t list = list_of(falsified, Core);
    const Value* const values = values_.data();
    std::span<Watch> entries = watches_[list];
    const auto drop = [&](std::size_t at) {
        watches_.remove(list, at);
        entries = watches_[list];
    };
    ticks_ += list_cost;
    if (position == 0) ticks_ += watch_cost * entries.size();
    for (std::size_t i = position; i < entries.size(); ++i) {
        Watch entry = entries[i];
        if (values[entry.blocker.index()] == Value::yes) continue;
        Lit other = entry.blocker;
        if (entry.binary()) {
            if (entry.clause() >= now_) {
                drop(i--);
                continue;
            }
        } else {
            ticks_ += clause_cost;
            const StoredClause clause = arena_[entry.clause()];
            if (clause.id() >= now_ || (!Core && core_.contains(clause.id()))) {
                drop(i--);
                continue;
            }
            other = other_of(clause[0], clause[1], falsified);
            entries[i].blocker = other;
            if (values[other.index()] == Value::yes) continue;
            if (Lit* const replacement = clause.find_replacement(values)) {
                if (values[replacement->index()] == Value::yes) {
                    entries[i].blocker = *replacement;
                    continue;
                }
                clause[0] = other;
                clause[1] = std::exchange(*replacement, falsified);
                watches_.push(list_of(clause[1], Core), {other, entry.tagged});
                drop(i--);
                continue;
            }
        }
        entry.blocker = falsified;
        if (values[other.index()] == Value::no) {
            conflict_ = {other, entry};
            return Visit::conflict;
        }
        assign(other, entry);
        watches_.prefetch(list_of(~other, true));
        if (!Core) {
            position = i + 1;
            return Visit::paused;
        }
    }
    return Visit::finished;
}

void RupEngine::explain_conflict(Lits assumed, std::vector<ClauseId>& hints) {
    const auto first_sight = [this](Lit lit) {
        if (std::exchange(seen_[lit.var().index()], 1) != 0) return false;
        seen_list_.push_back(lit.var());
        return true;
    };
    std::size_t unexplained = 0;
    const auto need = [&](Lit lit) {
        if (!first_sight(lit)) return;
        if (fixed_by(lit) < now_) hints.push_back(fixed_by(lit));
        else ++unexplained;
    };
    const auto use = [&](const Assignment& assignment) {
        const Watch reason = assignment.reason;
        if (reason.binary()) {
            chain_.push_back(reason.clause());
            need(assignment.lit);
            need(reason.blocker);
        } else {
            chain_.push_back(arena_[reason.clause()].id());
            for (const Lit lit : arena_[reason.clause()]) need(lit);
        }
    };

    for (const Lit lit : assumed) first_sight(lit);
    use(conflict_);
    // The assumptions are at the bottom of the trail, so they are never reached.
    for (std::size_t i = trail_.size(); unexplained > 0;) {
        if (seen_[trail_[--i].lit.var().index()] == 0) continue;
        --unexplained;
        use(trail_[i]);
    }
    hints.insert(hints.end(), chain_.rbegin(), chain_.rend());
    ticks_ += 2 * clause_cost * chain_.size();
    chain_.clear();
    for (const Var var : seen_list_) seen_[var.index()] = 0;
    seen_list_.clear();
}

}  // namespace tutti::certify
