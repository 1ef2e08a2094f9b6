#pragma once

#include <memory>

#include "certify/checker.hpp"
#include "certify/derivations.hpp"
#include "certify/progress.hpp"
#include "platform/task_pool.hpp"

namespace tutti::certify {

/// Checks the clauses that the refutation needs, from the last to the first, with several checkers
/// (Lammich 2017). The outcome depends on their number, and not on threads or timing.
///
/// The work goes in rounds of equal ticks. In a round the checkers have ranges of the proof that do
/// not overlap, so no lemma is checked twice, and between rounds they learn what the others found
/// to be needed. The hindmost checker never skips a lemma, so it picks up those that turned out to
/// be needed only after the others had passed them.
///
/// There is one checker at first. A new one is a copy of the one with the most work before it, and
/// a checker with nothing before it makes way for another.
///
/// If the checkers may be many more than the threads, only the hindmost is kept. Each range of a
/// round is then checked by a fresh copy of it, which lives no longer than its task, and the rounds
/// are long beside the cost of a copy.
class BackwardPass {
public:
    struct Settings {
        std::uint32_t most_checkers = 1;
        std::uint64_t round_ticks = 0;
        std::uint64_t checker_bytes = 0;  ///< no copy is made that would take all checkers past it
        bool keeps_checkers = true;
        Derivations* derivations = nullptr;  ///< if they are wanted
    };

    BackwardPass(const History& history, const Settings& settings, TaskPool& pool,
                 const StopSignal& stop);

    /// Checks the history's last clause and all that it needs. Returns one that is bad, if any is.
    std::optional<BadLemma> check_refutation(const OnProgress& on_progress);
    /// Checks every lemma below `end`, needed or not. Returns the first that is bad, if any is.
    std::optional<BadLemma> check_all_below(ClauseId end, const OnProgress& on_progress);

    [[nodiscard]] const IdSet& core() const { return core_; }
    [[nodiscard]] std::uint64_t checked() const { return checked_count_; }
    [[nodiscard]] std::uint64_t rat_lemmas() const { return rat_lemmas_; }

private:
    void require(ClauseId id);
    void run_round(Progress::Stage stage, const OnProgress& on_progress);
    void retire_and_copy();
    void sort_checkers();
    [[nodiscard]] std::size_t passing_checkers() const;
    [[nodiscard]] std::vector<ClauseId> divide_work(std::size_t ranges) const;
    std::vector<Checker::Findings> check_ranges(const std::vector<ClauseId>& bounds,
                                                const std::function<void()>& tell_progress);

    const History& history_;
    Settings settings_;
    TaskPool& pool_;
    std::vector<std::unique_ptr<Checker>> checkers_;  // the hindmost first

    IdSet core_;
    IdSet checked_;
    std::vector<ClauseId> news_;    // in the core, but not yet in every checker's
    std::uint64_t pending_ = 0;     // lemmas in the core that are not checked
    std::uint64_t pace_ = 1;        // the most that a checker did in the last round
    std::uint64_t idle_ticks_ = 0;  // since a thread was first left without a checker
    std::uint64_t checked_count_ = 0;
    std::uint64_t rat_lemmas_ = 0;
    std::optional<BadLemma> bad_;
};

}  // namespace tutti::certify
