#include "certify/checker.hpp"

#include <algorithm>

#include "certify/derivations.hpp"

namespace tutti::certify {

Checker::Findings Checker::check_range(ClauseId bottom, ClauseId top, const IdSet& done,
                                       std::uint64_t ticks) {
    Findings findings;
    const std::uint64_t limit = engine_.ticks() + ticks;
    while (engine_.ticks() < limit) {
        top = engine_.core().last_in(bottom, top, done);
        if (top == no_clause) break;
        check(top, findings);
        if (findings.checked.size() % 64 == 0) stop_.throw_if_raised();
    }
    return findings;
}

Claim Checker::go_back_to(ClauseId id) {
    engine_.go_back_to(id);
    std::uint32_t revived = 0;
    return journal_.rewind_to(id, [&](ClauseId deleted, Lits literals) {
        if (++revived % 65536 == 0) stop_.throw_if_raised();
        engine_.revive(deleted, literals);
        if (!occurrences_.empty()) list_occurrences_in(deleted, literals);
    });
}

void Checker::check(ClauseId id, Findings& findings) {
    const Claim claim = go_back_to(id);
    const Lits literals = engine_.literals_of(id);
    lemma_.assign(literals.begin(), literals.end());
    const auto pivot = std::find(lemma_.begin(), lemma_.end(), claim.pivot);
    if (pivot != lemma_.end()) std::iter_swap(lemma_.begin(), pivot);

    findings.checked.push_back(id);
    hints_.clear();
    if (!engine_.implies(lemma_, claim.reason, hints_)) {
        if (claim.reason != no_clause)
            throw Error("internal error: the proof checker derived a clause that does not follow");
        const auto witness = history_.witnesses.find(claim.place.step);
        if (const ClauseId obstacle = witness == history_.witnesses.end()
                                          ? find_obstacle(claim.pivot)
                                          : find_obstacle(id, witness->second);
            obstacle != no_clause) {
            const Lits other = engine_.literals_of(obstacle);
            findings.bad = {id, claim.place, lemma_, {other.begin(), other.end()}};
            return;
        }
        ++findings.rat_lemmas;
    }
    // A candidate itself is not needed: without it the lemma is RAT all the more.
    for (const ClauseId hint : hints_)
        if ((hint & candidate_tag) == 0 && engine_.add_to_core(hint))
            findings.needed.push_back(hint);
    if (with_derivations_) Derivation::append(id, lemma_, hints_, findings.derivations);
}

/// The lemma is a resolution asymmetric tautology if its resolvent with each clause that holds the
/// negated pivot is RUP. Returns a clause for which that fails, or `no_clause`.
ClauseId Checker::find_obstacle(Lit pivot) {
    for (const ClauseId candidate : holders_of(~pivot)) {
        stop_.throw_if_raised();
        resolvent_ = lemma_;
        for (const Lit lit : engine_.literals_of(candidate))
            if (lit != ~pivot) resolvent_.push_back(lit);
        hints_.push_back(candidate | candidate_tag);
        if (!engine_.implies(resolvent_, no_clause, hints_)) return candidate;
    }
    return no_clause;
}

/// The lemma is substitution redundant if, wherever it is false, propagation implies what the
/// witness makes of it and of every clause (Rebola-Pardo 2023). Returns a clause for which that
/// fails.
ClauseId Checker::find_obstacle(ClauseId lemma, const Witness& witness) {
    std::vector<ClauseId> changed{lemma};
    for (const auto& [var, image] : witness.images())
        for (const Lit lit : {Lit(var), ~Lit(var)})
            if (witness.image_of(lit) != Witness::truth) {
                const std::vector<ClauseId>& holders = holders_of(lit);
                changed.insert(changed.end(), holders.begin(), holders.end());
            }
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    for (const ClauseId id : changed) {
        stop_.throw_if_raised();
        if (!implies_image(id, witness)) return id;
    }
    return no_clause;
}

/// A unit that the forward pass has derived holds if its reason does, and the earlier units.
bool Checker::implies_image(ClauseId id, const Witness& witness) {
    const Lits clause = engine_.literals_of(id);
    if (const std::uint32_t var = clause[0].var().index(); history_.fixed_by[var] == id &&
                                                           history_.fixed_from[var] != no_clause &&
                                                           engine_.exists(history_.fixed_from[var]))
        return true;
    resolvent_.clear();
    for (const Lit lit : clause) {
        const Lit image = witness.image_of(lit);
        if (image == Witness::truth) return true;
        if (image != Witness::falsity) resolvent_.push_back(image);
    }
    resolvent_.insert(resolvent_.end(), lemma_.begin(), lemma_.end());
    return engine_.implies(resolvent_, no_clause, hints_);
}

/// Ascending, as LRAT wants them.
const std::vector<ClauseId>& Checker::holders_of(Lit lit) {
    const std::uint32_t variable = lit.var().index();
    if (variable < first_listed_)
        list_occurrences_from(variable < history_.input_variables ? 0 : history_.input_variables);
    std::vector<ClauseId>& holders = occurrences_[lit.index() - 2 * first_listed_];
    std::erase_if(holders, [this](ClauseId id) { return id >= position(); });
    std::sort(holders.begin(), holders.end());
    return holders;
}

void Checker::list_occurrences_from(std::uint32_t variable) {
    first_listed_ = variable;
    occurrences_.assign(2 * std::size_t{history_.variables.size() - variable}, {});
    engine_.for_each_clause([this](ClauseId id, Lits clause) { list_occurrences_in(id, clause); });
}

void Checker::list_occurrences_in(ClauseId id, Lits clause) {
    for (const Lit lit : clause) {
        if (lit.var().index() < first_listed_) continue;
        std::vector<ClauseId>& list = occurrences_[lit.index() - 2 * first_listed_];
        if (list.size() == list.capacity()) {
            std::erase_if(list, [this](ClauseId other) { return other >= position(); });
            list.reserve(2 * list.size());
        }
        list.push_back(id);
    }
}

}  // namespace tutti::certify
