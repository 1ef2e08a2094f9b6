// Transitive reduction of the binary implication graph (Heule, Jarvisalo and Biere 2011): a binary
// clause goes if a chain of others implies the same. Each removal takes a path away from the next
// search, so this pass is serial.

#include <utility>

#include "simplify/techniques.hpp"

namespace tutti {
namespace {

class PathFinder {
public:
    PathFinder(Workspace& workspace, Ticks end)
        : workspace_(workspace),
          clauses_(workspace.clauses),
          end_(end),
          reached_(workspace.variables(), false) {}

    /// Removes each implication of `source` that one of its other implications reaches.
    void reduce_from(Lit source, Edits& edits) {
        direct_.clear();
        for (const Occurrence occurrence : clauses_.of(~source))
            if (occurrence.is_binary()) direct_.push_back(occurrence);
        workspace_.charge(cost::clause_read + cost::occurrence * clauses_.count(~source));
        if (direct_.size() < 2) return;

        // Once in each order, since only an implication that is kept may stand in for a later one.
        for (int order = 0; order < 2; ++order, std::reverse(direct_.begin(), direct_.end())) {
            for (const Occurrence occurrence : direct_) {
                if (!clauses_.alive(occurrence.ref)) continue;
                if (!reached_[occurrence.partner()]) {
                    explore(occurrence.partner(), source.var());
                    continue;
                }
                clauses_.hide(occurrence.ref);
                edits.removed.push_back(occurrence.ref);
            }
            for (const Lit lit : queue_) reached_[lit] = false;
            queue_.clear();
        }
    }

private:
    /// Paths avoid the source's variable, and so every clause that might be removed here.
    void explore(Lit from, Var avoided) {
        constexpr std::size_t most_reached = 1000;
        std::size_t head = queue_.size();
        for (reach(from); head < std::min(queue_.size(), most_reached) && workspace_.now() < end_;
             ++head) {
            const Lit falsified = ~queue_[head];
            workspace_.charge(cost::clause_read + cost::occurrence * clauses_.count(falsified));
            for (const Occurrence occurrence : clauses_.of(falsified))
                if (occurrence.is_binary() && occurrence.partner().var() != avoided)
                    reach(occurrence.partner());
        }
    }
    void reach(Lit lit) {
        if (!std::exchange(reached_[lit], true)) queue_.push_back(lit);
    }

    Workspace& workspace_;
    ClauseStore& clauses_;
    Ticks end_;
    LitMap<Flag> reached_;
    std::vector<Occurrence> direct_;
    std::vector<Lit> queue_;
};

}  // namespace

void reduce_transitively(Workspace& workspace, Ticks budget) {
    const Ticks end = workspace.deadline(budget);
    const std::uint32_t literals = 2 * workspace.variables();
    const std::uint32_t first = workspace.context.random.below(literals);
    PathFinder finder(workspace, end);
    Edits edits = workspace.new_edits();
    for (std::uint32_t i = 0; i < literals && workspace.now() < end; ++i)
        finder.reduce_from(Lit::from_index((first + i) % literals), edits);
    workspace.context.counters.transitive += edits.removed.size();
    workspace.commit(std::move(edits));
}

}  // namespace tutti
