#pragma once

#include <map>
#include <vector>

#include "base/literal.hpp"
#include "certify/growing_array.hpp"
#include "certify/journal.hpp"
#include "certify/variable_names.hpp"
#include "certify/witness.hpp"

namespace tutti::certify {

/// What the forward pass leaves for the backward pass, in which nobody changes it.
struct History {
    explicit History(std::size_t allowance_bytes) : journal(allowance_bytes) {}

    /// One more than the last id.
    [[nodiscard]] ClauseId end() const { return size32(slot_of); }

    VariableNames variables;
    std::uint32_t input_variables = 0;  ///< these come first
    ClauseId first_lemma = 1;           ///< lower ids are the input's
    Journal journal;                    ///< at its end, every clause has been deleted

    std::map<std::uint64_t, Witness> witnesses;  ///< by step

    /// By id. Clauses that exist at the same time have different slots, so that a table of them
    /// needs only `slots` entries, however long the proof is.
    GrowingArray<std::uint32_t> slot_of{1, 0};
    std::uint32_t slots = 1;

    /// The literals that unit propagation makes true without assumptions, by rising id of the unit
    /// clause that each has. Such a clause is never deleted.
    std::vector<Lit> units;
    /// By variable: the id of that clause, or `never`.
    std::vector<ClauseId> fixed_by;
    /// By variable: the clause that became that unit, or `no_clause` if it was one as given.
    std::vector<ClauseId> fixed_from;
    static constexpr ClauseId never = UINT32_MAX;
};

}  // namespace tutti::certify
