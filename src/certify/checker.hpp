#pragma once

#include <optional>
#include <vector>

#include "base/stop_signal.hpp"
#include "certify/rup_engine.hpp"

namespace tutti::certify {

/// A lemma that is neither RUP nor RAT, or not SR by its witness.
struct BadLemma {
    ClauseId id = no_clause;
    Place place;
    std::vector<Lit> literals;  ///< the pivot first
    std::vector<Lit> obstacle;  ///< a clause whose resolvent with it, or image, is not RUP
};

/// One thread's part of the backward pass. It goes back through the proof with a formula of its
/// own, checks the lemmas of the core that it is asked to, and adds what they need to the core.
class Checker {
public:
    /// What it has found in one range.
    struct Findings {
        std::vector<ClauseId> needed;  ///< new to its core
        std::vector<ClauseId> checked;
        Records derivations;  ///< of those that it accepted
        std::uint64_t rat_lemmas = 0;
        std::optional<BadLemma> bad;  ///< the earliest
    };

    Checker(const History& history, bool with_derivations, const StopSignal& stop)
        : history_(history),
          journal_(history.journal),
          engine_(history),
          with_derivations_(with_derivations),
          stop_(stop) {}

    /// It can check only clauses below this.
    [[nodiscard]] ClauseId position() const { return engine_.now(); }
    [[nodiscard]] std::uint64_t bytes() const { return engine_.bytes(); }
    void add_to_core(ClauseId id) { engine_.add_to_core(id); }

    /// Checks the core's clauses in [bottom, top) that are not `done`, from the top down, until it
    /// has spent the ticks.
    Findings check_range(ClauseId bottom, ClauseId top, const IdSet& done, std::uint64_t ticks);

private:
    Claim go_back_to(ClauseId id);
    void check(ClauseId id, Findings& findings);
    ClauseId find_obstacle(Lit pivot);
    ClauseId find_obstacle(ClauseId lemma, const Witness& witness);
    bool implies_image(ClauseId id, const Witness& witness);
    const std::vector<ClauseId>& holders_of(Lit lit);
    void list_occurrences_from(std::uint32_t variable);
    void list_occurrences_in(ClauseId id, Lits clause);

    const History& history_;
    Journal::Reader journal_;
    RupEngine engine_;
    bool with_derivations_;
    const StopSignal& stop_;

    // Only RAT and SR need occurrence lists, and mostly for variables that the proof has added. So
    // they are made on demand, and only for the variables from `first_listed_` up.
    std::uint32_t first_listed_ = UINT32_MAX;
    std::vector<std::vector<ClauseId>> occurrences_;

    std::vector<Lit> lemma_;
    std::vector<Lit> resolvent_;
    std::vector<ClauseId> hints_;
};

}  // namespace tutti::certify
