#include "search/worker.hpp"

#include <utility>

#include "base/call_policy.hpp"
#include "search/costs.hpp"
#include "search/habits.hpp"

namespace tutti {

Worker::Worker(const Options& options, std::uint64_t stream, const DratFormat* format)
    : core_(options, stream, format),
      scatter_(core_, stream),
      vivify_schedule_(core_, stream),
      reducer_(make_reducer(options.reduce, core_)) {}

void Worker::assume(const Query& query) {
    assumptions_.set(query);
    if (CallPolicy::of(core_.options).expects_easy_calls)
        path_.stints().begin_call(core_.clock.now());
}

Result Worker::search(std::uint64_t conflict_limit) {
    while (!core_.refuted && !assumptions_.failed()) {
        if (const auto conflict = propagate()) learn_from(*conflict);
        else if (core_.refuted) break;
        else if (core_.trail.complete() && assumptions_.first_open(core_.trail) == Lit::none())
            return Result::satisfiable;
        else if (reduction_due_) reduce();
        else if (reducer_->review_due()) review_imports();
        else if (mode_.switch_due()) switch_mode();
        else if (path_.stint_over(core_.clock.now())) begin_stint();
        else if (restart_due_) restart();
        else if (mode_->phase_rule == PhaseRule::target && rephaser_.due()) rephase();
        else if (vivify_schedule_.due()) vivify();
        else decide();

        const bool pause = core_.clock.period_over() || core_.counters.conflicts >= conflict_limit;
        if (pause && !core_.refuted && !assumptions_.failed()) return Result::unknown;
    }
    return Result::unsatisfiable;
}

bool Worker::descend() {
    backtrack(assumptions_.levels());
    while (!core_.refuted && !assumptions_.failed()) {
        if (const auto conflict = propagate()) learn_from(*conflict);
        else if (core_.refuted) break;
        else if (assumptions_.first_open(core_.trail) == Lit::none()) return true;
        else decide();
    }
    return false;
}

std::optional<Conflict> Worker::propagate() {
    std::optional<Conflict> conflict = core_.propagator.propagate();
    if (!conflict && parities_.active()) conflict = parities_.propagate();
    const std::uint32_t first =
        std::max(std::exchange(reported_, core_.trail.size()), core_.trail.root_size());
    mode_->brancher->on_propagated(core_.trail.lits().subspan(first), conflict.has_value());
    return conflict;
}

void Worker::backtrack(Level level) {
    if (level >= core_.trail.level()) return;
    const Lits undone = core_.trail.backtrack(level);
    phases_.save(undone);
    mode_->brancher->on_unassigned(undone);
    assumptions_.on_backtrack(level);
    reported_ = std::min(reported_, core_.trail.size());
    core_.clock.charge(cost::unassigned_literal * undone.size());
}

void Worker::decide() {
    Trail& trail = core_.trail;
    core_.clock.charge(cost::decision + core_.clauses.trim_watches());
    if (const Lit assumption = assumptions_.first_open(trail); assumption != Lit::none()) {
        if (trail.is_false(assumption)) {
            parities_.prove_reasons_of(assumption);
            return assumptions_.fail(core_);
        }
        assumptions_.on_decided();
        return trail.decide(assumption);
    }
    ++core_.counters.decisions;
    if (const Lit guide = path_.next(trail, assumptions_.levels()); guide != Lit::none()) {
        ++core_.counters.guided_decisions;
        return trail.decide(guide);
    }
    const Var var = mode_->brancher->next();
    mode_->brancher->on_decided(var);
    if (boost_.enabled() && !mode_->brancher->uses_vsids()) boost_.step();
    trail.decide(with_sign(var));
}

Lit Worker::with_sign(Var var) {
    const Value own_choice =
        brancher_may_pick_phase_ ? mode_->brancher->phase(var) : Value::unknown;
    if (own_choice != Value::unknown) return Lit(var, own_choice == Value::no);
    if (mode_->phase_rule == PhaseRule::saved && scatter_.applies(assumptions_.levels()))
        return scatter_.pick(var);
    return phases_.pick(var, mode_->phase_rule);
}

void Worker::learn_from(const Conflict& conflict) {
    ++core_.counters.conflicts;
    core_.clock.charge(cost::conflict);
    const std::uint64_t decisions = core_.counters.decisions;
    mode_->decisions_per_conflict.update(
        static_cast<double>(decisions - std::exchange(decisions_at_last_conflict_, decisions)));
    if (resolve_without_learning(conflict)) return;

    const Trail& trail = core_.trail;
    const Lesson& lesson = analyzer_.analyze(conflict, reason_side());
    parities_.prove_reasons_of(lesson);
    mode_->brancher->on_conflict(lesson);
    mode_->usage.on_used(lesson.antecedents);
    restart_due_ = mode_->restarts->on_learnt(lesson.lbd, lesson.clause.size());
    reduction_due_ = reducer_->on_conflict(lesson);
    if (mode_->phase_rule == PhaseRule::target)
        phases_.on_consistent(trail.lits().first(trail.start_of(trail.level())));
    if (boost_.enabled() && mode_->brancher->uses_vsids()) boost_.step();
    learn(lesson);
}

Analyzer::ReasonSide Worker::reason_side() {
    const Analyzer::ReasonSide wanted =
        mode_->brancher->reason_side(mode_->decisions_per_conflict.value());
    const bool declined = wanted == Analyzer::ReasonSide::bounded && !core_.options.bump_reasons;
    return declined ? Analyzer::ReasonSide::none : wanted;
}

/// Backtracks to the conflict's own level, which may be below the top (Moehle and Biere 2019).
/// If only one literal is on that level, the clause should have propagated it earlier: it does so
/// now, and there is nothing to learn.
bool Worker::resolve_without_learning(const Conflict& conflict) {
    Trail& trail = core_.trail;
    const Lits lits = conflict.lits(core_.clauses);
    if (trail.level(lits[0]) == trail.level() && trail.level(lits[1]) == trail.level())
        return false;

    scratch_.assign(lits.begin(), lits.end());
    core_.choose_watches(scratch_);
    for (std::uint32_t slot = 0; slot < 2 && conflict.ref != ClauseRef::none; ++slot) {
        const auto position = std::find(lits.begin(), lits.end(), scratch_[slot]) - lits.begin();
        core_.clauses.rewatch(conflict.ref, slot, static_cast<std::uint32_t>(position));
    }
    const Level highest = trail.level(scratch_[0]);
    const Level second = trail.level(scratch_[1]);
    backtrack(highest);
    if (second == highest) return false;

    backtrack(level_to_return_to(second));
    if (second == 0) core_.fix(scratch_[0]);
    else
        trail.assign(scratch_[0],
                     conflict.ref == ClauseRef::none ? Reason(scratch_[1], scratch_.back())
                                                     : Reason(conflict.ref),
                     second);
    return true;
}

/// A far jump would mostly undo assignments that are then made again (Nadel and Ryvchin 2018).
Level Worker::level_to_return_to(Level jump) {
    const Level previous = core_.trail.level() - 1;
    if (jump == 0 || core_.options.chrono == 0 || previous - jump <= core_.options.chrono)
        return jump;
    ++core_.counters.chronological;
    return previous;
}

void Worker::learn(const Lesson& lesson) {
    const Lits clause = lesson.clause;
    core_.counters.learnt_literals += clause.size();
    if (clause.size() == 1) {
        backtrack(0);
        return core_.fix(clause[0]);
    }
    const Level jump = core_.trail.level(clause[1]);
    Lbd lbd = lesson.lbd;
    if (path_.closes_part(core_.trail, assumptions_.levels())) {
        lbd = GuidingPath::closing_lbd;
        path_.stints().on_part_closed();
    }
    backtrack(level_to_return_to(jump));
    const Reason reason = core_.attach(clause, lbd, true, core_.announce(clause, lbd));
    if (core_.options.on_the_fly) {
        strengthen_antecedents(lesson);
        recent_lemmas_.add(clause, reason);
    }
    core_.trail.assign(clause[0], reason, jump);
}

/// Runs after the backjump, when the literals of the conflict level are free to be watched.
void Worker::strengthen_antecedents(const Lesson& lesson) {
    for (const auto [ref, pivot] : lesson.strengthenings) {
        const Clause old = core_.clauses[ref];
        if (old.garbage) continue;
        scratch_.clear();
        for (const Lit lit : core_.clauses[ref])
            if (lit != pivot && core_.trail.fixed(lit) != Value::no) scratch_.push_back(lit);
        core_.choose_watches(scratch_);
        if (core_.trail.is_false(
                scratch_[1])) {  // this was the last resolvent, which has just been learnt
            if (old.redundant) core_.clauses.discard(ref);
            continue;
        }
        const Lbd lbd = old.redundant ? std::min<Lbd>(old.lbd, size32(scratch_)) : size32(scratch_);
        core_.attach(scratch_, lbd, old.redundant,
                     core_.announce(scratch_, old.redundant ? lbd : replacement_lbd));
        core_.clauses.discard(ref);
        ++core_.counters.strengthened_on_the_fly;
    }
}

void Worker::begin_stint() {
    PathStints& stints = path_.stints();
    const bool was_guided = stints.guided();
    stints.begin(core_.clock.now());
    if (stints.guided() == was_guided) return;
    if (was_guided) ++core_.counters.path_suspensions;
    backtrack(assumptions_.levels());
}

/// Keeps the decisions that would be made again at once (van der Tak, Ramos and Heule 2011).
void Worker::restart() {
    restart_due_ = false;
    ++core_.counters.restarts;
    mode_->restarts->on_restart();
    Brancher& brancher = *mode_->brancher;
    const Trail& trail = core_.trail;
    Level kept = path_.end(trail, assumptions_.levels());
    if (!brancher.on_restart(mode_->stable) && core_.options.reuse_trail && !trail.complete()) {
        const Var next = brancher.next();
        while (kept < trail.level() && brancher.prefers(trail.decision(kept + 1).var(), next))
            ++kept;
    }
    core_.counters.reused_levels += kept;
    backtrack(kept);
    if (!hess_.due()) return;
    backtrack(0);
    hess_.descend();
}

void Worker::reduce() {
    const TickMeter meter(core_.clock, core_.counters.reduce_ticks);
    reduction_due_ = false;
    if (core_.sweep_due()) backtrack(0);
    reducer_->reduce(mode_->usage.tiers());
    collect_garbage();
}

void Worker::review_imports() {
    const TickMeter meter(core_.clock, core_.counters.reduce_ticks);
    reducer_->review_imports();
    collect_garbage();
}

void Worker::shed() {
    backtrack(0);
    reducer_->shed();
    vivify_schedule_.put_off();
    collect_garbage();
}

void Worker::collect_garbage() {
    core_.collect_garbage();
    recent_lemmas_.forget();
}

/// While its parts close, a worker is on the way to a refutation, and does not look for models.
void Worker::switch_mode() {
    backtrack(0);
    restart_due_ = false;
    mode_.switch_over(path_.pays());
}

void Worker::rephase() {
    backtrack(0);
    rephaser_.rephase(*mode_->brancher);
}

void Worker::vivify() {
    const TickMeter meter(core_.clock, core_.counters.vivify_ticks);
    backtrack(0);
    vivify_schedule_.run(mode_->usage.tiers());
}

void Worker::adopt(const std::shared_ptr<const Generation>& generation) {
    if (generation != core_.generation) {
        backtrack(0);
        const TickMeter meter(core_.clock, core_.counters.load_ticks);
        if (core_.generation) {
            renumber(generation->map.origins_in(core_.generation->map, core_.trail.variables()));
            intake_.pack();
            ++core_.counters.adoptions;
        }
        intake_.load(generation);
        intake_.unpack();
        path_.load(*generation, core_.options.path);
    }

    grow(generation->map.variables());
    if (const std::optional<Recollection> habits = std::exchange(habits_, {}))
        mode_.promote(take_habits(*habits, generation->map, phases_));
    backtrack(assumptions_.load(generation->map, core_.trail));
    // Easy calls never come to a reduction, which would free the clauses that units have retired.
    if (intake_.take_additions() && core_.outgrew_last_sweep()) {
        backtrack(0);
        core_.sweep();
        recent_lemmas_.forget();
    }
    if (std::exchange(parity_edition_, generation->parity_edition) != generation->parity_edition)
        parities_.load();
}

void Worker::unload() {
    backtrack(0);
    renumber({});
    intake_.pack();
    core_.unload();
}

Recollection Worker::recollect(ClauseList& short_lemmas) const {
    Recollection known = habits_.value_or(Recollection());
    if (core_.generation && !habits_)
        note_habits(core_.generation->map, phases_, mode_->phase_rule, *mode_->brancher, known);
    known.reductions = reducer_->age();
    if (core_.refuted) short_lemmas.add(Lits());
    // One that has not searched yet has no tiers of its own.
    const Lbd highest =
        core_.counters.reductions > 0 ? mode_->usage.tiers().middle : inherited_lbd_;
    intake_.for_each_own([&](Lits lemma, const Clause& header) {
        if (lemma.size() <= 2) return short_lemmas.add(lemma);
        if (!header.redundant || header.garbage || header.probation || header.lbd > highest) return;
        known.lemmas.add(lemma);
        known.lbds.push_back(header.lbd);
    });
    return known;
}

void Worker::recall(Recollection known) {
    reducer_->inherit(known.reductions);
    for (const Lbd lbd : known.lbds) inherited_lbd_ = std::max(inherited_lbd_, lbd);
    intake_.set_aside(std::exchange(known.lemmas, {}), std::exchange(known.lbds, {}));
    habits_ = std::move(known);
}

void Worker::strike_out(ProofLog& proof) const {
    if (!proof.enabled()) return;
    intake_.for_each_own([&](Lits clause, const Clause& header) {
        if (header.custody == Custody::worker && clause.size() > 2)
            proof.remove(clause, Custody::worker);
    });
}

void Worker::renumber(const Origins& origins) {
    for_each_part([&](auto& part) { part.renumber(origins); });
    parity_edition_.reset();
    reported_ = 0;
}

void Worker::grow(std::uint32_t variables) {
    core_.grow(variables);
    for_each_part([&](auto& part) {
        if constexpr (requires { part.grow(variables); }) part.grow(variables);
    });
}

void Worker::hint(Lits permanent) {
    if (!permanent.empty()) backtrack(assumptions_.levels());
    for (const Lit lit : permanent)
        if (const Image image = core_.generation->map.image(lit); image.is_literal())
            phases_.hint(image.literal());
}

Query Worker::blamed() {
    return core_.refuted ? Query() : assumptions_.blamed(core_.generation->map);
}

VarMap<Flag> Worker::model() const {
    VarMap<Flag> values(core_.trail.variables());
    for (const Var var : all_vars(values.variables())) values[var] = core_.trail.is_true(Lit(var));
    return values;
}

}  // namespace tutti
