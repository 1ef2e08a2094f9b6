#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string_view>

#include "base/backoff.hpp"
#include "rounds/interface.hpp"
#include "rounds/snapshot.hpp"
#include "simplify/techniques.hpp"

namespace tutti {

/// Makes a generation from a snapshot. Budgets are shares of a reference that the caller gives, and
/// a technique that finds nothing sits out more and more rounds.
class Simplifier {
public:
    using Log = std::function<void(std::string_view)>;

    /// `freezes` is positive for the permanent variables that must not be eliminated.
    Simplifier(const Options& options, const VarMap<std::uint32_t>& freezes, Log log)
        : options_(options), interface_(freezes), log_(std::move(log)) {}

    /// Has later generations name splits for so many guiding paths.
    void serve_paths(std::uint64_t paths);

    /// Keeps the variables of a call's query from being eliminated.
    void note(const Query& query) { interface_.note(query); }
    /// Has the newest of the user's XOR constraints propagated as a system, from this generation
    /// on.
    void give_parities(const Parities& fresh, Generation& generation);

    /// Allows symmetry breaking, after which lemmas no longer follow from the user's clauses.
    void allow_removing_models() { may_remove_models_ = true; }

    struct FirstRound {
        std::shared_ptr<Generation> generation;
        std::vector<Lit> lucky_model;  ///< in permanent variables; the round stopped on finding it
    };

    /// Simplifies the input, with budgets that follow its size.
    FirstRound first_round(RoundContext& context, Snapshot snapshot);
    std::shared_ptr<Generation> next_round(RoundContext& context, Snapshot snapshot,
                                           Ticks reference);

    /// The first round has no search to measure itself against, and takes the formula's size
    /// instead.
    [[nodiscard]] Ticks first_reference(std::size_t literals) const;
    [[nodiscard]] std::uint64_t rounds() const { return rounds_; }

private:
    enum class Step {
        structure,
        symmetry,
        congruence,
        backbone,
        probe,
        sweep,
        vivify,
        transitive,
        add_variables,
        count
    };

    std::unique_ptr<Workspace> open(RoundContext& context, Snapshot& snapshot) const;
    void simplify(Workspace& workspace, Ticks reference);
    void attempt(Workspace& workspace, Step step, bool enabled,
                 const std::function<void()>& technique);
    [[nodiscard]] bool may_break_symmetries() const {
        return options_.structure && options_.symmetry && may_remove_models_;
    }
    void exploit_structure(Workspace& workspace, Ticks reference);
    void keep_splits(Workspace& workspace, const Snapshot& snapshot);
    void eliminate(Workspace& workspace, Ticks budget);
    std::shared_ptr<Generation> close(std::unique_ptr<Workspace> workspace, const Generation& base);

    const Options& options_;
    Interface interface_;
    Log log_;
    bool may_remove_models_ = false;
    std::size_t input_literals_ = 0;
    std::size_t split_count_ = 0;
    std::uint64_t next_split_round_ = 2;
    std::vector<Var> splits_;
    Parities parities_;
    Parities given_parities_;
    std::shared_ptr<const ProvedParities> proved_parities_;
    std::array<Backoff, static_cast<std::size_t>(Step::count)> backoffs_{};
    SweepProgress sweep_progress_;
    std::uint32_t elimination_bound_ = 0;
    std::uint64_t rounds_ = 0;
};

}  // namespace tutti
