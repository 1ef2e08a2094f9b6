#include "structure/circuit/definer.hpp"

#include <algorithm>
#include <bit>

namespace tutti::circuit {

bool Definer::defines(Var var, std::span<const ClauseIndex> candidates, Ticks& ticks) {
    core_.clear();
    ticks_ = 20 + 4 * candidates.size();
    const bool defined = binaries_clash(var, candidates) || rest_clashes(var, candidates);
    for (const Lit unit : units_) reasons_[unit] = no_clause;
    for (const Var numbered : numbered_) bits_[numbered] = 0;
    units_.clear();
    numbered_.clear();
    ticks += ticks_;
    return defined;
}

bool Definer::definable(Var var, Ticks& ticks) {
    std::vector<ClauseIndex> all;
    for (const Lit lit : {Lit(var), ~Lit(var)})
        all.insert(all.end(), clauses_.of(lit).begin(), clauses_.of(lit).end());
    return defines(var, all, ticks);
}

/// Units are kept apart from the rest, so that an AND gate may have any number of inputs.
bool Definer::binaries_clash(Var var, std::span<const ClauseIndex> candidates) {
    for (const ClauseIndex index : candidates) {
        const Lits clause = clauses_[index];
        if (clause.size() != 2) continue;
        const Lit unit = clause[clause[0].var() == var ? 1 : 0];
        if (reasons_[~unit] != no_clause) {
            core_ = {index, reasons_[~unit]};
            return true;
        }
        reasons_[unit] = index;
        units_.push_back(unit);
    }
    return false;
}

bool Definer::rest_clashes(Var var, std::span<const ClauseIndex> candidates) {
    constexpr Ticks most_search = 20'000;
    remainders_.clear();
    for (const ClauseIndex index : candidates)
        if (clauses_[index].size() > 2) add_remainder(var, index);
    limit_ = ticks_ + most_search;
    if (!refute(0, 0)) return false;
    for (std::size_t i = core_.size(); i-- > 0;)
        for (const Lit lit : clauses_[core_[i]])
            if (reasons_[~lit] != no_clause) core_.push_back(reasons_[~lit]);
    return true;
}

/// Leaves out a clause that a unit satisfies, or whose variables do not fit into a set.
void Definer::add_remainder(Var var, ClauseIndex index) {
    Remainder remainder{0, 0, index};
    for (const Lit lit : clauses_[index]) {
        ticks_ += 2;
        if (reasons_[lit] != no_clause) return;
        if (lit.var() == var || reasons_[~lit] != no_clause) continue;
        if (bits_[lit.var()] == 0) {
            if (numbered_.size() == 64) return;
            bits_[lit.var()] = Set{1} << numbered_.size();
            numbered_.push_back(lit.var());
        }
        (lit.negative() ? remainder.negative : remainder.positive) |= bits_[lit.var()];
    }
    remainders_.push_back(remainder);
}

/// Splits on a literal of the shortest open remainder. Returns the assigned variables that a
/// refutation rests on, and has then added its clauses to `core_`.
std::optional<Definer::Set> Definer::refute(Set yes, Set no) {
    ticks_ += 5 + 2 * remainders_.size();
    const Remainder* shortest = nullptr;
    int least = 65;
    for (const Remainder& remainder : remainders_) {
        if (((remainder.positive & yes) | (remainder.negative & no)) != 0) continue;
        const int size = std::popcount((remainder.positive | remainder.negative) & ~(yes | no));
        if (size >= least) continue;
        least = size;
        shortest = &remainder;
    }
    if (shortest == nullptr || ticks_ > limit_) return std::nullopt;
    const Set vars = shortest->positive | shortest->negative;
    if (least == 0) {
        core_.push_back(shortest->clause);
        return vars;
    }

    const Set bit = Set{1} << std::countr_zero(vars & ~(yes | no));
    const auto branch = [&](bool value) {
        return value ? refute(yes | bit, no) : refute(yes, no | bit);
    };
    const bool satisfying = (shortest->positive & bit) != 0;
    const auto start = std::ssize(core_);
    const std::optional<Set> first = branch(satisfying);
    if (!first || (*first & bit) == 0) return first;
    const auto middle = std::ssize(core_);
    const std::optional<Set> second = branch(!satisfying);
    if (!second) return second;
    if ((*second & bit) != 0) return (*first | *second) & ~bit;
    core_.erase(core_.begin() + start, core_.begin() + middle);
    return second;
}

}  // namespace tutti::circuit
