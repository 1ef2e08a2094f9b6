#include "structure/circuit/tables.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace tutti::circuit {
namespace {

constexpr std::size_t widest_window = 12;
constexpr std::size_t most_table_rows = 32;
constexpr std::size_t most_window_rows = 128;

/// A few variables and the clauses among them. Bit i of a set or a row stands for variable i.
class Window {
public:
    struct Clause {
        ClauseIndex index;
        unsigned vars;
        unsigned falsifying;  // the values of those under which it is false
    };

    /// Grows from a clause, by the variable that brings in the most differently shaped clauses.
    Window(const WalkClauses& all, ClauseIndex seed, Ticks& ticks) : all_(all), ticks_(ticks) {
        for (const Lit lit : all[seed]) add(lit.var());
        for (Var next = survey(); next != Var::none() && vars_.size() < widest_window &&
                                  rows_.size() <= most_window_rows;
             next = survey())
            add(next);
    }

    [[nodiscard]] const std::vector<Clause>& clauses() const { return clauses_; }

    /// For each set of variables that can serve as the table's inputs, until they define the rest.
    void spell_out(ClauseList& implied) {
        if (!std::has_single_bit(rows_.size()) || rows_.size() > most_table_rows) return;
        const unsigned every = (1U << vars_.size()) - 1;
        ticks_ += every;
        for (unsigned inputs = 1; inputs < every; ++inputs) {
            if (std::size_t{1} << std::popcount(inputs) != rows_.size() ||
                !tells_rows_apart(inputs))
                continue;
            for (unsigned known = defined_by(inputs); known != every; known = defined_by(known))
                define(static_cast<std::size_t>(std::countr_one(known)), inputs, implied);
        }
    }

private:
    void add(Var var) {
        for (std::size_t index = rows_.size(); index-- > 0;)
            rows_.push_back(rows_[index] | 1U << vars_.size());
        vars_.push_back(var);
    }

    /// Lists the clauses inside, drops the rows that they rule out, and returns the best variable
    /// to add, if any.
    Var survey() {
        std::vector<std::pair<Var, unsigned>> shapes;  // of the clauses with one variable outside
        clauses_.clear();
        for (std::size_t place = 0; place < vars_.size(); ++place)
            for (const Lit lit : {Lit(vars_[place]), ~Lit(vars_[place])})
                for (const ClauseIndex index : all_.of(lit)) {
                    const auto [clause, outside] = project(index);
                    if (std::countr_zero(clause.vars) != static_cast<int>(place)) continue;
                    if (outside == Var::none()) clauses_.push_back(clause);
                    else if (std::popcount(clause.vars) >= 2)
                        shapes.emplace_back(outside, clause.vars);
                }
        ticks_ += rows_.size() * clauses_.size() / 2;
        std::erase_if(rows_, [&](unsigned row) {
            return std::ranges::any_of(
                clauses_, [&](Clause clause) { return (row & clause.vars) == clause.falsifying; });
        });
        std::sort(shapes.begin(), shapes.end());
        shapes.erase(std::unique(shapes.begin(), shapes.end()), shapes.end());
        Var best = Var::none();
        for (std::size_t index = 0, most = 0; index + most < shapes.size(); ++index)
            for (;
                 index + most < shapes.size() && shapes[index + most].first == shapes[index].first;
                 ++most)
                best = shapes[index].first;
        return best;
    }

    /// The part of a clause that is inside, and its variable outside. With several, no part.
    [[nodiscard]] std::pair<Clause, Var> project(ClauseIndex index) const {
        Clause clause{index, 0, 0};
        Var outside = Var::none();
        for (const Lit lit : all_[index]) {
            ticks_ += 5;
            const auto place = std::find(vars_.begin(), vars_.end(), lit.var());
            if (place == vars_.end()) {
                if (std::exchange(outside, lit.var()) != Var::none())
                    return {{index, 0, 0}, outside};
                continue;
            }
            const unsigned bit = 1U << (place - vars_.begin());
            clause.vars |= bit;
            clause.falsifying |= lit.negative() ? bit : 0;
        }
        return {clause, outside};
    }

    [[nodiscard]] bool tells_rows_apart(unsigned inputs) const {
        for (auto row = rows_.begin(); row != rows_.end(); ++row) {
            ticks_ += 4;
            if (std::any_of(rows_.begin(), row,
                            [&](unsigned other) { return ((other ^ *row) & inputs) == 0; }))
                return false;
        }
        return true;
    }

    /// These variables, and those that the clauses then force in every row, one after another.
    [[nodiscard]] unsigned defined_by(unsigned known) const {
        for (unsigned bit = 1; bit >> vars_.size() == 0; bit *= 2) {
            if ((known & bit) != 0) continue;
            const auto forced_in = [&](unsigned row) {
                ticks_ += clauses_.size() / 2;
                return std::ranges::any_of(clauses_, [&](Clause clause) {
                    return (clause.vars & ~known) == bit &&
                           ((row ^ bit) & clause.vars) == clause.falsifying;
                });
            };
            if (std::ranges::all_of(rows_, forced_in)) return defined_by(known | bit);
        }
        return known;
    }

    void define(std::size_t output, unsigned inputs, ClauseList& implied) {
        const unsigned vars = inputs | 1U << output;
        std::vector<Lit> lits;
        for (const unsigned row : rows_) {
            const unsigned falsifying = (row ^ 1U << output) & vars;
            clauses_.push_back({clauses_[0].index, vars, falsifying});
            lits.clear();
            for (std::size_t place = 0; place < vars_.size(); ++place)
                if ((vars >> place & 1) != 0)
                    lits.emplace_back(vars_[place], (falsifying >> place & 1) != 0);
            implied.add(lits);
            ticks_ += 30 * lits.size();
        }
    }

    const WalkClauses& all_;
    Ticks& ticks_;
    std::vector<Var> vars_;
    std::vector<Clause> clauses_;
    std::vector<unsigned> rows_{0};  // the assignments that satisfy them
};

}  // namespace

ClauseList spell_out_tables(const Residue& formula, Ticks most, const Charge& charge) {
    constexpr Ticks reward_for_clause = 5000;
    const WalkClauses& clauses = formula.clauses();
    std::vector<Flag> covered(clauses.size(), false);
    ClauseList implied;
    Ticks ticks = 0;
    for (ClauseIndex seed = 0; seed < clauses.size(); ++seed) {
        if (ticks >= std::min(1'000'000 + reward_for_clause * implied.size(), most)) break;
        if (covered[seed] || clauses[seed].size() < 3 || clauses[seed].size() > widest_window / 2)
            continue;
        const Ticks start = ticks;
        Window window(clauses, seed, ticks);
        const std::size_t before = implied.size();
        window.spell_out(implied);
        charge(ticks - start);
        // Another seed may do better, unless it would start from the same variables.
        for (const Window::Clause& clause : window.clauses())
            if (implied.size() > before || clause.vars == (1U << clauses[seed].size()) - 1)
                covered[clause.index] = true;
    }
    return implied;
}

}  // namespace tutti::circuit
