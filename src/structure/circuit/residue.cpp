#include "structure/circuit/residue.hpp"

#include <algorithm>
#include <utility>

#include "formula/cnf.hpp"
#include "search/core.hpp"

namespace tutti::circuit {

Residue::Residue(const ClauseList& formula, std::uint32_t variables, Ticks& ticks)
    : is_true_(variables, false),
      list_(reduce(formula, ticks)),
      clauses_(list_, size32(originals_)) {}

ClauseList Residue::reduce(const ClauseList& formula, Ticks& ticks) {
    constexpr Ticks per_literal = 25;
    ticks += per_literal * formula.literals() + is_true_.variables();
    ClausePieces normal(1);
    std::vector<Lit> lits;
    for (const Lits clause : formula) {
        lits.assign(clause.begin(), clause.end());
        if (normalize(lits)) normal[0].add(lits);
    }
    TaskPool serial;
    Core core(Options(), 0, nullptr);
    core.load(std::make_shared<Generation>(is_true_.variables(), std::move(normal), serial));
    refuted_ = core.refuted;
    if (refuted_) return {};
    for (const Lit unit : core.trail.lits()) is_true_[unit] = true;

    ClauseList left;
    VarMap<Var> dense(is_true_.variables(), Var::none());
    for (const Lits clause : core.generation->clauses[0]) {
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
