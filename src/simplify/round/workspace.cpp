#include "simplify/round/workspace.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "formula/cnf.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

[[maybe_unused]] bool left_no_retired_variable(const ClauseList& added,
                                               const Workspace& workspace) {
    for (const Lits clause : added)
        for (const Lit lit : clause)
            if (!workspace.active(lit.var()) && workspace.clauses.count(lit) > 0) return false;
    return true;
}

}  // namespace

Workspace::Workspace(RoundContext& its_context, const Generation& base, const ClausePieces& initial,
                     const ClausePieces& further)
    : context(its_context),
      clauses(context),
      proof(context.proof),
      to_permanent_(base.map.to_permanent),
      permanent_variables_(base.map.images.variables()),
      given_variables_(variables()),
      values_(variables(), Value::unknown),
      substitutes_(variables(), Lit::none()),
      retired_(variables(), false),
      frozen_(variables(), false),
      active_(variables()),
      reconstruction_(base.reconstruction) {
    proof.set_variables(&to_permanent_);
    clauses.grow(variables());
    std::vector<ClauseStore::Update> updates;
    for (const ClausePieces* pieces : {&further, &initial})
        for (const ClauseList& piece : *pieces) {
            updates.push_back({&piece, {}});
            given_literals_ += piece.literals();
        }
    clauses.apply(updates);
    given_clauses_ = clauses.size();
    for (const ClauseStore::Update& update : updates) take_short_clauses(*update.added);
}

Tried Workspace::tried() const {
    Tried tried{VarMap<Flag>(active_), VarMap<Flag>(active_), elimination_bound};
    std::uint32_t next = 0;
    for (const Var var : all_vars(variables())) {
        if (!active(var)) continue;
        tried.changed[Var(next)] = clauses.changed[var];
        tried.gained[Var(next++)] = clauses.gained[var];
    }
    return tried;
}

void Workspace::recall(Tried tried) {
    clauses.changed = std::move(tried.changed);
    clauses.gained = std::move(tried.gained);
    elimination_bound = tried.bound;
}

double Workspace::change() const {
    const auto share = [](std::size_t part, std::size_t whole) {
        return static_cast<double>(part) / static_cast<double>(std::max<std::size_t>(whole, 1));
    };
    return std::max(share(variables() - active_, given_variables_),
                    share(removed_clauses_, given_clauses_));
}

void Workspace::run(std::size_t size, std::size_t piece,
                    const std::function<Ticks(std::size_t, std::size_t, std::uint32_t)>& body) {
    context.clock.run(context.pool, (size + piece - 1) / piece,
                      [&](std::size_t index, std::uint32_t slot) {
                          return body(index * piece, std::min(size, (index + 1) * piece), slot);
                      });
}

Edits Workspace::new_edits() const {
    Edits edits;
    edits.proof = ProofLog(proof.format());
    edits.proof.set_variables(&to_permanent_);
    return edits;
}

std::vector<Edits> Workspace::propose(
    std::size_t size, std::size_t piece,
    const std::function<void(std::size_t, Edits&, std::uint32_t)>& body) {
    std::vector<Edits> result((size + piece - 1) / piece);
    run(size, piece, [&](std::size_t first, std::size_t last, std::uint32_t slot) {
        Edits edits =
            new_edits();  // not in place, where it would share cache lines with its neighbours
        for (std::size_t index = first; index < last; ++index) body(index, edits, slot);
        const Ticks ticks = std::exchange(edits.ticks, 0);
        result[first / piece] = std::move(edits);
        return ticks;
    });
    return result;
}

void Workspace::commit(std::span<Edits> edits) {
    store(edits);
    settle();
    assert(refuted_ || std::ranges::all_of(edits, [&](const Edits& own) {
               return left_no_retired_variable(own.added, *this);
           }));
}

void Workspace::tidy() {
    if (!refuted_ && clauses.wasteful()) clauses.compact();
}

void Workspace::store(std::span<Edits> edits) {
    if (proof.enabled())
        context.pool.run(edits.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
            Edits& own = edits[index];
            for (const Lits clause : own.added) own.proof.add(clause);
            for (const ClauseRef ref :
                 std::span(own.removed).first(own.removed.size() - own.restorable))
                own.proof.remove(clauses[ref], Custody::generation);
        });
    std::vector<ClauseStore::Update> updates;
    Ticks ticks = 0;
    for (Edits& own : edits) {
        updates.push_back({&own.added, own.removed});
        proof.append(own.proof);
        ticks += own.ticks;
        removed_clauses_ += own.removed.size();
        added_clauses_ += own.added.size();
    }
    clauses.apply(updates);
    for (const Edits& own : edits) {
        take_short_clauses(own.added);
        stack_.append(own.witnessed);
        ticks += own.witnessed.literals() / 4;
        for (const auto& [a, b] : own.equivalences) merge(std::max(a, b), std::min(a, b));
    }
    charge(ticks);
}

void Workspace::take_short_clauses(const ClauseList& list) {
    if (list.shortest() >= 2) return;
    for (const Lits clause : list) {
        if (clause.empty()) refute();
        else if (clause.size() == 1) assign(clause[0]);
    }
}

void Workspace::witness(Lit lit, Lits clause, ClauseList& list) const {
    const std::span<Lit> lits = list.add_blank(std::max<std::size_t>(clause.size(), 1));
    std::size_t size = 0;
    const auto put = [&](Lit local) {
        lits[size++] = Lit(permanent(local.var()), local.negative());
    };
    put(lit);
    for (const Lit other : clause)
        if (other != lit) put(other);
}

void Workspace::define_by_parities(const Parities& definitions) {
    reconstruction_.push(std::exchange(stack_, {}));
    for (const Lits definition : definitions) witness(definition[0], definition, stack_);
    reconstruction_.push_parities(std::exchange(stack_, {}));
}

