#include "certify/forward_pass.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace tutti::certify {

void ForwardPass::make_room_for(std::uint32_t variables) {
    const std::size_t literals = 2 * std::size_t{variables};
    if (literals <= values_.size()) return;
    wanted_.resize(literals, 0);
    values_.resize(literals, Value::unknown);
    watches_.resize(literals);
    history_.fixed_by.resize(variables, History::never);
    history_.fixed_from.resize(variables, no_clause);
}

/// A step reads a bucket, then a slot, then a clause or two watch lists, and each read would wait
/// for memory. So each is asked for a few steps after the one that it depends on.
/// GCC takes a function that only prefetches for one that does nothing, unless it is inlined.
__attribute__((always_inline)) inline void ForwardPass::prefetch_ahead(const StepBatch& batch,
                                                                       std::size_t position) {
    constexpr std::size_t stride = 4;
    if (position + 3 * stride >= batch.steps.size()) return;
    __builtin_prefetch(&index_.bucket(batch.steps[position + 3 * stride].hash));
    const StepBatch::Step& later = batch.steps[position + 2 * stride];
    const StepBatch::Step& sooner = batch.steps[position + stride];
    __builtin_prefetch(&index_[index_.bucket(later.hash)]);
    const ClauseIndex::Entry& entry = index_[index_.bucket(sooner.hash)];
    if (entry.hash == sooner.hash) arena_.prefetch(entry.ref);
    else __builtin_prefetch(&index_[entry.next]);
    for (std::uint32_t i = 0; i < 2; ++i) {
        if (!later.deletion && i < later.size)
            watches_.prefetch_head(batch.clause(later)[i].index());
        if (!sooner.deletion && i < sooner.size) watches_.prefetch(batch.clause(sooner)[i].index());
    }
}

std::uint32_t ForwardPass::find(Lits clause, std::uint32_t hash) {
    return index_.find(hash, [&](ArenaRef ref) {
        const StoredClause other = arena_[ref];
        for (const Lit lit : clause) wanted_[lit.index()] = 1;
        const bool same = other.size() == clause.size() &&
                          std::all_of(other.begin(), other.end(),
                                      [this](Lit lit) { return wanted_[lit.index()] != 0; });
        for (const Lit lit : clause) wanted_[lit.index()] = 0;
        return same;
    });
}

/// A tautology is of no use, and a second copy of a clause is only counted.
bool ForwardPass::absorbs(const StepBatch::Step& step, Lits clause) {
    if (step.tautology) return true;
    const std::uint32_t slot = find(clause, step.hash);
    if (slot == ClauseIndex::none) return false;
    if (index_[slot].copies < UINT32_MAX) ++index_[slot].copies;
    return true;
}

ArenaRef ForwardPass::store(Lits clause, std::uint32_t hash) {
    if (history_.end() > max_clause_id)
        throw Error("the proof adds more than 2^31 clauses, which is more than can be checked");
    const ArenaRef ref = arena_.add(history_.end(), clause);
    history_.slot_of.push_back(index_.insert(hash, ref));
    return ref;
}

ArenaRef ForwardPass::derive(Lits clause, ClauseId reason) {
    history_.journal.record_addition(history_.end(), {reason, Lit::none(), {}});
    return store(clause, short_hash(clause));
}

void ForwardPass::remove(std::uint32_t slot) {
    const StoredClause clause = arena_[index_[slot].ref];
    history_.journal.record_deletion(clause.id(), clause.literals());
    garbage_words_ += StoredClause::header + clause.size();
    clause.discard();
    index_.erase(slot);
}

void ForwardPass::add_input(const StepBatch& batch) {
    make_room_for(batch.variables);
    for (std::size_t position = 0; position < batch.steps.size(); ++position) {
        prefetch_ahead(batch, position);
        const StepBatch::Step& step = batch.steps[position];
        if (absorbs(step, batch.clause(step))) {
            history_.slot_of.push_back(ClauseIndex::none);
            continue;
        }
        if (step.repeats) repeating_.push_back(history_.end());
        store(batch.clause(step), step.hash);
    }
}

void ForwardPass::propagate_input() {
    history_.first_lemma = history_.end();
    history_.input_variables = size32(history_.fixed_by);
    for (const ClauseId id : repeating_) {
        const std::uint32_t slot = history_.slot_of[id];
        const StoredClause original = arena_[index_[slot].ref];
        derive(std::vector<Lit>(original.begin(), original.end()), id);
        index_[history_.slot_of[history_.end() - 1]].copies = index_[slot].copies;
        remove(slot);
    }
    std::vector<ArenaRef> units;
    arena_.for_each([&](ArenaRef ref, StoredClause clause) {
        if (clause.size() < 2 && clause.id() != no_clause) units.push_back(ref);
    });
    watch_all();
    // Nothing is derived until these are fixed, since their ids are the lower ones.
    for (std::size_t i = 0; i < units.size() && !refuted_; ++i) activate(units[i]);
    propagate();
}

