#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "formula/additions.hpp"
#include "formula/reconstruction.hpp"
#include "formula/short_clauses.hpp"
#include "formula/variable_map.hpp"

namespace tutti {

struct ProvedParities;

/// The irredundant formula as one round of simplification left it, shared by all workers.
/// It changes only between calls of the solver, when the user's new clauses are appended.
struct Generation {
    /// For whoever cuts the clauses anew. Tasks are cut by pieces.
    static constexpr std::size_t clauses_in_piece = 16384;

    Generation(std::uint32_t its_number, VariableMap its_map, const ClausePieces& all_clauses,
               Reconstruction stack, TaskPool& pool);

    /// Generation 0: the input as it is. It keeps the pieces whole, binary clauses too.
    Generation(std::uint32_t variables, ClausePieces input, TaskPool& pool);

    /// Appends clauses in permanent variables to `additions`, restoring the variables that they
    /// or `named` need. `on_changed` gets each clause that had to be rewritten.
    void append(const ClausePieces& permanent, Lits named,
                const std::function<void(Lits)>& on_changed);

    /// Visits each clause once, the binary ones first, but not the additions.
    template <typename Visit>
    void for_each_clause(const Visit& visit) const {
        shorts.for_each_binary([&](Lit a, Lit b) { visit(Lits(std::array{a, b})); });
        for (const ClauseList& piece : clauses)
            for (const Lits clause : piece)
                if (clause.size() != 2) visit(clause);
    }

    /// Extends values of this generation's variables to all `ids` permanent ones.
    [[nodiscard]] Model extend(const VarMap<Flag>& values, std::uint32_t ids) const;

    std::uint32_t number;
    VariableMap map;
    ShortClauses shorts;
    ClausePieces clauses;  ///< the ternary ones too; each worker copies those that are longer
    std::size_t size = 0;  ///< the number of clauses, binary ones included
    Additions additions;
    Reconstruction reconstruction;
    Parities parities;                 ///< that the clauses imply, in permanent variables
    std::uint64_t parity_edition = 0;  ///< counts the changes to those between calls
    std::vector<Var> splits;           ///< permanent variables that guided workers decide first
    /// Under a proof, search uses these parities instead. May be null.
    std::shared_ptr<const ProvedParities> proved_parities;
};

}  // namespace tutti