Var Workspace::take_ids(std::uint32_t count) {
    if (count > max_variables - permanent_variables_)
        throw UsageError(concat("the limit of ", max_variables,
                                " variables is reached, with those that simplification added"));
    return Var((permanent_variables_ += count) - count);
}

Var Workspace::add_variable() {
    const Var var(variables());
    to_permanent_.grow(var.index() + 1, take_ids(1));
    values_.grow(variables(), Value::unknown);
    substitutes_.grow(variables(), Lit::none());
    retired_.grow(variables(), false);
    frozen_.grow(variables(), false);
    clauses.grow(variables());
    ++active_;
    return var;
}

void Workspace::retire(Var var) {
    assert(active(var));
    retired_[var] = true;
    --active_;
}

void Workspace::refute() {
    if (!std::exchange(refuted_, true)) proof.add(Lits());
}

/// A short lemma stays in the proof for good. Whoever shares a long one makes a copy there.
void Workspace::announce(Lits lemma) {
    if (lemma.size() == 2 && lemma[0] == lemma[1]) lemma = lemma.first(1);
    if (lemma.size() <= 2) proof.add(lemma);
    if (!context.share) return;
    std::vector<Lit> lits(lemma.begin(), lemma.end());
    const auto known = [&](Lit lit) { return lit.var().index() < given_variables_; };
    if (!normalize(lits) || !std::ranges::all_of(lits, known)) return;
    for (Lit& lit : lits) lit = Lit(permanent(lit.var()), lit.negative());
    context.share(lits);
}

Lit Workspace::representative(Lit lit) {
    // Each step halves the path that it walks.
    while (substitutes_[lit.var()] != Lit::none()) {
        Lit& next = substitutes_[lit.var()];
        if (const Lit further = substitutes_[next.var()]; further != Lit::none())
            next = further ^ next.negative();
        lit = next ^ lit.negative();
    }
    return lit;
}

void Workspace::assign(Lit unit) {
    const Lit lit = representative(unit);
    if (refuted_ || value(lit) == Value::yes) return;
    announce({&lit, 1});
    if (value(lit) == Value::no) return refute();
    values_[lit] = Value::yes;
    values_[~lit] = Value::no;
    retire(lit.var());
    unpropagated_.push_back(lit);
    stale_.push_back(lit.var());
}

// The two binary clauses stay in the proof for good: a lemma that names the substituted variable
// may still be on its way from a worker in an older generation.
void Workspace::merge(Lit from, Lit to) {
    const Lit a = representative(from);
    const Lit b = representative(to);
    if (refuted_ || a == b) return;
    announce(std::array{~from, to});
    announce(std::array{from, ~to});
    if (a == ~b) {
        assign(a);
        assign(b);
    } else if (value(a) != Value::unknown) {
        assign(b ^ (value(a) == Value::no));
    } else if (value(b) != Value::unknown) {
        assign(a ^ (value(b) == Value::no));
    } else {
        witness(a, std::array{a, ~b}, stack_);
        witness(~a, std::array{~a, b}, stack_);
        substitutes_[a.var()] = b ^ a.negative();
        if (frozen(a.var())) freeze(b.var());
        retire(a.var());
        stale_.push_back(a.var());
        ++context.counters.substituted;
    }
}

/// Counts false literals rather than watching two, since full occurrence lists are at hand.
void Workspace::propagate() {
    while (!unpropagated_.empty() && !refuted_) {
        const Lit falsified = ~unpropagated_.back();
        unpropagated_.pop_back();
        for (const Occurrence occurrence : clauses.of(falsified)) {
            if (occurrence.is_binary()) {
                assign(occurrence.partner());
            } else if (clauses.note_false(occurrence.ref)) {
                const Lits lits = clauses[occurrence.ref];
                const auto open = [&](Lit lit) { return value(lit) != Value::no; };
                const auto first = std::find_if(lits.begin(), lits.end(), open);
                if (first == lits.end()) assign(falsified);
                else if (std::none_of(first + 1, lits.end(), open)) assign(*first);
            }
        }
        charge(cost::clause_read * (1 + clauses.count(falsified)));
    }
}

void Workspace::settle() {
    std::vector<ClauseRef> affected;
    std::vector<std::vector<Lit>> scratch(slots());
    for (propagate(); !stale_.empty() && !refuted_; propagate()) {
        affected.clear();
        for (const Var var : std::exchange(stale_, {})) {
            if (substitutes_[var] != Lit::none()) substitutes_[var] = representative(Lit(var));
            for (const Lit lit : {Lit(var), ~Lit(var)})
                for (const Occurrence occurrence : clauses.of(lit)) {
                    clauses.hide(occurrence.ref);
                    affected.push_back(occurrence.ref);
                }
        }
        std::vector<Edits> edits =
            propose(affected.size(), 2048, [&](std::size_t index, Edits& own, std::uint32_t slot) {
                std::vector<Lit> lits = std::move(scratch[slot]);
                rewrite(affected[index], own, lits);
                scratch[slot] = std::move(lits);
            });
        store(edits);
    }
}

void Workspace::rewrite(ClauseRef ref, Edits& edits, std::vector<Lit>& scratch) const {
    edits.removed.push_back(ref);
    edits.ticks += 2 * cost::clause_read + clauses[ref].size();
    scratch.clear();
    for (Lit lit : clauses[ref]) {
        if (const Lit substitute = substitutes_[lit.var()]; substitute != Lit::none())
            lit = substitute ^ lit.negative();
        if (value(lit) == Value::yes) return;
        if (value(lit) == Value::unknown) scratch.push_back(lit);
    }
    if (normalize(scratch)) edits.added.add(scratch);
}

}  // namespace tutti
