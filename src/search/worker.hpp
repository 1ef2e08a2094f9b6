#pragma once

#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "search/analyzer.hpp"
#include "search/assumptions.hpp"
#include "search/core.hpp"
#include "search/guiding_path.hpp"
#include "search/intake.hpp"
#include "search/modes.hpp"
#include "search/parity_propagator.hpp"
#include "search/phase/boost.hpp"
#include "search/phase/hess.hpp"
#include "search/phase/rephaser.hpp"
#include "search/phase/sign_scatter.hpp"
#include "search/recent_lemmas.hpp"
#include "search/recollection.hpp"
#include "search/reduce/reducer.hpp"
#include "search/vivify_schedule.hpp"
#include "tutti/result.hpp"

namespace tutti {

/// One conflict-driven clause-learning search. It knows nothing of threads: it wires its parts
/// together, and pauses whenever a period of its clock is over.
class Worker {
public:
    /// `stream` tells this worker's random numbers from those of others with the same seed.
    Worker(const Options& options, std::uint64_t stream, const DratFormat* format);

    /// Moves to a generation, keeping scores, phases and the learnt clauses that still apply, and
    /// takes in the variables and clauses that the user has added to it. Within a generation it
    /// keeps as much of the trail as these and the query allow.
    void adopt(const std::shared_ptr<const Generation>& generation);

    /// Frees all that grows with the formula, and keeps only the learnt clauses for the next
    /// `adopt`.
    void unload();

    /// What it knows, at any moment between two searches. Its units and binary clauses go to
    /// `short_lemmas` instead, since other workers have much the same.
    [[nodiscard]] Recollection recollect(ClauseList& short_lemmas) const;
    /// Before the first `adopt`: goes on from what another worker knew. Each lemma must have a copy
    /// in the proof for this one.
    void recall(Recollection known);
    /// Deletes from a proof, in permanent variables, the clauses that only this worker answers for.
    void strike_out(ProofLog& proof) const;

    /// Sets the query for the searches to come, with variables that are not gone. `adopt` must
    /// follow.
    void assume(const Query& query);

    /// Has the searches to come assume a cube of permanent literals, as `Assumptions::follow` says.
    void follow(Lits cube, std::size_t kept) {
        backtrack(assumptions_.follow(cube, kept, core_.generation->map, core_.trail));
    }
    /// Leaves just the assumptions on the trail, propagated. Returns false if they fail.
    bool descend();
    /// How many of the trail's levels begin with one.
    [[nodiscard]] Level assumed_levels() const { return assumptions_.levels(); }

    /// Searches until there is an answer, a period is over, or there have been this many conflicts.
    Result search(std::uint64_t conflict_limit);

    /// Takes a peer's lemma, in permanent variables, backtracking no further than it demands.
    void import(Lits permanent, Lbd lbd) { intake_.import(permanent, lbd); }
    /// The same for a lemma that stays in the proof, and of which the worker makes its own copy.
    void import_copy(Lits permanent, Lbd lbd) { intake_.import_copy(permanent, lbd); }

    void backtrack(Level level);
    /// Drops most of the learnt clauses, whatever their tier, and puts off vivifying the rest.
    void shed();

    /// Makes these permanent literals the first values to try.
    void hint(Lits permanent);

    /// After a satisfiable search: the value of each of the generation's variables.
    [[nodiscard]] VarMap<Flag> model() const;
    /// After an unsatisfiable search: the part of the query that is to blame.
    [[nodiscard]] Query blamed();

    Core& core() { return core_; }
    [[nodiscard]] const Core& core() const { return core_; }
    Phases& phases() { return phases_; }

private:
    std::optional<Conflict> propagate();
    void learn_from(const Conflict& conflict);
    bool resolve_without_learning(const Conflict& conflict);
    void learn(const Lesson& lesson);
    void strengthen_antecedents(const Lesson& lesson);
    [[nodiscard]] Level level_to_return_to(Level jump);
    [[nodiscard]] Analyzer::ReasonSide reason_side();

    void decide();
    [[nodiscard]] Lit with_sign(Var var);
    void begin_stint();
    void restart();
    void reduce();
    void review_imports();
    void collect_garbage();
    void switch_mode();
    void rephase();
    void vivify();

    /// The parts whose state rests on the numbers of variables or the places of clauses. Each can
    /// `renumber`, and `grow` if it has an entry for each variable.
    template <typename Visit>
    void for_each_part(const Visit& visit) {
        std::apply([&](auto&... part) { (visit(part), ...); },
                   std::tie(mode_, phases_, boost_, *reducer_, analyzer_, recent_lemmas_));
    }
    void renumber(const Origins& origins);
    void grow(std::uint32_t variables);

    Core core_;
    Modes mode_{core_};
    Analyzer analyzer_{core_};
    Phases phases_{core_};
    Rephaser rephaser_{core_, phases_};
    SignScatter scatter_;
    Boost boost_{core_, phases_};
    Hess hess_{core_, phases_};
    const bool brancher_may_pick_phase_ = core_.options.phase == "auto";
    VivifySchedule vivify_schedule_;
    RecentLemmas recent_lemmas_{core_};
    Intake intake_{core_, [this](Level level) { backtrack(level); }};
    ParityPropagator parities_{core_, [this](Level level) { backtrack(level); }};
    std::unique_ptr<Reducer> reducer_;

    GuidingPath path_{core_.options.path_stint};
    Assumptions assumptions_;

    std::optional<Recollection> habits_;           // until there are variables to apply them to
    std::optional<std::uint64_t> parity_edition_;  // the one that is loaded
    Lbd inherited_lbd_ = Tiers().middle;           // the highest of the lemmas that it has recalled
    bool restart_due_ = false;
    bool reduction_due_ = false;
    std::uint32_t reported_ = 0;  // how much of the trail the brancher has heard of
    std::uint64_t decisions_at_last_conflict_ = 0;
    std::vector<Lit> scratch_;
};

}  // namespace tutti
