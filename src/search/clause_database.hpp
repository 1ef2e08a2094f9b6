#pragma once

#include <array>
#include <functional>

#include "base/arena.hpp"
#include "base/tick_clock.hpp"
#include "proof/proof_log.hpp"
#include "search/trail.hpp"
#include "search/watch_lists.hpp"

namespace tutti {

/// One worker's clauses: the shared short clauses, its own binary clauses in the watch lists, and
/// its own copy of every other clause, whose first two literals are watched.
class ClauseDatabase {
public:
    /// `huge_from` is as for `allocate_pages`.
    ClauseDatabase(const ShortClauses& shorts, std::size_t huge_from)
        : arena_(huge_from), watches_(shorts, huge_from) {}

    void grow(std::uint32_t variables) { watches_.grow(variables); }

    /// Adds those of these clauses that are not short as irredundant, to a database without any.
    /// `charge` is told of the ticks as they are spent.
    void load(const ClausePieces& pieces, const std::function<void(Ticks)>& charge);

    void add_binary(Lit a, Lit b, bool redundant) {
        const ClauseRef tag = redundant ? Watch::learnt_binary : Watch::given_binary;
        watches_.add(a, {b, tag});
        watches_.add(b, {a, tag});
    }
    ClauseRef add_long(Lits lits, bool redundant, Custody custody);
    /// Adds a clause that is not watched, and goes once it is no reason. It is not in the proof
    /// until it gets a custody of its own.
    ClauseRef add_reason(Lits lits) {
        const ClauseRef ref = arena_.add(lits);
        arena_[ref].redundant = arena_[ref].garbage = true;
        return ref;
    }
    static bool is_unproved(const Clause& clause) {
        return clause.redundant && clause.custody == Custody::generation;
    }
    /// May miss a clause whose literals both have very many.
    [[nodiscard]] bool has_binary(Lit a, Lit b) const;

    /// Makes the literal at `position` the watched one at `slot`, which is 0 or 1.
    void rewatch(ClauseRef ref, std::uint32_t slot, std::uint32_t position);

    /// Takes a clause out of propagation. It may remain a reason; `collect` frees it later.
    void discard(ClauseRef ref) { arena_[ref].garbage = true; }

    /// Frees discarded clauses and slides the others together. Clauses that are reasons stay.
    /// With `at_root`, which needs a propagated trail at level 0, it also drops satisfied clauses
    /// and false literals.
    void collect(Trail& trail, ProofLog& proof, bool at_root);
    /// About what that would take now.
    [[nodiscard]] Ticks collection_cost(std::uint32_t variables, bool at_root) const;

    /// Closes the holes between the watch lists, if they are large. Returns the ticks spent.
    Ticks trim_watches() {
        if (!watches_.wasteful()) return 0;
        watches_.compact(false);
        return watches_.pool_size();
    }

    /// Told of every clause that `collect` keeps, for state that is stored beside the arena.
    std::function<void(ClauseRef from, ClauseRef to)> on_move;

    Clause& operator[](ClauseRef ref) { return arena_[ref]; }
    const Clause& operator[](ClauseRef ref) const { return arena_[ref]; }
    [[nodiscard]] Arena::Range all() const { return arena_.refs(); }
    /// Every redundant clause, among the irredundant ones that were added since loading.
    [[nodiscard]] Arena::Range recent() const { return arena_.refs(recent_); }
    [[nodiscard]] ClauseRef end() const { return arena_.end(); }
    [[nodiscard]] const WatchLists& watches() const { return watches_; }
    [[nodiscard]] std::size_t bytes() const {
        return arena_.bytes() + watches_.pool_size() * sizeof(Watch);
    }

    /// The causes, and with a long clause also the literal that they imply.
    [[nodiscard]] Lits lits_of(const Reason& reason) const {
        return reason.is_short() ? reason.causes() : arena_[reason.ref()].lits();
    }
    /// Calls `visit(lit)` for each false literal in the reason of a true one.
    template <typename Visit>
    void for_each_cause(const Trail& trail, Lit implied, const Visit& visit) const {
        const Reason reason = trail.reason(implied);
        if (reason == Reason::none()) return;
        for (const Lit lit : lits_of(reason))
            if (lit != implied) visit(lit);
    }

    /// Calls `visit(a, b, redundant)` once for each binary clause that is not shared.
    template <typename Visit>
    void for_each_own_binary(std::uint32_t variables, const Visit& visit) const {
        for (const Lit lit : all_lits(variables))
            for (const Watch watch : watches_[lit])
                if (watch.is_binary() && lit < watch.blocker)
                    visit(lit, watch.blocker, watch.ref == Watch::learnt_binary);
    }

    /// Calls `visit(lits)` once for each irredundant clause, and each learnt one if asked.
    template <typename Visit>
    void for_each(std::uint32_t variables, bool with_learnt, const Visit& visit) const {
        watches_.shorts().for_each_binary([&](Lit a, Lit b) { visit(Lits(std::array{a, b})); });
        watches_.shorts().for_each_ternary([&](Lit a, Lit b, Lit c) {
            visit(Lits(std::array{a, b, c}));
        });
        for_each_own_binary(variables, [&](Lit a, Lit b, bool redundant) {
            if (with_learnt || !redundant) visit(Lits(std::array{a, b}));
        });
        for (const ClauseRef ref : all())
            if ((with_learnt || !arena_[ref].redundant) && !arena_[ref].garbage)
                visit(arena_[ref].lits());
    }

private:
    friend class Propagator;

    void watch(ClauseRef ref) {
        const Clause& clause = arena_[ref];
        watches_.add(clause[0], {clause[1], ref});
        watches_.add(clause[1], {clause[0], ref});
    }
    void lock_reasons(Trail& trail, ClauseRef first);
    [[nodiscard]] bool recent_are_few(std::uint32_t variables) const;
    void drop_recent_watches(std::uint32_t variables);
    void drop_all_watches(const Trail& trail);
    void apply_root_values(Clause& clause, const Trail& trail, ProofLog& proof);

    Arena arena_;
    WatchLists watches_;
    ClauseRef recent_{0};
    std::vector<Lit> scratch_;
};

}  // namespace tutti
