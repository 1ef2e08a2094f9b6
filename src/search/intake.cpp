#include "search/intake.hpp"

#include <utility>

#include "search/costs.hpp"
#include "search/guiding_path.hpp"

namespace tutti {
namespace {

/// Reviews that an imported clause may go unused. The first may come at once.
constexpr unsigned probation_lease = 2;

}  // namespace

void Intake::for_each_loaded(const Visitor& visit) const {
    std::vector<Lit> permanent;
    const auto translate = [&](Lits local, const Clause& header) {
        permanent.clear();
        for (const Lit lit : local) permanent.push_back(core_.generation->map.permanent(lit));
        visit(permanent, header);
    };
    const Trail& trail = core_.trail;
    for (const Lit unit : trail.lits().first(trail.root_size())) translate({&unit, 1}, Clause{1});
    core_.clauses.for_each_own_binary(trail.variables(), [&](Lit a, Lit b, bool /*redundant*/) {
        translate(std::array{a, b}, Clause{2});
    });
    for (const ClauseRef ref : core_.clauses.all())
        if (const Clause& clause = core_.clauses[ref]; clause.custody != Custody::generation)
            translate(clause.lits(), clause);
}

void Intake::for_each_own(const Visitor& visit) const {
    for_each_loaded(visit);
    auto header = packed_headers_.begin();
    for (const Lits permanent : packed_) visit(permanent, *header++);
}

void Intake::pack() {
    for_each_loaded([&](Lits permanent, const Clause& header) {
        if (permanent.size() > 2 && (!header.redundant || header.garbage))
            return core_.proof.remove_permanent(permanent, header.custody);
        packed_.add(permanent);
        packed_headers_.push_back(header);
        core_.clock.charge(permanent.size());
    });
}

void Intake::set_aside(const ClauseList& permanent, std::span<const Lbd> lbds) {
    packed_.append(permanent);
    for (const Lbd lbd : lbds) {
        Clause& header = packed_headers_.emplace_back(Clause{0});
        header.set_lbd(lbd);
        header.lease = Clause::max_lease;
        header.custody = Custody::worker;
        header.redundant = true;
    }
}

void Intake::load(const std::shared_ptr<const Generation>& generation) {
    additions_taken_ = 0;
    core_.load(generation);
}

void Intake::unpack() {
    const std::vector<Clause> headers = std::exchange(packed_headers_, {});
    auto old = headers.begin();
    for (const Lits permanent : std::exchange(packed_, {})) {
        if (const std::optional<ClauseRef> ref =
                insert_permanent(permanent, {old->lbd, true, old->custody});
            ref && *ref != ClauseRef::none) {
            Clause& clause = core_.clauses[*ref];
            clause.lease = old->lease;
            clause.probation = old->probation;
            clause.vivified = old->vivified;
        }
        ++old;
        core_.clock.keep_going();
    }
}

bool Intake::take_additions() {
    const std::size_t before = additions_taken_;
    core_.generation->additions.read_on(additions_taken_, [this](Lits clause) {
        scratch_.assign(clause.begin(), clause.end());
        insert(scratch_, {0, false, Custody::generation});
    });
    return additions_taken_ != before;
}

void Intake::import(Lits permanent, Lbd lbd) {
    const std::optional<ClauseRef> ref = insert_permanent(permanent, {lbd, true, Custody::shared});
    if (!ref) return;
    ++core_.counters.imported;
    // A closed part must stay closed until this worker's path comes to it.
    if (*ref == ClauseRef::none || lbd == GuidingPath::closing_lbd) return;
    core_.clauses[*ref].probation = true;
    core_.clauses[*ref].lease = probation_lease;
}

void Intake::import_copy(Lits permanent, Lbd lbd) {
    core_.clock.charge(cost::conflict / 2 + cost::analysed_literal * 2 * permanent.size());
    if (core_.refuted ||
        core_.generation->map.translate(permanent, scratch_) == VariableMap::Translation::useless)
        return;
    core_.proof.add(scratch_);
    if (insert(scratch_, {lbd, true, Custody::worker})) ++core_.counters.imported;
}

/// Like `insert`, for a clause in permanent variables.
std::optional<ClauseRef> Intake::insert_permanent(Lits permanent, Terms terms) {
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
std::optional<ClauseRef> Intake::insert(std::vector<Lit>& lits, Terms terms) {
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
        backtrack_(0);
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
        backtrack_(trail.is_false(lits[0]) && trail.level(lits[0]) == level ? level - 1 : level);
    const Reason reason =
        core_.attach(lits, std::min(terms.lbd, size32(lits)), terms.redundant, terms.custody);
    if (forced && trail.is_false(lits[1])) trail.assign(lits[0], reason, level);
    return reason.is_long() ? reason.ref() : ClauseRef::none;
}

}  // namespace tutti
