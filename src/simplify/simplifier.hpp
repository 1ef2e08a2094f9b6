#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string_view>

#include "base/backoff.hpp"
#include "search/worker.hpp"
#include "simplify/techniques.hpp"

namespace tutti {

/// Decides when a round of simplification is due, and what it does with how many ticks. Budgets
/// are shares of the owner's search since the last round, and a technique that finds nothing sits
/// out more and more rounds.
class Simplifier {
public:
    using Log = std::function<void(std::string_view)>;

    /// `freezes` is positive for the permanent variables that must not be eliminated.
    Simplifier(const Options& options, const VarMap<std::uint32_t>& freezes, Log log)
        : options_(options), freezes_(freezes), log_(std::move(log)) {}

    /// Fits the later rounds to the team that they serve, and to its highest guiding path.
    void serve(std::uint32_t workers, std::uint64_t paths);

    /// These are frozen too, until the next call.
    void set_assumptions(Lits permanent) {
        assumptions_.assign(permanent.begin(), permanent.end());
    }

    /// Allows symmetry breaking, after which lemmas no longer follow from the user's clauses.
    void allow_removing_models() { may_remove_models_ = true; }

    struct FirstRound {
        std::shared_ptr<Generation> generation;
        std::vector<Lit> lucky_model;  ///< in permanent variables; the round stopped on finding it
    };

    /// Simplifies `clauses`, in the variables of `base`, before any worker has loaded them.
    FirstRound first_round(Core& owner, TaskPool& pool, const Generation& base,
                           ClausePieces clauses);

    [[nodiscard]] bool due(const Core& owner) const;
    /// Simplifies the worker's view of the formula, on its thread alone: the other cores are busy.
    /// Returns null if the worker was refuted on the way.
    std::shared_ptr<Generation> next_round(Worker& worker);

private:
    enum class Step { congruence, backbone, probe, sweep, transitive, add_variables, count };

    std::unique_ptr<Workspace> open(Core& owner, TaskPool& pool, const Generation& base,
                                    const ClausePieces& clauses) const;
    void simplify(Workspace& workspace, Ticks reference);
    void attempt(Workspace& workspace, Step step, bool enabled,
                 const std::function<void()>& technique);
    void exploit_structure(Workspace& workspace, Ticks reference);
    void keep_splits(Workspace& workspace, const ClauseList& learnt);
    void eliminate(Workspace& workspace, Ticks budget);
    std::shared_ptr<Generation> close(std::unique_ptr<Workspace> workspace, const Generation& base,
                                      Ticks start);

    const Options& options_;
    const VarMap<std::uint32_t>& freezes_;
    std::vector<Lit> assumptions_;
    Log log_;
    bool may_remove_models_ = false;
    Ticks pace_ = 1;  // what a tick of the owner's search counts for
    std::size_t split_count_ = 0;
    std::uint64_t next_split_round_ = 2;
    std::vector<Var> splits_;
    Parities parities_;
    std::array<Backoff, static_cast<std::size_t>(Step::count)> backoffs_{};
    Backoff vivify_backoff_;
    SweepProgress sweep_progress_;
    std::uint32_t elimination_bound_ = 0;
    std::uint64_t rounds_ = 0;
    Ticks last_round_end_ = 0;
};

}  // namespace tutti