void ForwardPass::apply(const StepBatch& batch) {
    make_room_for(batch.variables);
    for (std::size_t position = 0; position < batch.steps.size() && !refuted_; ++position) {
        prefetch_ahead(batch, position);
        const StepBatch::Step& step = batch.steps[position];
        if (step.deletion) delete_clause(step, batch.clause(step));
        else add_lemma(step, batch.clause(step));
    }
}

void ForwardPass::add_lemma(const StepBatch::Step& step, Lits clause) {
    if (absorbs(step, clause)) return;
    history_.journal.record_addition(history_.end(), {no_clause, clause[0], step.place});
    activate(store(clause, step.hash));
    propagate();
}

void ForwardPass::delete_clause(const StepBatch::Step& step, Lits clause) {
    if (step.tautology || clause.size() == 1) return;
    const std::uint32_t slot = find(clause, step.hash);
    if (slot == ClauseIndex::none) {
        if (misses_.count++ == 0) misses_.first = step.place;
    } else if (--index_[slot].copies == 0) {
        remove(slot);
        if (2 * garbage_words_ > arena_.words() + values_.size() + 4096) collect_garbage();
    }
}

void ForwardPass::finish() {
    // From the youngest to the oldest, so that the checkers meet the input in its order.
    std::vector<ArenaRef> refs;
    arena_.for_each([&](ArenaRef ref, StoredClause clause) {
        if (clause.id() != no_clause) refs.push_back(ref);
    });
    for (auto ref = refs.rbegin(); ref != refs.rend(); ++ref)
        history_.journal.record_deletion(arena_[*ref].id(), arena_[*ref].literals());
    history_.slots = index_.slots();
}

void ForwardPass::collect_garbage() {
    arena_.keep_only([](ClauseId id) { return id != no_clause; });
    garbage_words_ = 0;
    arena_.for_each([this](ArenaRef ref, StoredClause clause) {
        index_[history_.slot_of[clause.id()]].ref = ref;
    });
    watch_all();
}

void ForwardPass::watch_all() {
    watches_.rebuild([this](const auto& add) {
        arena_.for_each([&](ArenaRef ref, StoredClause clause) {
            if (clause.size() < 2 || clause.id() == no_clause) return;
            add(clause[0].index(), Watch{clause[1], ref});
            add(clause[1].index(), Watch{clause[0], ref});
        });
    });
}

/// Watches a new clause, or fixes the one literal that it has left.
void ForwardPass::activate(ArenaRef ref) {
    const StoredClause clause = arena_[ref];
    std::uint32_t open = 0;
    for (std::uint32_t i = 0; i < clause.size() && open < 2; ++i)
        if (value(clause[i]) != Value::no) std::swap(clause[open++], clause[i]);
    if (open == 0) return refute(ref);
    if (open == 2) {
        watches_.push(clause[0].index(), {clause[1], ref});
        watches_.push(clause[1].index(), {clause[0], ref});
    } else if (value(clause[0]) == Value::unknown) {
        fix(clause[0], ref);
    }
}

void ForwardPass::propagate() {
    while (propagated_ < history_.units.size() && !refuted_)
        visit_watches(~history_.units[propagated_++]);
}

void ForwardPass::fix(Lit lit, ArenaRef reason) {
    const ArenaRef unit =
        arena_[reason].size() == 1 ? reason : derive({&lit, 1}, arena_[reason].id());
    assert(history_.units.empty() ||
           history_.fixed_by[history_.units.back().var().index()] < arena_[unit].id());
    history_.fixed_by[lit.var().index()] = arena_[unit].id();
    if (unit != reason) history_.fixed_from[lit.var().index()] = arena_[reason].id();
    history_.units.push_back(lit);
    values_[lit.index()] = Value::yes;
    values_[(~lit).index()] = Value::no;
}

void ForwardPass::refute(ArenaRef conflict) {
    derive({}, arena_[conflict].id());
    refuted_ = true;
}

/// Nothing is ever unassigned, so the list is not needed again and is left as it is.
void ForwardPass::visit_watches(Lit falsified) {
    for (std::size_t i = 0; i < watches_[falsified.index()].size() && !refuted_; ++i) {
        const auto [blocker, ref] = watches_[falsified.index()][i];
        const StoredClause clause = arena_[ref];
        if (value(blocker) == Value::yes || clause.id() == no_clause) continue;
        const Lit other = other_of(clause[0], clause[1], falsified);
        if (value(other) == Value::yes) continue;
        if (Lit* const replacement = clause.find_replacement(values_.data())) {
            clause[0] = other;
            clause[1] = std::exchange(*replacement, falsified);
            watches_.push(clause[1].index(), {other, ref});
        } else if (value(other) == Value::unknown) {
            fix(other, ref);
        } else {
            refute(ref);
        }
    }
}

}  // namespace tutti::certify
