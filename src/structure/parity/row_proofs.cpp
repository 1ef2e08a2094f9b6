#include "structure/parity/row_proofs.hpp"

#include <algorithm>

#include "structure/round_proof.hpp"

namespace tutti {

RowProofs::RowProofs(Workspace& workspace, Ticks allowance)
    : workspace_(workspace), allowance_(allowance), proof_(proof_builder_for(workspace)) {}

Ticks RowProofs::estimate(std::span<const Xor* const> summands) {
    std::size_t literals = 0;
    std::size_t cases = 0;
    for (const Xor* summand : summands) {
        literals += summand->vars.size();
        cases += std::size_t{1} << summand->vars.size();
    }
    return ParityProver::estimate(summands.size(), literals) + ProofBuilder::typical_step * cases;
}

ParityProver::Row RowProofs::prove(Lits row, std::span<const Xor* const> summands) {
    ParityProver::Summands given;
    std::vector<Lit> lits;
    for (const Xor* summand : summands) {
        lits.clear();
        for (const Var var : summand->vars) lits.emplace_back(workspace_.permanent(var));
        lits[0] = lits[0] ^ !summand->odd;
        given.short_xors.add(lits);
    }
    return proved_.prover.derive_row(permanent_literals(workspace_, row), given, proof_);
}

void RowProofs::prove_pieces(const Parities& pieces, ParityProver::Row whole) {
    ParityProver::Summands given{{whole}, {}, {}};
    for (const Lits piece : pieces) {
        std::vector<Lit> lits = permanent_literals(workspace_, piece);
        if (given.short_xors.size() + 1 == pieces.size()) {
            proved_.prover.derive_row(lits, given, proof_);
            return;
        }
        std::swap(lits.front(), lits.back());  // the new variable is the pivot
        given.short_xors.add(lits);
        ClauseList clauses;
        encode_short_parity(lits, clauses);
        for (const Lits clause : clauses) proof_.add(clause, definitions_);
    }
}

bool RowProofs::keep_for_search(const Parities& parities, std::span<const ParityProver::Row> rows) {
    constexpr std::size_t most_literals = 8000;
    if (proved_.parities.literals() + parities.literals() > most_literals) return false;
    for (const Lits lits : parities) proved_.parities.add(permanent_literals(workspace_, lits));
    proved_.rows.insert(proved_.rows.end(), rows.begin(), rows.end());
    return true;
}

std::shared_ptr<const ProvedParities> RowProofs::finish() {
    proved_.prover.keep_only(proved_.rows, proof_);
    proof_.remove_all(definitions_);
    proof_.flush();
    if (proved_.rows.empty()) return nullptr;

    // A reason sums rows, and pairs of variables that have since been found equal.
    std::vector<Var> vars;
    for (const Lits lits : proved_.parities)
        for (const Lit lit : lits) vars.push_back(lit.var());
    std::sort(vars.begin(), vars.end());
    vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
    const std::size_t count = ParityProver::most_variables(
        proved_.rows.size() + vars.size() / 2, proved_.parities.literals() + vars.size());
    const Var first = workspace_.reserve_for_proof(static_cast<std::uint32_t>(count));
    proved_.scope_variables = {first.index(), first.index() + count};
    return std::make_shared<const ProvedParities>(std::move(proved_));
}

}  // namespace tutti
