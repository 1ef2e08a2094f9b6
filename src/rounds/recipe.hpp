#pragma once

#include <array>
#include <functional>
#include <optional>

#include "base/backoff.hpp"
#include "simplify/techniques.hpp"
#include "structure/structure.hpp"

namespace tutti {

/// The order of the techniques in a round. Budgets are shares of a reference that the caller gives,
/// and a technique that finds nothing sits out more and more rounds.
class Recipe {
public:
    /// What it has found out about the techniques. Checkpoints store it.
    struct Experience {
        std::vector<Backoff> backoffs;
        std::uint32_t sweep_effort = 0;

        static auto fields(auto& self) { return std::tie(self.backoffs, self.sweep_effort); }
    };

    explicit Recipe(const Options& options) : options_(options) {}

    /// Allows symmetry breaking, after which lemmas no longer follow from the user's clauses.
    void allow_removing_models() { may_remove_models_ = true; }

    /// `learnt` are lemmas in the workspace's variables, which may subsume or strengthen clauses.
    void apply(Workspace& workspace, const ClauseList& learnt, Ticks reference, bool first);

    /// The part of a first round that reasons about structure. Returns whether that has refuted the
    /// formula, or changed a good part of it.
    bool exploit_structure(Workspace& workspace, Ticks reference);
    /// A first round has no search to measure itself against, and takes the formula's size instead.
    [[nodiscard]] Ticks first_reference(std::size_t literals) const {
        return scaled(std::min(1000 * literals, 100'000'000 + 200 * literals),
                      options_.simplify_effort);
    }

    bool adds_variables = true;
    CountingHints hints;  ///< for the first round

    /// What the first round has found for the search to propagate.
    [[nodiscard]] const SearchParities& parities() const { return parities_; }
    [[nodiscard]] Experience experience() const {
        return {{backoffs_.begin(), backoffs_.end()}, sweep_progress_.effort};
    }
    /// Goes on where another has come to.
    void resume(SearchParities found, const Experience& earlier);

private:
    enum class Step {
        structure,
        symmetry,
        congruence,
        backbone,
        probe,
        sweep,
        transitive,
        add_variables,
        count
    };

    void attempt(Workspace& workspace, Step step, bool enabled,
                 const std::function<void()>& technique);
    [[nodiscard]] bool may_break_symmetries() const {
        return options_.structure && options_.symmetry && may_remove_models_;
    }
    bool may_have_new_gates(Workspace& workspace, Ticks reference, bool first);
    void close_gates(Workspace& workspace);
    void eliminate(Workspace& workspace, Ticks budget, bool first) const;

    const Options& options_;
    bool may_remove_models_ = false;
    SearchParities parities_;
    std::array<Backoff, static_cast<std::size_t>(Step::count)> backoffs_{};
    SweepProgress sweep_progress_;
    std::optional<std::size_t> added_since_congruence_;  // clauses; empty before its first turn
};

}  // namespace tutti
