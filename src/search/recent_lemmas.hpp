#pragma once

#include <array>

#include "search/core.hpp"

namespace tutti {

/// The last few learnt clauses. Consecutive conflicts are alike, so a new clause often subsumes
/// one of them, and checking so few costs next to nothing.
class RecentLemmas {
public:
    explicit RecentLemmas(Core& core) : core_(core) { forget(); }

    void grow(std::uint32_t variables) { in_lemma_.grow(variables, false); }
    void renumber(const Origins& origins) {
        grow(origins.variables());
        forget();
    }
    /// Must be called when clauses move.
    void forget() { refs_.fill(ClauseRef::none); }

    /// Discards the recent clauses that `lemma` subsumes, and remembers it if it is long.
    void add(Lits lemma, Reason stored_as) {
        for (const Lit lit : lemma) in_lemma_[lit] = true;
        for (const ClauseRef ref : refs_) {
            if (ref == ClauseRef::none || !subsumes(lemma.size(), core_.clauses[ref])) continue;
            core_.clauses.discard(ref);
            ++core_.counters.subsumed_eagerly;
        }
        for (const Lit lit : lemma) in_lemma_[lit] = false;
        if (stored_as.is_long()) refs_[next_++ % refs_.size()] = stored_as.ref();
    }

private:
    [[nodiscard]] bool subsumes(std::size_t lemma_size, const Clause& clause) const {
        if (clause.garbage || clause.size <= lemma_size) return false;
        std::size_t common = 0;
        for (const Lit lit : clause) common += in_lemma_[lit] ? 1U : 0U;
        return common == lemma_size;
    }

    Core& core_;
    LitMap<Flag> in_lemma_;
    std::array<ClauseRef, 4> refs_{};
    std::size_t next_ = 0;
};

}  // namespace tutti
