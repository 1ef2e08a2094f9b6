// Gaussian elimination over the XOR constraints. Formulas such as Urquhart's (1987) need
// exponential resolution proofs, and are linear systems that fall at once. Where XORs are mixed
// with other clauses, the variables that only they have can be solved for, which leaves a small
// dense system over the rest (Warners and van Maaren 1998).

#include <deque>
#include <map>
#include <optional>

#include "base/disjoint_sets.hpp"
#include "simplify/techniques.hpp"
#include "structure/parity/echelon.hpp"
#include "structure/parity/linear_system.hpp"
#include "structure/parity/row_proofs.hpp"
#include "structure/round_proof.hpp"
#include "structure/structure.hpp"

namespace tutti {
namespace {

using System = std::vector<const Xor*>;

/// Splits the constraints into systems that share no variable, the smallest first.
std::vector<System> independent_systems(const std::vector<Xor>& xors, Workspace& workspace) {
    DisjointSets linked(workspace.variables());
    for (const Xor& constraint : xors)
        for (const Var var : constraint.vars) linked.join(var.index(), constraint.vars[0].index());

    std::map<std::uint32_t, System> by_root;
    for (const Xor& constraint : xors)
        by_root[linked.root_of(constraint.vars[0].index())].push_back(&constraint);
    std::vector<System> systems;
    for (auto& entry : by_root)
        if (entry.second.size() > 1) systems.push_back(std::move(entry.second));
    std::stable_sort(systems.begin(), systems.end(),
                     [](const auto& a, const auto& b) { return a.size() < b.size(); });
    workspace.charge(10 * cost::clause_read * xors.size());
    return systems;
}

System system_of(const std::vector<Xor>& xors) {
    System constraints;
    for (const Xor& constraint : xors) constraints.push_back(&constraint);
    return constraints;
}

/// Whether a worker can afford to keep this system reduced during search.
bool fits_search(const Parities& rows) {
    constexpr std::size_t most_rows = 512;
    constexpr std::size_t most_literals = 40'000;
    return rows.size() > 2 && rows.size() <= most_rows && rows.literals() <= most_literals;
}

bool is_entangled(const LinearSystem& system) { return system.entanglement() >= 0.25; }

/// Whether a projection is much shorter than the constraints that it could replace.
bool is_shorter(const LinearSystem::Projection& projection, const System& constraints) {
    std::size_t literals = 0;
    for (const Xor* constraint : constraints) literals += constraint->vars.size();
    return 2 * projection.constraints.literals() <= literals;
}

/// One pass over all the systems. It projects them only when they have no more to yield.
class ParityPass {
public:
    /// Under a proof, it uses only what it can prove for `proof_allowance`.
    ParityPass(Workspace& workspace, Ticks end, Ticks proof_allowance)
        : workspace_(workspace), end_(end), edits_(workspace.new_edits()) {
        if (workspace.proof.enabled()) proofs_.emplace(workspace, proof_allowance);
    }

    /// Returns whether it found a unit or an equivalence.
    bool run(bool may_project, SearchParities& for_search) {
        const std::vector<Xor> xors = find_xors(workspace_, workspace_.left_until(end_) / 2);
        Counters& counters = workspace_.context.counters;
        counters.xors = std::max<std::uint64_t>(counters.xors, xors.size());
        if (xors.size() < 2) return false;

        end_ += 2 * ticks_per_xor * xors.size();

        std::vector<std::pair<LinearSystem, const System*>> reduced;
        std::vector<System> systems = independent_systems(xors, workspace_);
        std::deque<std::vector<Xor>> sums;
        for (System& constraints : systems) {
            if (!is_affordable(constraints) && workspace_.now() < end())
                constraints = system_of(sums.emplace_back(join_chains(constraints, workspace_)));
            if (workspace_.now() + constraints.size() * constraints.size() / 2 > end()) continue;
            LinearSystem system(constraints, workspace_);
            workspace_.charge(20 * cost::clause_read * constraints.size());
            const bool complete = reduce(system);
            take_findings(system);
            if (edits_.added.shortest() == 0) break;
            if (complete && may_project) reduced.emplace_back(std::move(system), &constraints);
        }
        const std::size_t findings = edits_.added.size() + edits_.equivalences.size();
        counters.parity_findings += findings;
        if (findings == 0)
            for (const auto& [system, constraints] : reduced) project(system, *constraints);
        workspace_.commit(std::move(edits_));

        for (const Lits row : for_search_) {
            for (const Lit lit : row) workspace_.freeze(lit.var());
            for_search.rows.add(permanent_literals(workspace_, row));
        }
        if (proofs_) for_search.proved = proofs_->finish();
        return findings > 0;
    }

    [[nodiscard]] Ticks proof_ticks() const { return proofs_ ? proofs_->spent() : 0; }

private:
    [[nodiscard]] Ticks end() const { return end_ + proof_ticks(); }

