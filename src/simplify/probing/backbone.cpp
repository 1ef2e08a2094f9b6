// Units that follow from the binary clauses alone (Froleyks, Yu and Biere 2023). Candidates are
// propagated one after another without undoing the earlier ones: by contraposition, a literal that
// is still unassigned cannot imply the negation of what they implied. So one pass is linear, and
// clears each literal that it makes true. Those that it makes false wait for the next pass.
//
// Each task takes a range of the candidates, and its share of the budget.

#include "simplify/techniques.hpp"

namespace tutti {
namespace {

class BackboneFinder {
public:
    explicit BackboneFinder(const Workspace& workspace)
        : workspace_(workspace), places_(workspace.variables(), unassigned) {}

    /// Adds the units that it finds to the edits, and leaves in `candidates` those that are still
    /// to be tried.
    void pass(std::vector<Lit>& candidates, Ticks budget, Edits& edits) {
        edits.ticks += cost::occurrence * candidates.size();
        std::erase_if(candidates, [&](Lit lit) {
            if (!workspace_.active(lit.var()) || is_true(lit) || edits.ticks >= budget) return true;
            if (is_true(~lit)) return false;
            try_literal(lit, edits);
            return true;
        });
        undo(0);
    }

private:
    static constexpr std::uint32_t unassigned = UINT32_MAX;

    struct Step {
        Lit lit;
        std::uint32_t parent;
    };

    [[nodiscard]] bool is_true(Lit lit) const { return places_[lit] != unassigned; }

    void assign(Lit lit, std::uint32_t parent) {
        places_[lit] = size32(trail_);
        trail_.push_back({lit, parent});
    }
    void undo(std::size_t size) {
        for (; trail_.size() > size; trail_.pop_back()) places_[trail_.back().lit] = unassigned;
    }

    void try_literal(Lit lit, Edits& edits) {
        const std::uint32_t start = size32(trail_);
        assign(lit, start);
        for (std::uint32_t head = start; head < trail_.size(); ++head) {
            const Lit falsified = ~trail_[head].lit;
            edits.ticks +=
                cost::clause_read + cost::occurrence * workspace_.clauses.count(falsified);
            for (const Occurrence occurrence : workspace_.clauses.of(falsified)) {
                if (!occurrence.is_binary() || is_true(occurrence.partner())) continue;
                if (is_true(~occurrence.partner()))
                    return fail(head, places_[~occurrence.partner()], start, edits);
                assign(occurrence.partner(), head);
            }
        }
    }

    /// The closest common ancestor of the two sides of a conflict fails, and with it the candidate.
    void fail(std::uint32_t a, std::uint32_t b, std::uint32_t start, Edits& edits) {
        assert(b >= start);
        while (a != b) {
            if (a < b) std::swap(a, b);
            a = trail_[a].parent;
        }
        edits.added.add({~trail_[a].lit});
        undo(start);
    }

    const Workspace& workspace_;
    LitMap<std::uint32_t> places_;
    std::vector<Step> trail_;
};

}  // namespace

void find_binary_backbone(Workspace& workspace, Ticks budget) {
    constexpr std::size_t piece = 32768;
    const Ticks end = workspace.deadline(budget);
    const std::size_t literals = 2 * std::size_t{workspace.variables()};
    const bool backwards = workspace.context.random.coin();
    std::vector<std::vector<Lit>> candidates((literals + piece - 1) / piece);
    workspace.run(literals, piece,
                  [&](std::size_t first, std::size_t last, std::uint32_t /*slot*/) {
                      std::vector<Lit> own;
                      for (const Lit lit : KeyRange<Lit>(first, last))
                          if (workspace.active(lit.var())) own.push_back(lit);
                      if (backwards) std::reverse(own.begin(), own.end());
                      candidates[first / piece] = std::move(own);
                      return Ticks{last - first} / 2;
                  });

    PerSlot<BackboneFinder> finders(workspace);
    while (!candidates.empty() && workspace.now() < end && !workspace.refuted()) {
        const Ticks share = (end - workspace.now()) / candidates.size();
        std::vector<Edits> edits = workspace.propose(
            candidates.size(), 1, [&](std::size_t index, Edits& own, std::uint32_t slot) {
                finders[slot].pass(candidates[index], share, own);
            });
        for (const Edits& own : edits)
            workspace.context.counters.backbone_units += own.added.size();
        workspace.commit(edits);
        std::erase_if(candidates, [](const std::vector<Lit>& own) { return own.empty(); });
    }
}

}  // namespace tutti
