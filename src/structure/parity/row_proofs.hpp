#pragma once

#include <memory>
#include <span>

#include "formula/parity_clauses.hpp"
#include "proof/parity_prover.hpp"
#include "structure/parity/xors.hpp"

namespace tutti {

/// Proves the rows that Gaussian elimination finds in a round, within an allowance of ticks.
/// Its arguments are in the workspace's variables.
class RowProofs {
public:
    RowProofs(Workspace& workspace, Ticks allowance);

    /// About what `prove` would cost.
    static Ticks estimate(std::span<const Xor* const> summands);
    [[nodiscard]] Ticks spent() const { return proof_.ticks(); }
    [[nodiscard]] Ticks remaining() const { return allowance_ - std::min(allowance_, spent()); }

    /// Proves that an odd number of the literals is true. Its clauses are RUP until `finish`.
    ParityProver::Row prove(Lits row, std::span<const Xor* const> summands);
    /// Does the same for the pieces that `cut_parity` made of a row.
    void prove_pieces(const Parities& pieces, ParityProver::Row whole);
    /// Offers proved rows for search. Returns false if the proofs of reasons would be too long.
    bool keep_for_search(const Parities& parities, std::span<const ParityProver::Row> rows);

    /// Deletes from the proof all but the rows for search, and returns those, if any.
    std::shared_ptr<const ProvedParities> finish();

private:
    Workspace& workspace_;
    Ticks allowance_;
    ProofBuilder proof_;
    ProvedParities proved_;
    ClauseList definitions_;
};

}  // namespace tutti
