// How generations, the user's clauses and assumptions, and peers' lemmas enter a worker.

#include <utility>

#include "search/costs.hpp"
#include "search/worker.hpp"

namespace tutti {
namespace {

/// Reductions that an imported clause may go unused. The first may come at once.
constexpr unsigned probation_lease = 2;

/// What a worker has learnt, in permanent variables, on its way to the next generation.
struct Belongings {
    ClauseList clauses;
    std::vector<Clause> headers;

    void add(Lits local, const Clause& header, const VariableMap& map, std::vector<Lit>& scratch) {
        scratch.clear();
        for (const Lit lit : local) scratch.push_back(map.permanent(lit));
        clauses.add(scratch);
        headers.push_back(header);
    }
};

/// Packs the units and the redundant clauses, and takes the other clauses out of the proof.
Belongings pack_belongings(Core& core) {
    Belongings belongings;
    const VariableMap& map = core.generation->map;
    std::vector<Lit> scratch;
    for (const Lit unit : core.trail.lits()) belongings.add({&unit, 1}, Clause{1}, map, scratch);
    core.clauses.for_each_own_binary(core.trail.variables(), [&](Lit a, Lit b, bool /*redundant*/) {
        belongings.add(std::array{a, b}, Clause{2}, map, scratch);
    });
    for (const ClauseRef ref : core.clauses.all()) {
        const Clause& clause = core.clauses[ref];
        if (clause.redundant && !clause.garbage)
            belongings.add(clause.lits(), clause, map, scratch);
        else if (clause.custody != Custody::generation)
            core.proof.remove(clause.lits(), clause.custody);
    }
    return belongings;
}

}  // namespace

void Worker::adopt(const std::shared_ptr<const Generation>& generation) {
    backtrack(0);
    if (generation != core_.generation) {
        if (core_.generation) migrate(generation);
        else core_.load(generation);
        gauss_.load();
        path_.load(*generation, core_.options.path);
    }

    const std::uint32_t variables = generation->map.variables();
    core_.grow(variables);
    mode_.grow(variables);
    phases_.grow(variables);
    analyzer_.resize(variables);
    recent_lemmas_.resize(variables);
    take_additions();
    map_assumptions();
}

void Worker::migrate(const std::shared_ptr<const Generation>& generation) {
    const Origins origins =
        generation->map.origins_in(core_.generation->map, core_.trail.variables());
    const Belongings belongings = pack_belongings(core_);
    core_.load(generation);
    mode_.renumber(origins);
    phases_.renumber(origins);
    boost_.on_new_generation();
    reducer_->on_reload();
    recent_lemmas_.forget();
    reported_ = 0;
    additions_taken_ = 0;
    ++core_.counters.adoptions;

    auto old = belongings.headers.begin();
    for (const Lits permanent : belongings.clauses) {
        if (const std::optional<ClauseRef> ref =
                insert_permanent(permanent, {old->lbd, true, old->custody});
            ref && *ref != ClauseRef::none) {
            Clause& clause = core_.clauses[*ref];
            clause.lease = old->lease;
            clause.probation = old->probation;
            clause.vivified = old->vivified;
        }
        ++old;
    }
}

void Worker::take_additions() {
    const ClauseList& additions = core_.generation->additions;
    for (auto at = additions.at(additions_taken_); at != additions.end(); ++at) {
        scratch_.assign((*at).begin(), (*at).end());
        insert(scratch_, {0, false, Custody::generation});
    }
    additions_taken_ = additions.end_offset();
}

void Worker::assume(std::vector<Lit> permanent) {
    backtrack(0);
    permanent_assumptions_ = std::move(permanent);
}

void Worker::hint(Lits permanent) {
    for (const Lit lit : permanent)
        if (const Image image = core_.generation->map.image(lit); image.is_literal())
            phases_.hint(image.literal());
}

void Worker::map_assumptions() {
    failed_.reset();
    std::vector<Lit> local;
    for (const Lit lit : permanent_assumptions_) {
        const Image image = core_.generation->map.image(lit);
        assert(!image.is_gone());
        if (image.is_literal()) local.push_back(image.literal());
        else if (image.is_false()) failed_.emplace();
    }
    assumptions_.set(std::move(local));
}

std::vector<Lit> Worker::failed_assumptions() const {
    if (core_.refuted || !failed_) return {};
    std::vector<Lit> culprits = *failed_;
    std::sort(culprits.begin(), culprits.end());
    std::vector<Flag> named(culprits.size(), false);  // equivalent assumptions need one name only
    std::vector<Lit> blamed;
    for (const Lit lit : permanent_assumptions_) {
        const Image image = core_.generation->map.image(lit);
        if (image.is_false()) return {lit};
        const auto found = std::lower_bound(culprits.begin(), culprits.end(), image.literal());
        if (found == culprits.end() || *found != image.literal()) continue;
        if (!std::exchange(named[static_cast<std::size_t>(found - culprits.begin())], true))
            blamed.push_back(lit);
    }
    return blamed;
}

void Worker::import(Lits permanent, Lbd lbd) {
    const std::optional<ClauseRef> ref = insert_permanent(permanent, {lbd, true, Custody::shared});
    if (!ref) return;
    ++core_.counters.imported;
    // A closed part must stay closed until this worker's path comes to it.
    if (*ref == ClauseRef::none || lbd == GuidingPath::closing_lbd) return;
    core_.clauses[*ref].probation = true;
    core_.clauses[*ref].lease = probation_lease;
}

/// Like `insert`, for a clause in permanent variables.
std::optional<ClauseRef> Worker::insert_permanent(Lits permanent, Terms terms) {
    core_.clock.charge(cost::conflict / 2 + cost::analysed_literal * 2 * permanent.size());
    const VariableMap::Translation translation =
        core_.generation->map.translate(permanent, scratch_);
    if (translation == VariableMap::Translation::same) return insert(scratch_, terms);

    if (translation == VariableMap::Translation::changed) core_.proof.add(scratch_);
    if (permanent.size() > 2) core_.proof.remove_permanent(permanent, terms.custody);
    if (translation == VariableMap::Translation::useless) return std::nullopt;
    return insert(scratch_, {terms.lbd, terms.redundant, Custody::worker});
}

/// Adds a clause that is in the proof already, under any assignment. Returns nothing if it is of
/// no use, and `ClauseRef::none` if it is too short for the arena. Units and binary clauses are
/// never deleted from the proof, so nobody has to count their holders.
std::optional<ClauseRef> Worker::insert(std::vector<Lit>& lits, Terms terms) {
    Trail& trail = core_.trail;
    const auto fixed_to = [&](Value value) {
        return [&trail, value](Lit lit) { return trail.fixed(lit) == value; };
    };
    const auto let_go = [&](Lits clause) {
        if (clause.size() > 2) core_.proof.remove(clause, terms.custody);
    };
    if (core_.refuted) return std::nullopt;
    if (std::any_of(lits.begin(), lits.end(), fixed_to(Value::yes))) {
        let_go(lits);
        return std::nullopt;
    }
    if (std::any_of(lits.begin(), lits.end(), fixed_to(Value::no))) {
        const std::vector<Lit> whole = lits;
        std::erase_if(lits, fixed_to(Value::no));
        core_.proof.add(lits);
        let_go(whole);
        terms.custody = Custody::worker;
    }
    if (lits.size() < 2) {
        backtrack(0);
        if (lits.empty()) core_.refute();
        else core_.fix(lits[0], true);
        return ClauseRef::none;
    }
    if (lits.size() == 2 && terms.redundant && core_.clauses.has_binary(lits[0], lits[1]))
        return std::nullopt;

    core_.choose_watches(lits);
    const bool forced = trail.is_false(lits[1]) && !trail.is_true(lits[0]);
    const Level level = forced ? trail.level(lits[1]) : 0;
    if (forced)
        backtrack(trail.is_false(lits[0]) && trail.level(lits[0]) == level ? level - 1 : level);
    const Reason reason =
        core_.attach(lits, std::min(terms.lbd, size32(lits)), terms.redundant, terms.custody);
    if (forced && trail.is_false(lits[1])) trail.assign(lits[0], reason, level);
    return reason.is_long() ? reason.ref() : ClauseRef::none;
}

}  // namespace tutti
