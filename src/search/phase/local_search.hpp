#pragma once

#include <vector>

#include "base/clause_list.hpp"
#include "base/maps.hpp"
#include "base/random.hpp"
#include "base/tick_clock.hpp"

namespace tutti {

/// probSAT (Balint and Schoening 2012): pick a falsified clause and flip one of its variables,
/// with a probability that falls with the number of clauses that the flip would break.
///
/// Each clause keeps its number of true literals and the XOR of their variables. When the number
/// is 1, the XOR is the one variable whose flip breaks it, so break counts stay up to date.
class LocalSearch {
public:
    /// No clause may be empty.
    LocalSearch(const ClauseList& clauses, const VarMap<Flag>& start, TickClock& clock);

    /// Flips until no clause is falsified or the budget is spent. Returns the number of flips.
    std::uint64_t run(Ticks budget, Random& random);

    /// For a caller that chooses the flips itself. `best` does not follow these.
    void flip(Var var) { make_true(Lit(var, values_[var])); }
    [[nodiscard]] bool value(Var var) const { return values_[var]; }
    [[nodiscard]] std::size_t falsified() const { return falsified_.size(); }

    /// The assignment with the fewest falsified clauses so far, and how many it has.
    [[nodiscard]] const VarMap<Flag>& best() const { return best_; }
    [[nodiscard]] std::size_t best_falsified() const { return best_falsified_; }

private:
    struct State {
        std::uint32_t true_count;
        std::uint32_t true_xor;  // while `true_count` is 0: the clause's place in `falsified_`
    };

    void index_occurrences();
    void choose_weights();
    Lit pick(Lits clause, Random& random);
    void make_true(Lit lit);
    void note_flip(Var var);
    [[nodiscard]] std::span<const std::uint32_t> occurrences(Lit lit) const {
        return {occurrences_.data() + starts_[lit.index()],
                occurrences_.data() + starts_[lit.index() + 1]};
    }

    TickClock& clock_;
    BigVector<Lits> clauses_;
    BigVector<State> states_;
    BigVector<std::uint32_t> starts_;
    BigVector<std::uint32_t> occurrences_;
    std::vector<std::uint32_t> falsified_;
    VarMap<std::uint32_t> breaks_;
    std::vector<double> weights_;  // by break count
    std::vector<double> sums_;

    VarMap<Flag> values_;
    VarMap<Flag> best_;
    std::size_t best_falsified_;
    std::vector<Var> flipped_;  // since `best_` was current; capped at the number of variables
};

}  // namespace tutti
