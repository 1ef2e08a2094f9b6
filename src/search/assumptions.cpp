#include "search/assumptions.hpp"

#include <algorithm>
#include <utility>

namespace tutti {

Level Assumptions::load(const VariableMap& map, const Trail& trail) {
    if (std::exchange(is_cube_, false))
        return follow(std::vector(query_.assumptions), 0, map, trail);
    failed_ = constraint_failed_ = false;
    culprits_.clear();
    lits_.clear();
    decided_.clear();
    constraint_.clear();
    marked_.grow(trail.variables(), false);
    for (const Lit lit : query_.assumptions) {
        const Image image = map.image(lit);
        assert(!image.is_gone());
        if (image.is_literal()) marked_[image.literal()] = true;
        else failed_ |= image.is_false();
    }
    while (levels() < trail.level() && marked_[trail.decision(levels() + 1)]) {
        lits_.push_back(trail.decision(levels() + 1));
        decided_.push_back(levels());
        marked_[lits_.back()] = false;
    }
    next_ = lits_.size();
    for (const Lit lit : query_.assumptions)
        if (const Image image = map.image(lit);
            image.is_literal() && std::exchange(marked_[image.literal()], false))
            lits_.push_back(image.literal());
    if (query_.constraint && !failed_) load_constraint(map, *query_.constraint);

    // If nothing is left to decide, the search may go on from where it stands.
    const auto settled = [&](Lit lit) {
        return trail.is_true(lit) && trail.level(lit) <= levels();
    };
    return constraint_.empty() && std::ranges::all_of(lits_, settled) ? trail.level() : levels();
}

Level Assumptions::follow(Lits cube, std::size_t kept, const VariableMap& map, const Trail& trail) {
    std::vector<Lit>& held = query_.assumptions;
    if (!std::exchange(is_cube_, true)) {
        query_ = {};
        constraint_.clear();
        places_.assign(1, 0);
        kept = 0;
    }
    while (kept < std::min(held.size(), cube.size()) && held[kept] == cube[kept]) ++kept;
    keep_first(kept);
    for (const Lit lit : cube.subspan(kept)) {
        const Image image = map.image(lit);
        if (image.is_literal()) lits_.push_back(image.literal());
        if (image.is_false()) false_from_ = std::min(false_from_, held.size());
        held.push_back(lit);
        places_.push_back(lits_.size());
    }
    failed_ = false_from_ < held.size();

    // Decisions that are on the trail in this order stay there.
    for (; next_ < lits_.size() && trail.is_true(lits_[next_]); ++next_) {
        if (trail.level(lits_[next_]) <= levels()) continue;
        if (trail.decision(levels() + 1) != lits_[next_]) break;
        decided_.push_back(next_);
    }
    return levels();
}

void Assumptions::keep_first(std::size_t count) {
    query_.assumptions.resize(count);
    places_.resize(count + 1);
    lits_.resize(places_.back());
    while (!decided_.empty() && decided_.back() >= lits_.size()) decided_.pop_back();
    next_ = std::min(next_, lits_.size());
    if (false_from_ >= count) false_from_ = SIZE_MAX;
}

void Assumptions::load_constraint(const VariableMap& map, Lits permanent) {
    if (map.translate(permanent, constraint_) == VariableMap::Translation::useless)
        constraint_.clear();
    else failed_ = constraint_failed_ = constraint_.empty();
}

Lit Assumptions::open_in_constraint(const Trail& trail) const {
    Lit open = constraint_[0];
    for (const Lit lit : constraint_) {
        if (trail.is_true(lit)) return Lit::none();
        if (trail.is_false(open)) open = lit;
    }
    return open;
}

void Assumptions::fail(const Core& core) {
    failed_ = true;
    if (is_cube_) return;
    constraint_failed_ = next_ == lits_.size();
    std::vector<Lit> reached;
    const auto reach = [&](Lit falsified) {
        if (core.trail.level(falsified) > 0 && !std::exchange(marked_[~falsified], true))
            reached.push_back(~falsified);
    };
    if (!constraint_failed_) culprits_.push_back(lits_[next_]);
    for (const Lit lit : constraint_failed_ ? constraint_ : culprits_) reach(lit);
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (core.trail.reason(reached[i]) == Reason::none()) culprits_.push_back(reached[i]);
        else core.clauses.for_each_cause(core.trail, reached[i], reach);
    }
    for (const Lit lit : reached) marked_[lit] = false;
}

Query Assumptions::blamed(const VariableMap& map) {
    Query blamed;
    if (constraint_failed_) blamed.constraint = query_.constraint;
    for (const Lit lit : culprits_) marked_[lit] = true;
    for (const Lit lit : query_.assumptions) {
        const Image image = map.image(lit);
        if (image.is_false()) return {{lit}, std::nullopt};  // there was no search, nor a culprit
        // Equivalent assumptions need one name only.
        if (image.is_literal() && std::exchange(marked_[image.literal()], false))
            blamed.assumptions.push_back(lit);
    }
    return blamed;
}

}  // namespace tutti
