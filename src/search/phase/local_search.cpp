#include "search/phase/local_search.hpp"

#include <array>
#include <numeric>

#include "search/costs.hpp"

namespace tutti {

LocalSearch::LocalSearch(const ClauseList& clauses, const VarMap<Flag>& start, TickClock& clock)
    : clock_(clock), breaks_(start.variables(), 0), values_(start), best_(start) {
    clauses_.reserve(clauses.size());
    states_.reserve(clauses.size());
    for (const Lits clause : clauses) {
        State state{0, 0};
        for (const Lit lit : clause) {
            if (values_[lit.var()] == lit.negative()) continue;
            ++state.true_count;
            state.true_xor ^= lit.var().index();
        }
        if (state.true_count == 1) ++breaks_[Var(state.true_xor)];
        if (state.true_count == 0) {
            state.true_xor = size32(falsified_);
            falsified_.push_back(size32(clauses_));
        }
        clauses_.push_back(clause);
        states_.push_back(state);
    }
    best_falsified_ = falsified_.size();
    index_occurrences();
    choose_weights();
    clock_.charge(2 * cost::walk_visit * clauses.literals());
}

void LocalSearch::index_occurrences() {
    starts_.assign(2 * std::size_t{values_.variables()} + 2, 0);
    for (const Lits clause : clauses_)
        for (const Lit lit : clause) ++starts_[lit.index() + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    occurrences_.resize(starts_.back());
    for (std::uint32_t index = 0; index < clauses_.size(); ++index)
        for (const Lit lit : clauses_[index]) occurrences_[starts_[lit.index() + 1]++] = index;
}

/// The bases that Balint and Schoening found best for clauses of 3 to 7 literals, interpolated.
void LocalSearch::choose_weights() {
    constexpr std::array bases{2.0, 2.0, 2.0, 2.5, 2.85, 3.7, 5.1, 5.4, 5.4};
    const double mean = static_cast<double>(occurrences_.size()) /
                        static_cast<double>(std::max<std::size_t>(clauses_.size(), 1));
    const double length = std::min(mean, 7.0);
    const auto below = static_cast<std::size_t>(length);
    const double base =
        bases[below] + (length - static_cast<double>(below)) * (bases[below + 1] - bases[below]);
    weights_.assign(64, 1);
    for (std::size_t breaks = 1; breaks < weights_.size(); ++breaks)
        weights_[breaks] = weights_[breaks - 1] / base;
}

Lit LocalSearch::pick(Lits clause, Random& random) {
    sums_.resize(clause.size());
    double sum = 0;
    for (std::size_t i = 0; i < clause.size(); ++i)
        sums_[i] = sum +=
            weights_[std::min<std::size_t>(breaks_[clause[i].var()], weights_.size() - 1)];
    const double drawn = random.fraction() * sum;
    std::size_t chosen = 0;
    for (std::size_t i = 0; i + 1 < clause.size(); ++i) chosen += sums_[i] <= drawn ? 1U : 0U;
    return clause[chosen];
}

void LocalSearch::make_true(Lit lit) {
    const Var var = lit.var();
    values_[var] = !lit.negative();
    for (const std::uint32_t index : occurrences(lit)) {
        State& state = states_[index];
        if (state.true_count == 0) {
            const std::uint32_t last = falsified_.back();
            states_[last].true_xor = state.true_xor;
            falsified_[state.true_xor] = last;
            falsified_.pop_back();
            state.true_xor = 0;
            ++breaks_[var];
        } else if (state.true_count == 1) {
            --breaks_[Var(state.true_xor)];
        }
        ++state.true_count;
        state.true_xor ^= var.index();
    }
    for (const std::uint32_t index : occurrences(~lit)) {
        State& state = states_[index];
        state.true_xor ^= var.index();
        if (--state.true_count == 1) {
            ++breaks_[Var(state.true_xor)];
        } else if (state.true_count == 0) {
            state.true_xor = size32(falsified_);
            falsified_.push_back(index);
            --breaks_[var];
        }
    }
    clock_.charge(cost::walk_visit * (16 + occurrences(lit).size() + occurrences(~lit).size()));
}

/// Brings `best_` up to date by the cheaper way: the recent flips, or a whole copy.
void LocalSearch::note_flip(Var var) {
    const bool overflowed = flipped_.size() == values_.variables();
    if (!overflowed) flipped_.push_back(var);
    if (falsified_.size() >= best_falsified_) return;
    best_falsified_ = falsified_.size();
    if (overflowed) best_ = values_;
    else
        for (const Var flipped : flipped_) best_[flipped] = values_[flipped];
    flipped_.clear();
}

std::uint64_t LocalSearch::run(Ticks budget, Random& random) {
    std::uint64_t flips = 0;
    for (const Ticks end = clock_.now() + budget;
         !falsified_.empty() && clock_.now() < end && clock_.keep_going(); ++flips) {
        const Lit lit = pick(clauses_[falsified_[random.below(size32(falsified_))]], random);
        make_true(lit);
        note_flip(lit.var());
    }
    return flips;
}

}  // namespace tutti
