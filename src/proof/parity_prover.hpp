#pragma once

#include <array>
#include <span>
#include <tuple>
#include <vector>

#include "proof/proof_builder.hpp"

namespace tutti {

/// Proves sums of XOR constraints in DRAT (after Philipp and Rebola-Pardo 2016).
///
/// A constraint of any length is held as a binary trie over its variables' ids. Each inner node is
/// an extension variable for the XOR of its two children, and a unit clause gives the root's value.
/// All tries branch alike, so two constraints are added node by node, and only where they overlap.
class ParityProver {
public:
    /// A constraint that the proof has. Any clause over all its variables that it implies is RUP.
    struct Row {
        std::uint32_t root;
        bool odd;

        static auto fields(auto& self) { return std::tie(self.root, self.odd); }
    };
    /// The constraints to add. In each list of literals an odd number is true.
    struct Summands {
        std::vector<Row> rows;
        ClauseList short_xors;   ///< propagation enforces each, as its clauses would
        ClauseList exactly_one;  ///< a clause, each of whose literals makes the others false
    };

    /// Proves that an odd number of the literals is true, which must be the sum. With no literals,
    /// that refutes the formula.
    Row derive_row(Lits lits, const Summands& summands, ProofBuilder& proof);
    /// Proves a clause whose negation propagates values that violate the sum, and keeps no row.
    void derive_clause(Lits clause, const Summands& summands, ProofBuilder& proof);
    /// Deletes all other rows from the proof.
    void keep_only(std::span<const Row> rows, ProofBuilder& proof) { prune(0, rows, proof); }

    /// Bounds the variables of a derivation from so many constraints, of so many literals in all.
    static std::size_t most_variables(std::size_t constraints, std::size_t literals);
    /// About what that derivation costs.
    static Ticks estimate(std::size_t constraints, std::size_t literals);

    /// Checkpoints store its tries, between derivations.
    static auto fields(auto& self) { return std::tie(self.nodes_); }
    /// Whether those are well formed, over variables below `ids`, and have these rows.
    [[nodiscard]] bool holds(std::span<const Row> rows, std::uint32_t ids) const;

private:
    static constexpr std::uint32_t empty = UINT32_MAX;
    using Halves = std::array<std::uint32_t, 2>;

    struct Node {
        Var var;
        std::uint32_t key;     ///< the id of any leaf below
        std::uint32_t height;  ///< those ids differ only in so many low bits
        Halves children;
        bool defined;  ///< an inner node whose clauses are in the proof

        static auto fields(auto& self) {
            return std::tie(self.var, self.key, self.height, self.children, self.defined);
        }
    };

    Row plant(Lits lits, ProofBuilder& proof);
    std::uint32_t plant_sorted(std::span<const Var> vars, ProofBuilder& proof);
    std::uint32_t join(Halves halves, ProofBuilder& proof);
    [[nodiscard]] Halves halves_of(std::uint32_t node, std::uint32_t height) const;
    [[nodiscard]] Lit literal_of(std::uint32_t node) const;
    [[nodiscard]] Lit claim_of(Row row) const { return literal_of(row.root) ^ !row.odd; }
    template <typename Visit>
    void walk(std::uint32_t node, const Visit& visit) const;

    void establish(Row row, ProofBuilder& proof);
    std::vector<Row> rows_of(const Summands& summands, ProofBuilder& proof);
    std::uint32_t add(std::uint32_t a, std::uint32_t b, ProofBuilder& proof);
    [[nodiscard]] std::vector<Row> in_pairs(const std::vector<Row>& rows,
                                            ProofBuilder& proof) const;
    void derive(Lits lemma, std::uint32_t target, const Summands& summands, ProofBuilder& proof);
    void prune(std::size_t first, std::span<const Row> kept, ProofBuilder& proof);

    std::vector<Node> nodes_;
    ClauseList lemmas_;  // of the addition under way
    ClauseList claims_;  // of the derivation under way
};

/// XOR constraints for Gauss-Jordan elimination under a proof.
struct ProvedParities {
    ClauseList parities;                  ///< in permanent variables
    std::vector<ParityProver::Row> rows;  ///< one for each
    ParityProver prover;
    /// Enough ids for one scope. All workers use them, since a scope lies within one chunk.
    KeyRange<Var> scope_variables{0, 0};
};

}  // namespace tutti
