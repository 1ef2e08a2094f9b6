#pragma once

#include <deque>

#include "cubes/projector.hpp"
#include "cubes/splitter.hpp"

namespace tutti {

/// The cubes that one worker has been dealt. It searches the leaves of the first, one after the
/// other and as assumptions, so that every lemma holds for all workers.
class Hand {
public:
    /// `number` is the worker's, across all machines.
    Hand(Worker& worker, std::uint32_t number, const Agenda& agenda);

    void obey(Order order);
    [[nodiscard]] bool empty() const { return cubes_.empty(); }
    [[nodiscard]] bool told_to_stop() const { return told_to_stop_; }

    /// Searches until it is empty, a period is over, or the worker has had so many conflicts.
    /// Returns a result that answers the whole call, or else `unknown`.
    Result play(Count conflict_limit);

    /// What has happened since the last one, if anything. It may be taken at the end of any period.
    std::optional<Tally> take_tally(bool leaves);
    /// After the run: has the next tally return all cubes.
    void fold();

private:
    using Kind = Tally::Event::Kind;

    [[nodiscard]] Cube& cube() { return cubes_.front().second; }
    [[nodiscard]] Ticks now() const { return core_.search_ticks(); }
    bool conquers();
    void enter();
    void follow(std::size_t kept);
    void note(Kind kind, Cube told = {});
    void leave(Kind kind, Cube told = {});

    void on_model();
    void close_leaf();
    void forget_closed_leaves();
    void give();
    void split_if_hard();
    bool split();

    Worker& worker_;
    Core& core_;
    Aim aim_;
    bool proves_;
    Projector projector_;
    Splitter splitter_{core_};
    std::deque<std::pair<std::uint64_t, Cube>> cubes_;
    Tally tally_;
    bool has_told_ = false;
    bool asked_ = false;
    bool told_to_stop_ = false;

    // Of the first cube.
    bool entered_ = false;
    Ticks noted_at_ = 0;
    Count conflicts_noted_ = 0;
    double share_closed_ = 0;  // since then
    Ticks entered_at_ = 0;
    Ticks leaf_since_ = 0;
    bool leaf_is_new_ = false;

    Count conflicts_at_forgetting_ = core_.counters.conflicts;
    Ticks forgot_at_ = now();
    Ticks split_cost_ = 0;
    double easy_from_ = 0;  // assigned variables, from which conquering tries a leaf as it is
};

/// Writes the negation of a cube to a proof, unless that is the empty clause.
void prove_closed(Lits cube, ProofLog& proof);

}  // namespace tutti
