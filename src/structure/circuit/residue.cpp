#include "structure/circuit/residue.hpp"

#include <algorithm>
#include <utility>

#include "formula/cnf.hpp"

namespace tutti::circuit {

Residue::Residue(const ClauseList& formula, std::uint32_t variables, Ticks& ticks)
    : is_true_(variables, false),
      list_(reduce(formula, ticks)),
      clauses_(list_, size32(originals_)) {}

ClauseList Residue::reduce(const ClauseList& formula, Ticks& ticks) {
    constexpr Ticks per_literal = 25;
    ticks += per_literal * formula.literals() + is_true_.variables();
    ClauseList normal;
    std::vector<Lit> lits;
    for (const Lits clause : formula) {
        lits.assign(clause.begin(), clause.end());
        if (normalize(lits)) normal.add(lits);
    }
    refuted_ = normal.shortest() == 0;
    if (!refuted_) propagate(WalkClauses(normal, is_true_.variables()));
    if (refuted_) return {};

    ClauseList left;
    VarMap<Var> dense(is_true_.variables(), Var::none());
    for (const Lits clause : normal) {
        if (std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return is_true_[lit]; }))
            continue;
        lits.clear();
        for (const Lit lit : clause) {
            if (is_true_[~lit]) continue;
            if (dense[lit.var()] == Var::none()) {
                dense[lit.var()] = Var(variables());
                originals_.push_back(lit.var());
            }
            lits.emplace_back(dense[lit.var()], lit.negative());
        }
        left.add(lits);
    }
    return left;
}

void Residue::propagate(const WalkClauses& clauses) {
    std::vector<std::uint32_t> open(clauses.size());
    std::vector<ClauseIndex> units;
    for (ClauseIndex index = 0; index < clauses.size(); ++index) {
        open[index] = size32(clauses[index]);
        if (open[index] == 1) units.push_back(index);
    }
    while (!units.empty() && !refuted_) {
        const Lits clause = clauses[units.back()];
        units.pop_back();
        const auto unit =
            std::find_if(clause.begin(), clause.end(), [&](Lit lit) { return !is_true_[~lit]; });
        refuted_ = unit == clause.end();
        if (refuted_ || std::exchange(is_true_[*unit], true)) continue;
        for (const ClauseIndex index : clauses.of(~*unit))
            if (--open[index] == 1) units.push_back(index);
    }
}

void Residue::add(const ClauseList& implied) {
    list_.append(implied);
    clauses_ = WalkClauses(list_, variables());
}

VarMap<Flag> Residue::extend(const VarMap<Flag>& model) const {
    VarMap<Flag> values(is_true_.variables());
    for (const Var var : all_vars(values.variables())) values[var] = is_true_[Lit(var)];
    for (const Var var : all_vars(variables())) values[originals_[var.index()]] = model[var];
    return values;
}

}  // namespace tutti::circuit
