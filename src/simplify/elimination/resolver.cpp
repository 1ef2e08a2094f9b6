#include "simplify/elimination/resolver.hpp"

namespace tutti {
namespace {

constexpr std::size_t longest_resolvent = 100;
/// A longer clause could only give tautologies, and would be read for each of its variables.
constexpr std::size_t longest_antecedent = 1000;

}  // namespace

Resolver::Resolver(const Workspace& workspace)
    : clauses_(workspace.clauses), gate_finder_(workspace), marked_(workspace.variables(), false) {}

void Resolver::gather(Lit lit, std::vector<Antecedent>& side) const {
    side.clear();
    for (const Occurrence occurrence : clauses_.of(lit))
        side.push_back({clauses_[occurrence.ref],
                        std::binary_search(gate_.begin(), gate_.end(), occurrence.ref)});
}

bool Resolver::resolve(Var var, std::uint32_t bound, Ticks budget, Ticks& ticks) {
    resolvents_.clear();
    gate_.clear();
    if (clauses_.count(Lit(var)) == 0 || clauses_.count(~Lit(var)) == 0) return true;

    // If some clauses define the variable, the resolvents among the others are implied by the rest.
    ticks += gate_finder_.find(var, [&](const Gate& gate) {
        gate_ = gate.clauses;
        return false;
    });
    std::sort(gate_.begin(), gate_.end());
    gather(Lit(var), positives_);
    gather(~Lit(var), negatives_);
    ticks += cost::clause_read * clauses_.count(var);

    const std::size_t limit = std::size_t{clauses_.count(var)} + bound;
    const Ticks end = ticks + budget;
    return std::all_of(positives_.begin(), positives_.end(), [&](Antecedent positive) {
        return ticks < end && resolve_with_all(positive, var, limit, ticks);
    });
}

bool Resolver::resolve_with_all(Antecedent positive, Var var, std::size_t limit, Ticks& ticks) {
    if (positive.lits.size() > longest_resolvent) return false;
    resolvent_.clear();
    for (const Lit lit : positive.lits) {
        if (lit.var() == var) continue;
        marked_[lit] = true;
        resolvent_.push_back(lit);
    }
    const std::size_t own = resolvent_.size();

    bool fits = true;
    for (auto negative = negatives_.begin(); negative != negatives_.end() && fits; ++negative) {
        ++ticks;
        if (used_gate() && !positive.in_gate && !negative->in_gate) continue;
        fits = negative->lits.size() <= longest_antecedent;
        if (!fits) break;
        ticks += 4 + 2 * negative->lits.size();
        if (std::any_of(negative->lits.begin(), negative->lits.end(),
                        [&](Lit lit) { return marked_[~lit]; }))
            continue;
        for (const Lit lit : negative->lits)
            if (lit.var() != var && !marked_[lit]) resolvent_.push_back(lit);
        resolvents_.add(resolvent_);
        fits = resolvents_.size() <= limit && resolvent_.size() <= longest_resolvent;
        resolvent_.resize(own);
    }
    for (const Lit lit : resolvent_) marked_[lit] = false;
    return fits;
}

}  // namespace tutti
