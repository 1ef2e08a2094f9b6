#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "base/hash.hpp"
#include "simplify/round/workspace.hpp"

namespace tutti {

/// Some of a workspace's clauses, found by their literals in any order.
class ClauseSet {
public:
    explicit ClauseSet(const Workspace& workspace)
        : clauses_(workspace.clauses), marked_(workspace.variables(), false) {}

    /// Empties the set, and makes room for so many clauses.
    void reset(std::size_t room) { table_.assign(std::bit_ceil(room + room / 2 + 1), Slot()); }

    /// Returns false if an equal clause is there already.
    bool insert(ClauseRef ref) {
        const std::uint64_t hash = hash_of(clauses_[ref]);
        Slot& slot = slot_of(clauses_[ref], hash);
        if (slot.ref != ClauseRef::none) return false;
        slot = {ref, tag_of(hash)};
        return true;
    }

    bool contains(Lits clause) { return slot_of(clause, hash_of(clause)).ref != ClauseRef::none; }

private:
    struct Slot {
        ClauseRef ref = ClauseRef::none;
        std::uint32_t tag = 0;  // spares most comparisons
    };

    static std::uint32_t tag_of(std::uint64_t hash) {
        return static_cast<std::uint32_t>(hash >> 32);
    }

    /// The slot that holds this clause, or the empty one where it belongs.
    Slot& slot_of(Lits clause, std::uint64_t hash) {
        const std::size_t mask = table_.size() - 1;
        for (std::size_t index = hash & mask;; index = (index + 1) & mask) {
            Slot& slot = table_[index];
            if (slot.ref == ClauseRef::none ||
                (slot.tag == tag_of(hash) && same_literals(clause, clauses_[slot.ref])))
                return slot;
        }
    }

    bool same_literals(Lits a, Lits b) {
        for (const Lit lit : a) marked_[lit] = true;
        const bool same = a.size() == b.size() &&
                          std::all_of(b.begin(), b.end(), [&](Lit lit) { return marked_[lit]; });
        for (const Lit lit : a) marked_[lit] = false;
        return same;
    }

    const ClauseStore& clauses_;
    LitMap<Flag> marked_;
    std::vector<Slot> table_;
};

}  // namespace tutti
