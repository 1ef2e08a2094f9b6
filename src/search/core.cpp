#include "search/core.hpp"

#include "base/call_policy.hpp"
#include "base/stop_signal.hpp"
#include "search/costs.hpp"

namespace tutti {
namespace {

const ShortClauses& no_clauses() {
    static const ShortClauses empty;
    return empty;
}

}  // namespace

Core::Core(Options its_options, std::uint64_t stream, const DratFormat* format)
    : options(std::move(its_options)),
      random(options.seed, stream),
      proof(format),
      clauses(no_clauses(), options.huge_pages_from << 20) {}

void Core::unload() {
    trail = Trail();
    replace_clauses(no_clauses());
    generation.reset();
    proof.set_variables(nullptr);
}

void Core::replace_clauses(const ShortClauses& shorts) {
    auto on_move = std::move(clauses.on_move);
    clauses = ClauseDatabase(shorts, options.huge_pages_from << 20);
    clauses.on_move = std::move(on_move);
    swept_units_ = 0;
    swept_at_ = clock.now();
}

void Core::load(std::shared_ptr<const Generation> next) {
    unload();
    replace_clauses(next->shorts);
    generation = std::move(next);
    proof.set_variables(&generation->map.to_permanent);
    proof.enter_generation(generation->number);

    // Each step is paid for in advance, and not begun if the limit falls within it. But a worker
    // that may be called again must not be left half loaded.
    const auto charge = [this, may_stop = CallPolicy::of(options).workers_are_spent](Ticks ticks) {
        clock.charge(may_stop ? std::min(ticks, clock.until_limit()) : ticks);
        if (!clock.keep_going() && may_stop) throw Stopped();
    };
    charge(cost::moved_clause * generation->map.variables());
    grow(generation->map.variables());
    clauses.load(generation->clauses, charge);
    swept_bytes_ = clauses.bytes();
    for (const ClauseList& piece : generation->clauses) {
        if (piece.shortest() >= 2) continue;
        for (const Lits lits : piece) {
            if (lits.empty()) refute();
            else if (lits.size() == 1) fix(lits[0], true);
        }
    }
}

void Core::grow(std::uint32_t variables) {
    trail.grow(variables);
    clauses.grow(variables);
}

Custody Core::announce(Lits lemma, Lbd lbd) {
    proof.add(lemma);
    return exporter && exporter(lemma, lbd) ? Custody::shared : Custody::worker;
}

Reason Core::attach(Lits lits, Lbd lbd, bool redundant, Custody custody) {
    if (lits.size() == 2) {
        clauses.add_binary(lits[0], lits[1], redundant);
        return Reason(lits[1]);
    }
    const ClauseRef ref = clauses.add_long(lits, redundant, custody);
    clauses[ref].set_lbd(lbd);
    clauses[ref].lease = Clause::max_lease;
    return Reason(ref);
}

void Core::choose_watches(std::span<Lit> lits) const {
    const auto lifetime = [&](Lit lit) -> Level {
        if (trail.is_false(lit)) return trail.level(lit);
        return trail.is_true(lit) ? UINT32_MAX : UINT32_MAX - 1;
    };
    for (const std::span<Lit> rest : {lits, lits.subspan(1)})
        std::swap(rest[0], *std::max_element(rest.begin(), rest.end(), [&](Lit a, Lit b) {
                      return lifetime(a) < lifetime(b);
                  }));
}

void Core::fix(Lit unit, bool known) {
    assert(trail.level() == 0);
    if (refuted || trail.is_true(unit)) return;
    if (trail.is_false(unit)) {
        if (!known) proof.add({unit});
        return refute();
    }
    const std::uint32_t first = trail.size();
    trail.assign(unit, Reason::none(), 0);
    const bool conflict = propagator.propagate().has_value();
    for (const Lit lit : trail.lits().subspan(first)) {
        trail.set_reason(lit, Reason::none());
        if (!known) announce({&lit, 1}, 1);
        else if (lit != unit) proof.add({lit});
        ++counters.units;
    }
    if (conflict) refute();
}

void Core::refute() {
    if (!refuted) proof.add(Lits());
    refuted = true;
}

ClauseList Core::units() const {
    ClauseList list;
    for (const Lit unit : trail.lits().first(trail.root_size()))
        list.add({generation->map.permanent(unit)});
    return list;
}

ClauseList Core::lemmas(Lbd highest) const {
    ClauseList list = units();
    const auto add = [&](Lits lits) {
        std::ranges::transform(lits, list.add_blank(lits.size()).begin(),
                               [&](Lit lit) { return generation->map.permanent(lit); });
    };
    clauses.for_each_own_binary(trail.variables(), [&](Lit a, Lit b, bool /*redundant*/) {
        add(std::array{a, b});
    });
    for (const ClauseRef ref : clauses.all())
        if (const Clause& clause = clauses[ref];
            !clause.redundant && !clause.garbage && clause.custody != Custody::generation)
            add(clause.lits());
    for (const ClauseRef ref : clauses.recent())
        if (const Clause& clause = clauses[ref];
            clause.redundant && !clause.garbage && clause.lbd <= highest)
            add(clause.lits());
    return list;
}

void Core::collect_garbage() { collect(trail.level() == 0 && sweep_due()); }

void Core::collect(bool at_root) {
    if (refuted) return;
    clock.pay_ahead(clauses.collection_cost(trail.variables(), at_root));
    clauses.collect(trail, proof, at_root);
    ++counters.collections;
    if (!at_root) return;
    swept_units_ = trail.size();
    swept_bytes_ = clauses.bytes();
    swept_at_ = clock.now();
}

/// Peers bring new units all the time, and most change few clauses.
bool Core::sweep_due() const {
    constexpr Ticks search_per_sweep = 40;
    const std::uint32_t units = trail.root_size() - swept_units_;
    return units > 0 && (units > trail.variables() / 16 ||
                         clock.now() - swept_at_ >=
                             search_per_sweep * clauses.collection_cost(trail.variables(), true));
}

/// A sweep also goes through the watch lists of every variable, however few the clauses are.
bool Core::outgrew_last_sweep() const {
    constexpr std::size_t bytes_per_variable = 32;
    return trail.root_size() > swept_units_ &&
           clauses.bytes() > 2 * swept_bytes_ + bytes_per_variable * trail.variables();
}

}  // namespace tutti