    /// Most systems stay sparse, and cost a small part of what a dense one would.
    [[nodiscard]] bool is_affordable(const System& constraints) const {
        return most_ticks_to_reduce(constraints.size(), constraints.size()) / 2 <
               static_cast<double>(workspace_.left_until(end()));
    }

    bool reduce(LinearSystem& system) {
        return system.reduce(workspace_, workspace_.deadline(workspace_.left_until(end())));
    }

    void take_findings(const LinearSystem& system) {
        for (const auto& [lits, rows] : system.harvest(edits_.ticks)) {
            if (proofs_) {
                // A contradiction is always worth its proof, which is nearly linear in the system.
                // The others leave most of the allowance to a projection.
                const System summands = system.summands_of(rows);
                edits_.ticks += cost::occurrence * summands.size();
                const Ticks price = proofs_->spent() + RowProofs::estimate(summands);
                if (!lits.empty() && 4 * price > proofs_->remaining()) continue;
                proofs_->prove(lits, summands);
            }
            if (lits.size() < 2) edits_.added.add(lits);
            else edits_.equivalences.emplace_back(~lits[0], lits[1]);
        }
    }

    /// Solves for a system's private variables, and picks rows for search. The constraints without
    /// any such variable are left out if they can be, since reduction would only make them longer.
    void project(const LinearSystem& whole, System constraints) {
        const std::span<const Var> solvable = whole.private_variables();
        std::erase_if(constraints, [&](const Xor* constraint) {
            return std::none_of(constraint->vars.begin(), constraint->vars.end(), [&](Var var) {
                return std::binary_search(solvable.begin(), solvable.end(), var);
            });
        });
        if (!constraints.empty()) {
            LinearSystem part(constraints, workspace_);
            if (!reduce(part)) return;
            const LinearSystem::Projection projection = part.project();
            if (projection.constraints.empty() || is_entangled(part))
                return use(part, projection,
                           is_shorter(projection, constraints) ? &constraints : nullptr);
        }
        if (is_entangled(whole)) use(whole, whole.project(), nullptr);
    }

    /// Hands a projection to the search, and puts it in the place of `replaced` unless that is
    /// null.
    void use(const LinearSystem& system, const LinearSystem::Projection& projection,
             const System* replaced) {
        const Parities& rows = projection.constraints;
        if (replaced == nullptr && !fits_search(rows)) return;
        std::vector<ParityProver::Row> proved;
        if (proofs_ && !prove(system, projection, *proofs_, proved)) return;
        if (fits_search(rows) && (!proofs_ || proofs_->keep_for_search(rows, proved)))
            for_search_.append(rows);
        if (replaced == nullptr) return;

        for (const Xor* constraint : *replaced)
            edits_.removed.insert(edits_.removed.end(), constraint->clauses.begin(),
                                  constraint->clauses.end());
        for (const Var var : system.private_variables()) workspace_.eliminate(var);
        workspace_.context.counters.parity_eliminated += system.private_variables().size();
        workspace_.define_by_parities(projection.definitions);
        std::size_t index = 0;
        for (const Lits row : rows) {
            const Parities pieces = cut_parity(row, [&] { return workspace_.add_variable(); });
            if (proofs_) proofs_->prove_pieces(pieces, proved[index++]);
            for (const Lits piece : pieces) encode_short_parity(piece, edits_.added);
        }
    }

    /// Proves all the constraints of a projection, or none.
    bool prove(const LinearSystem& system, const LinearSystem::Projection& projection,
               RowProofs& proofs, std::vector<ParityProver::Row>& proved) {
        Ticks price = 0;
        for (const std::size_t& row : projection.rows) {
            const System summands = system.summands_of({&row, 1});
            edits_.ticks += cost::occurrence * summands.size();
            if ((price += RowProofs::estimate(summands)) > proofs.remaining()) return false;
        }
        for (const Lits lits : projection.constraints)
            proved.push_back(
                proofs.prove(lits, system.summands_of({&projection.rows[proved.size()], 1})));
        return true;
    }

    Workspace& workspace_;
    Ticks end_;
    Edits edits_;
    std::optional<RowProofs> proofs_;
    Parities for_search_;
};

}  // namespace

SearchParities reason_about_parity(Workspace& workspace, bool may_project, Ticks budget) {
    if (forbids_extension(workspace)) return {};
    // In a large circuit, a few XOR gates among many others do not repay the search for them.
    constexpr std::size_t large = 200'000;
    if (workspace.clauses.size() > large && xor_density(workspace, budget / 2) < 0.1) return {};

    Ticks end = workspace.deadline(budget);
    Ticks proof_allowance = workspace.context.grant(8 * budget);
    SearchParities for_search;
    while (!workspace.refuted() && workspace.now() < end) {
        ParityPass pass(workspace, end, proof_allowance);
        if (!pass.run(may_project, for_search)) break;
        end += pass.proof_ticks();
        proof_allowance -= std::min(proof_allowance, pass.proof_ticks());
        if (workspace.context.options.substitute && !workspace.refuted())
            substitute_equivalences(workspace);
    }
    return for_search;
}

}  // namespace tutti
