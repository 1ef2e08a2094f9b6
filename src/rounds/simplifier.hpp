#pragma once

#include <memory>

#include "rounds/interface.hpp"
#include "rounds/recipe.hpp"
#include "rounds/round_schedule.hpp"
#include "rounds/service.hpp"

namespace tutti {

/// The service that owns the formula. It keeps a workspace from round to round, adds what the
/// workers learn to it, and publishes it as a generation when that is worth their reloading.
class Simplifier final : public Service {
public:
    /// What another can go on from, beside the generation. Checkpoints store it.
    struct Progress {
        std::uint64_t rounds = 0;
        Ticks searched = 0;  ///< by a worker, since the last of those
        std::uint32_t elimination_bound = 0;
        Recipe::Experience recipe;

        static auto fields(auto& self) {
            return std::tie(self.rounds, self.searched, self.elimination_bound, self.recipe);
        }
    };

    /// `freezes` is positive for the permanent variables that must not be eliminated.
    Simplifier(Desk& desk, const VarMap<std::uint32_t>& freezes)
        : desk_(desk), schedule_(options()), recipe_(options()), interface_(freezes) {}

    /// The newest generation, or null before the first.
    [[nodiscard]] const std::shared_ptr<Generation>& generation() const { return generation_; }
    void start_from(std::shared_ptr<Generation> given) { generation_ = std::move(given); }
    /// After `start_from`, goes on where the one that made that generation has come to.
    void resume(const Progress& progress);
    /// `searched` is as for `Seat`.
    [[nodiscard]] Progress progress(Ticks searched) const;
    /// How many permanent variables its rounds have used. Those of a round that was never published
    /// have their definitions in the proof all the same, so no successor may use them again.
    [[nodiscard]] std::uint32_t ids_used() const;

    /// Has later generations name splits for so many guiding paths.
    void serve_paths(std::uint64_t paths);
    /// Has the rounds of this call eliminate nothing, since any variable may stand in a cube.
    void keep_all_variables() { keeps_all_ = true; }
    /// Has them add none. Added variables slow a list of models down.
    void add_no_variables() { recipe_.adds_variables = false; }
    void allow_removing_models() { recipe_.allow_removing_models(); }
    /// Has the newest of the user's XOR constraints propagated as a system from now on.
    void give_parities(const Parities& fresh);
    /// Has the first round count with the user's cardinality constraints. The `numbers`, by
    /// permanent variable, must last for the call.
    void give_hints(std::vector<Cardinality> fresh, std::span<const std::uint32_t> numbers);
    /// `searched` is as for `Seat`. The query's variables are not eliminated. The call ends after
    /// `length` ticks, if not before.
    void begin_call(Ticks searched, const Query& query, Ticks length);
    /// Forgets what has not been published. That must be done before the generation changes.
    void drop_workspace();

    /// Makes generation 1, with budgets that follow the input's size, and lets go of `input` once
    /// it has its copy. Returns a model if plain propagation finds one, and then does no more.
    std::vector<Lit> first_round(Seat& seat, std::uint32_t cores, std::uint32_t variables,
                                 std::shared_ptr<const ClausePieces> input);
    /// Makes the next generation, with at least the budgets of a first round.
    void thorough_round(Seat& seat, std::uint32_t cores, const ClauseList& lemmas);
    void take_turn(Seat& seat) override;

private:
    [[nodiscard]] const Options& options() const { return desk_.context.options; }
    [[nodiscard]] RoundSchedule::Now now(const Seat& seat) const;
    void hand_over_hints(const VariableMap& map);
    void later_round(Seat& seat, std::uint32_t cores, const ClauseList& lemmas, bool thorough);
    void count_round(double swept_share, std::uint32_t workers);
    void freeze(const Generation& base);
    void renew_splits(const ClauseList& learnt);
    [[nodiscard]] bool worth_publishing(bool new_splits, RoundSchedule::Now now) const;
    std::shared_ptr<Generation> close(const Generation& base);
    void publish(Seat& seat, std::shared_ptr<Generation> next);

    Desk& desk_;
    RoundSchedule schedule_;
    Recipe recipe_;
    Interface interface_;
    std::shared_ptr<Generation> generation_;
    std::unique_ptr<Workspace> workspace_;  // made from `generation_`; null until a round needs it
    Tried tried_;                           // in `generation_`
    std::uint32_t ids_used_ = 0;            // by earlier workspaces
    bool given_up_ = false;
    bool keeps_all_ = false;

    std::size_t split_count_ = 0;
    std::uint64_t next_split_round_ = 2;
    std::vector<Var> splits_;
    Parities given_parities_;
    std::vector<Cardinality> given_cardinalities_;
    std::span<const std::uint32_t> user_numbers_;
};

}  // namespace tutti
