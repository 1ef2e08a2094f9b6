#pragma once

#include <optional>
#include <vector>

#include "search/core.hpp"

namespace tutti {

/// Vivification (Piette, Hamadi and Sais 2008; Luo and others 2017): falsify a clause's literals
/// one by one, and let the other clauses propagate. A conflict, or a literal of the clause that
/// gets a value, shows that only some of its literals are needed.
///
/// Literals are tried in order of frequency and clauses in lexicographic order, so that
/// neighbouring clauses share their first decisions (Pollitt and others 2025).
class Vivifier {
public:
    struct Tally {
        std::uint64_t checked = 0;
        std::uint64_t shortened = 0;
        std::uint64_t removed = 0;
    };

    /// Begins and ends at level 0, and leaves the branching heuristics and phases untouched.
    explicit Vivifier(Core& core);

    /// Tries the clauses that have waited longest first, until the budget is spent.
    Tally vivify(std::vector<ClauseRef> candidates, Ticks budget);

private:
    struct Entry {
        std::uint64_t key;  // the ranks of its two most frequent literals
        ClauseRef ref;
    };

    void schedule(const std::vector<ClauseRef>& candidates);
    [[nodiscard]] std::uint64_t rank(Lit lit) const {
        return std::uint64_t{~counts_[lit]} << 32 | lit.index();
    }

    void vivify_clause(ClauseRef ref);
    void release_as_reason(ClauseRef ref);
    std::optional<Conflict> falsify(ClauseRef ref, Lit& implied);
    bool collect_decisions(Lits falsified, Lit implied);
    void drop_last_if_it_fails(ClauseRef ref);
    void replace(ClauseRef ref);

    Core& core_;
    Tally tally_;
    LitMap<std::uint32_t> counts_;
    VarMap<Flag> seen_;
    std::vector<Entry> schedule_;
    std::vector<Lit> sorted_;
    std::vector<Lit> needed_;
    std::vector<Lit> reached_;
};

}  // namespace tutti
