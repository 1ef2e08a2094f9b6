// A clause whose literals exclude each other is an equation: they sum to 1. Add up a connected set
// of such equations. If the number of them that a literal is in is always a multiple of m, then so
// must be the number of equations. That refutes a perfect matching of an odd number of vertices,
// and a partition into sets of a size that does not divide the whole.

#include <numeric>
#include <set>

#include "proof/parity_prover.hpp"
#include "structure/counting/pigeons.hpp"
#include "structure/round_proof.hpp"

namespace tutti {
namespace {

class EquationSummer {
public:
    EquationSummer(Workspace& workspace, Ticks budget)
        : workspace_(workspace),
          clauses_(workspace.clauses),
          last_end_(workspace.deadline(16 * budget)),
          end_(std::min(workspace.deadline(budget / 16), last_end_)),
          stamps_(workspace.variables(), 0) {}

    [[nodiscard]] bool exhausted() const { return workspace_.now() >= end_; }

    /// Whether the clause is an equation whose literals are all in other clauses too. The ticks of
    /// one that is do not count against the budget.
    bool is_equation(Lits clause) {
        const Ticks start = workspace_.now();
        workspace_.charge(cost::clause_read);
        const auto may_belong = [&](Lit lit) {
            return clauses_.count(lit) > 1 && clauses_.count(~lit) + 1 >= clause.size();
        };
        if (!std::ranges::all_of(clause, may_belong)) return false;
        for (std::size_t i = 0; i + 1 < clause.size(); ++i) {
            if (workspace_.now() >= last_end_) return false;
            ++stamp_;
            for (const Occurrence occurrence : clauses_.of(~clause[i]))
                if (occurrence.is_binary()) stamps_[~occurrence.partner()] = stamp_;
            workspace_.charge(cost::clause_read + cost::occurrence * clauses_.count(~clause[i]));
            const auto is_excluded = [&](Lit lit) { return stamps_[lit] == stamp_; };
            if (!std::ranges::all_of(clause.subspan(i + 1), is_excluded)) return false;
        }
        end_ = std::min(end_ + 4 * (workspace_.now() - start), last_end_);
        return true;
    }

    /// Gathers the equations that are connected to one, and returns the greatest common divisor of
    /// their sum's coefficients. Gives up with 1.
    std::size_t sum_around(ClauseRef seed, std::vector<ClauseRef>& equations) {
        equations.assign(1, seed);
        std::set<ClauseRef> members{seed};
        std::set<Lit> counted;
        std::size_t divisor = 0;
        for (std::size_t i = 0; i < equations.size(); ++i)
            for (const Lit lit : clauses_[equations[i]]) {
                if (!counted.insert(lit).second) continue;
                workspace_.charge(cost::clause_read * (1 + clauses_.count(lit)));
                std::size_t coefficient = 0;
                for (const Occurrence occurrence : clauses_.of(lit)) {
                    if (exhausted()) return 1;
                    if (!members.contains(occurrence.ref)) {
                        if (!is_equation(clauses_[occurrence.ref])) continue;
                        members.insert(equations.emplace_back(occurrence.ref));
                    }
                    ++coefficient;
                }
                if ((divisor = std::gcd(divisor, coefficient)) == 1) return 1;
            }
        return exhausted() ? 1 : divisor;
    }

private:
    Workspace& workspace_;
    const ClauseStore& clauses_;
    Ticks last_end_;
    Ticks end_;  // never later: a sum that has missed an equation must count as exhausted
    LitMap<std::uint32_t> stamps_;
    std::uint32_t stamp_ = 0;
};

/// An equation is also an XOR constraint, and an odd number of them sums to a contradiction.
void prove_odd_sum(Workspace& workspace, std::span<const ClauseRef> equations) {
    ParityProver::Summands summands;
    for (const ClauseRef ref : equations)
        summands.exactly_one.add(permanent_literals(workspace, workspace.clauses[ref]));
    ProofBuilder proof = proof_builder_for(workspace);
    ParityProver().derive_clause({}, summands, proof);
}

}  // namespace

void refute_by_divisibility(Workspace& workspace, Ticks budget) {
    constexpr std::size_t most_sums = 8;
    const ClauseStore& clauses = workspace.clauses;
    EquationSummer summer(workspace, budget);
    std::vector<ClauseRef> equations;
    std::set<ClauseRef> summed;
    std::size_t sums = 0;
    for (const ClauseRef ref : clauses.refs()) {
        if (summer.exhausted() || sums == most_sums) return;
        if (!clauses.alive(ref) || clauses[ref].size() < 3 || summed.contains(ref) ||
            !summer.is_equation(clauses[ref]))
            continue;
        ++sums;
        const std::size_t divisor = summer.sum_around(ref, equations);
        summed.insert(equations.begin(), equations.end());
        if (equations.size() % divisor == 0) continue;
        if (workspace.proof.enabled()) {
            if (divisor % 2 == 1 || equations.size() % 2 == 0) continue;
            prove_odd_sum(workspace, equations);
        }
        Edits edits = workspace.new_edits();
        edits.added.add(Lits());
        ++workspace.context.counters.counting_refutations;
        return workspace.commit(std::move(edits));
    }
}

}  // namespace tutti
