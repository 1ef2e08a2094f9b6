#include "search/local/walk.hpp"

namespace tutti {

Walk::Walk(const WalkClauses& clauses, const VarMap<Flag>& start, TickClock& clock)
    : clauses_(clauses), clock_(clock), states_(clauses.size()), values_(start), best_(start) {
    clock_.pay_ahead(2 * cost::walk_visit * clauses.literals());
    for (std::uint32_t index = 0; index < clauses.size(); ++index) {
        State state{0, 0};
        for (const Lit lit : clauses[index]) {
            if (values_[lit.var()] == lit.negative()) continue;
            ++state.true_count;
            state.true_xor ^= lit.var().index();
        }
        if (state.true_count == 0) {
            state.true_xor = size32(falsified_);
            falsified_.push_back(index);
        }
        states_[index] = state;
    }
    best_falsified_ = recent_falsified_ = falsified_.size();
}

/// Brings `best_` up to date by the cheaper way: the recent flips, or a whole copy.
void Walk::note_flip(Var var) {
    recent_falsified_ = std::min(recent_falsified_, falsified_.size());
    const bool overflowed = flipped_.size() == values_.variables();
    if (!overflowed) flipped_.push_back(var);
    if (falsified_.size() >= best_falsified_) return;
    best_falsified_ = falsified_.size();
    if (overflowed) best_ = values_;
    else
        for (const Var flipped : flipped_) best_[flipped] = values_[flipped];
    flipped_.clear();
}

std::uint64_t Walk::run(Ticks budget, Random& random) {
    std::uint64_t flips = 0;
    for (const Ticks end = clock_.now() + budget;
         !falsified_.empty() && clock_.now() < end && clock_.keep_going();) {
        const Var var = step(random);
        if (var == Var::none()) continue;
        if (flips++ == 0) recent_falsified_ = SIZE_MAX;
        note_flip(var);
    }
    return flips;
}

}  // namespace tutti
