#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "formula/generation.hpp"
#include "simplify/round/clause_store.hpp"
#include "simplify/round/context.hpp"

namespace tutti {

/// The changes that one task proposes. They are committed in task order, so the outcome does not
/// depend on which thread ran which task.
struct Edits {
    ProofLog proof;  ///< the steps that `added` and `equivalences` rest on
    /// But for units, these may name no variable that was gone by the last commit.
    ClauseList added;
    std::vector<ClauseRef> removed;
    /// The last so many of `removed` may be restored, and stay in the proof.
    std::size_t restorable = 0;
    ClauseList witnessed;  ///< for the reconstruction stack, as `Workspace::witness` writes them
    /// In each pair, either literal must imply the other by unit propagation.
    std::vector<std::pair<Lit, Lit>> equivalences;
    Ticks ticks = 0;
};

/// What is left to try, for each variable. It outlasts a workspace.
struct Tried {
    VarMap<Flag> changed;     ///< since elimination tried it
    VarMap<Flag> gained;      ///< a clause, since subsumption looked
    std::uint32_t bound = 0;  ///< under which elimination tries
};

/// The formula while it is simplified. A technique reads it in parallel tasks and
/// commits their edits. After each commit no clause has a fixed or substituted variable.
///
/// When the round's clock says stop, the workspace throws `Stopped`, and is of no more use.
class Workspace {
public:
    /// The clauses are in the variables of `base`, and in the proof already.
    Workspace(RoundContext& its_context, const Generation& base, const ClausePieces& initial,
              const ClausePieces& further = {});

    /// In the variables that `renumber_densely` would give.
    [[nodiscard]] Tried tried() const;
    void recall(Tried tried);
    /// The share of the given variables or clauses that have gone, whichever is larger.
    [[nodiscard]] double change() const;
    /// How many clauses have been added since the last call.
    std::size_t take_additions() { return std::exchange(added_clauses_, 0); }
    [[nodiscard]] std::size_t given_literals() const { return given_literals_; }

    [[nodiscard]] std::uint32_t variables() const { return to_permanent_.variables(); }
    [[nodiscard]] bool refuted() const { return refuted_; }
    [[nodiscard]] Value value(Lit lit) const { return values_[lit]; }
    /// Whether a variable is neither fixed, substituted nor eliminated.
    [[nodiscard]] bool active(Var var) const { return !retired_[var]; }
    [[nodiscard]] std::uint32_t active_variables() const { return active_; }
    [[nodiscard]] Var permanent(Var var) const { return to_permanent_[var]; }

    [[nodiscard]] std::uint32_t permanent_variables() const { return permanent_variables_; }

    /// A frozen variable, or its substitute, is never eliminated.
    void freeze(Var var) { frozen_[representative(Lit(var)).var()] = true; }
    [[nodiscard]] bool frozen(Var var) const { return frozen_[var]; }

    Var add_variable();
    /// Returns the first of so many permanent ids, for variables that only the proof has.
    Var reserve_for_proof(std::uint32_t count) { return take_ids(count); }
    /// The caller commits the removal of its clauses.
    void eliminate(Var var) { retire(var); }
    /// Says how to give values to eliminated variables: each is the first of one of these.
    void define_by_parities(const Parities& definitions);

    /// Writes a clause for the reconstruction stack: in permanent variables, and with the literal
    /// first that is made true if the others are false.
    void witness(Lit lit, Lits clause, ClauseList& list) const;

    /// These two take effect on the clauses at the next commit. Each lemma must follow by unit
    /// propagation, and for `merge` neither variable may have been eliminated.
    void assign(Lit unit);
    void merge(Lit from, Lit to);
    Lit representative(Lit lit);

    /// Offers the workers a lemma that follows by unit propagation, if there are any to tell.
    void share(Lits lemma) {
        if (context.share) announce(lemma);
    }

    [[nodiscard]] Edits new_edits() const;
    void commit(std::span<Edits> edits);
    void commit(Edits edits) { commit(std::span(&edits, 1)); }

    /// Frees removed clauses if they are many. The caller must hold no reference to any clause.
    void tidy();

    /// Runs `body(first, last, slot)` over pieces of [0, size), and charges the ticks it returns.
    void run(std::size_t size, std::size_t piece,
             const std::function<Ticks(std::size_t, std::size_t, std::uint32_t)>& body);
    /// Runs `body(index, edits, slot)` for each index below `size`, with one `Edits` for a piece.
    std::vector<Edits> propose(std::size_t size, std::size_t piece,
                               const std::function<void(std::size_t, Edits&, std::uint32_t)>& body);
    [[nodiscard]] std::uint32_t slots() const { return context.pool.slots(); }

    /// For work outside tasks.
    void charge(Ticks ticks) { context.clock.charge(ticks); }
    /// The work of the round so far.
    [[nodiscard]] Ticks now() const { return context.clock.work(); }
    [[nodiscard]] Ticks left_until(Ticks end) const { return end - std::min(end, now()); }
    /// Where a budget ends that begins now.
    [[nodiscard]] Ticks deadline(Ticks budget) { return now() + context.grant(budget); }
    /// What one of so many tasks may spend of a budget that ends at `end`. Tasks differ, so it is
    /// several even shares: only a formula of an extreme shape should meet it.
    [[nodiscard]] Ticks allowance(Ticks end, std::size_t tasks) {
        return context.grant(100'000 + 4 * left_until(end) / tasks);
    }

    RoundContext& context;
    ClauseStore clauses;
    ProofLog& proof;
    std::uint32_t elimination_bound = 0;

private:
    friend std::shared_ptr<Generation> renumber_densely(std::unique_ptr<Workspace> workspace,
                                                        const Generation& base);

    Var take_ids(std::uint32_t count);
    void retire(Var var);
    void refute();
    void announce(Lits lemma);
    void store(std::span<Edits> edits);
    void take_short_clauses(const ClauseList& list);
    void propagate();
    void settle();
    void rewrite(ClauseRef ref, Edits& edits, std::vector<Lit>& scratch) const;

    VarMap<Var> to_permanent_;
    std::uint32_t permanent_variables_;
    std::uint32_t given_variables_;
    std::size_t given_clauses_ = 0;
    std::size_t given_literals_ = 0;
    std::size_t removed_clauses_ = 0;
    std::size_t added_clauses_ = 0;
    LitMap<Value> values_;
    VarMap<Lit> substitutes_;
    VarMap<Flag> retired_;
    VarMap<Flag> frozen_;
    std::uint32_t active_;
    bool refuted_ = false;

    std::vector<Lit> unpropagated_;
    std::vector<Var> stale_;  // fixed or substituted, but still in clauses
    Reconstruction reconstruction_;
    ClauseList stack_;  // what is not in `reconstruction_` yet
};

/// One instance of a technique's scratch state for each slot of the pool, made on first use.
template <typename State>
class PerSlot {
public:
    explicit PerSlot(const Workspace& workspace)
        : workspace_(workspace), states_(workspace.slots()) {}

    State& operator[](std::uint32_t slot) {
        if (!states_[slot]) states_[slot] = std::make_unique<State>(workspace_);
        return *states_[slot];
    }

private:
    const Workspace& workspace_;
    std::vector<std::unique_ptr<State>> states_;
};

}  // namespace tutti
