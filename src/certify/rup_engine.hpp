#pragma once

#include <vector>

#include "certify/clause_arena.hpp"
#include "certify/history.hpp"
#include "certify/watch_table.hpp"

namespace tutti::certify {

/// The formula as it stood at one time of the proof, and reverse unit propagation on it. Time only
/// runs backwards.
///
/// Propagation is core first (Wetzler, Heule and Hunt 2014): a clause that the refutation does not
/// need yet is used only when those that it needs give nothing more. The two kinds have separate
/// watch lists (Lammich 2017). A watch that has gone out of date is dropped when it is next read.
class RupEngine {
public:
    /// Starts at the end of the history, with no clause.
    explicit RupEngine(const History& history);

    [[nodiscard]] ClauseId now() const { return now_; }
    /// Forgets the clauses from `id` up, and the literals that they fixed.
    void go_back_to(ClauseId id);
    /// Brings back a clause that exists now, or the one that is added next.
    void revive(ClauseId id, Lits literals);

    /// Of a clause that has been revived, in any order. Valid until the next of the calls above.
    Lits literals_of(ClauseId id) { return arena_[ref_of(id)].literals(); }
    [[nodiscard]] bool exists(ClauseId id);
    /// Calls `visit(id, literals)` for each clause that exists now.
    template <typename Visit>
    void for_each_clause(const Visit& visit) {
        arena_.for_each([&](ArenaRef /*ref*/, StoredClause clause) {
            if (clause.id() < now_) visit(clause.id(), clause.literals());
        });
    }

    [[nodiscard]] const IdSet& core() const { return core_; }
    /// Returns whether the clause is new to the core.
    bool add_to_core(ClauseId id);

    /// Whether propagation finds a conflict once the literals are false. If so, it appends the
    /// clauses that led there to `hints`, in an order in which each is unit and the last is false.
    /// If `reason` is a clause, nothing is propagated and that one must be false at once.
    bool implies(Lits clause, ClauseId reason, std::vector<ClauseId>& hints);

    /// An estimate of the work so far, in about nanoseconds.
    [[nodiscard]] std::uint64_t ticks() const { return ticks_; }
    /// Of the memory that a copy would take.
    [[nodiscard]] std::uint64_t bytes() const;

private:
    /// As a reason, a binary watch has the clause's false literal in place of the blocker.
    struct Watch {
        Lit blocker;
        std::uint32_t tagged;  // a binary clause's id, which saves a visit; or else a reference

        [[nodiscard]] bool binary() const { return (tagged & 1) != 0; }
        [[nodiscard]] std::uint32_t clause() const { return tagged >> 1; }
    };
    struct Assignment {
        Lit lit;
        Watch reason;
    };
    enum class Visit { finished, paused, conflict };

    static std::size_t list_of(Lit lit, bool core) { return 2 * std::size_t{lit.index()} + core; }
    [[nodiscard]] Value value(Lit lit) const { return values_[lit.index()]; }
    void set_value(Lit lit, Value value);
    [[nodiscard]] ClauseId fixed_by(Lit lit) const { return history_.fixed_by[lit.var().index()]; }
    ArenaRef& ref_of(ClauseId id) { return refs_[history_.slot_of[id]]; }

    void choose_watches(StoredClause clause) const;
    template <typename Add>
    void watch(ArenaRef ref, StoredClause clause, const Add& add) const;
    void collect_garbage();

    void assign(Lit lit, Watch reason);
    bool assume_false(Lits clause, std::vector<ClauseId>& hints);
    bool propagate();
    template <bool Core>
    Visit visit_watches(Lit falsified, std::size_t& position);
    bool is_false(ClauseId id);
    void explain_conflict(Lits assumed, std::vector<ClauseId>& hints);

    const History& history_;
    ClauseId now_;
    std::size_t units_;  // how many of the history's hold now
    IdSet core_;

    ClauseArena arena_;
    std::vector<ArenaRef> refs_;  // by slot
    WatchTable<Watch> watches_;
    std::size_t changes_allowed_ = 0;  // until the next collection
    std::size_t changes_ = 0;

    std::vector<Value> values_;
    GrowingArray<Assignment> trail_;  // without the fixed literals
    Assignment conflict_{};           // a false clause, and one of its literals

    std::vector<std::uint8_t> seen_;  // by variable
    std::vector<Var> seen_list_;
    std::vector<ClauseId> chain_;
    std::uint64_t ticks_ = 0;
};

}  // namespace tutti::certify
