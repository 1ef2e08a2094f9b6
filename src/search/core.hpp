#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/counters.hpp"
#include "base/options.hpp"
#include "base/random.hpp"
#include "base/tick_clock.hpp"
#include "formula/generation.hpp"
#include "proof/proof_log.hpp"
#include "search/clause_database.hpp"
#include "search/propagator.hpp"
#include "search/trail.hpp"

namespace tutti {

/// Undoes the levels above one, and tells the heuristics. Parts get it from their worker.
using Backtrack = std::function<void(Level)>;

/// The state that every part of a worker works on, and the few steps that must keep the trail,
/// the clauses and the proof in agreement.
///
/// Between steps, level 0 is fully propagated and each of its literals is a unit in the proof.
struct Core {
    Core(Options its_options, std::uint64_t stream, const DratFormat* format);
    Core(const Core&) = delete;
    Core& operator=(const Core&) = delete;
    ~Core() = default;

    /// Replaces the trail and the clauses by those of a generation, its additions aside.
    void load(std::shared_ptr<const Generation> next);
    /// Frees the trail and the clauses, and leaves the generation.
    void unload();
    void grow(std::uint32_t variables);

    /// Writes a new lemma to the proof and offers it for export. Returns who now answers for it.
    Custody announce(Lits lemma, Lbd lbd);

    /// Watches a clause by its first two literals, and returns it as the reason of the first.
    Reason attach(Lits lits, Lbd lbd, bool redundant, Custody custody);

    /// Moves the two literals that stay non-false longest, on backtracking, to the front.
    void choose_watches(std::span<Lit> lits) const;

    /// Assigns a literal at level 0, where the trail must be, and propagates it. `known` says
    /// that the proof and the other workers have it already. Its consequences are then not exported
    /// either, or each worker would send them to all the others.
    void fix(Lit unit, bool known = false);
    void refute();

    /// Frees the discarded ones among the recent clauses. At level 0, if a sweep is due, goes
    /// through all clauses and applies the units too.
    void collect_garbage();
    /// Whether the new units are worth a pass over all clauses.
    [[nodiscard]] bool sweep_due() const;
    /// Makes that pass, at level 0.
    void sweep() { collect(true); }
    /// Whether there are new units, and the clauses have doubled since the last such pass.
    [[nodiscard]] bool outgrew_last_sweep() const;

    /// The clock without what the worker has given to services. Those earn their time by it, or
    /// each would feed the others and starve the search.
    [[nodiscard]] Ticks search_ticks() const { return clock.now() - ticks_away; }

    // In permanent variables.
    [[nodiscard]] ClauseList units() const;
    /// What it knows beyond its generation: the units, its own binary clauses, the irredundant
    /// clauses that it has shortened, and then the learnt ones up to an LBD.
    [[nodiscard]] ClauseList lemmas(Lbd highest) const;

    const Options options;
    Counters counters;
    TickClock clock;
    Ticks ticks_away = 0;  ///< of those on the clock, the ones that went to services
    Random random;
    ProofLog proof;
    /// Is offered every lemma, and says whether it was exported.
    std::function<bool(Lits, Lbd)> exporter;

    std::shared_ptr<const Generation> generation;
    Trail trail;
    ClauseDatabase clauses;
    Propagator propagator{trail, clauses, clock, counters};
    bool refuted = false;

private:
    void replace_clauses(const ShortClauses& shorts);
    void collect(bool at_root);

    std::uint32_t swept_units_ = 0;
    std::size_t swept_bytes_ = 0;
    Ticks swept_at_ = 0;
};

}  // namespace tutti
