#pragma once

#include "base/heap.hpp"
#include "search/branching/brancher.hpp"
#include "search/costs.hpp"

namespace tutti {

/// A brancher that decides on the highest score. Its heap is lazy: an assigned variable is
/// dropped only when it reaches the top.
class HeapBrancher : public Brancher {
public:
    explicit HeapBrancher(const SearchView& view) : view_(view) {}

    void grow(std::uint32_t variables) override {
        // Scores far below any bump only break ties.
        constexpr double tiny = 1e-30;
        if (!view_.options.shuffle)
            return heap_.grow(variables, [](Var var) { return tiny * var.index(); });

        const std::uint32_t first = heap_.variables();
        const std::uint32_t block = shuffled_block(variables - first);
        double rank = 0;
        heap_.grow(variables, [&](Var var) {
            const bool begins_block = (var.index() - first) % block == 0;
            rank = begins_block ? view_.random.fraction() : rank + 1e-12;
            return tiny * rank;
        });
    }
    void renumber(const Origins& origins) override { heap_.renumber(origins); }
    /// Above the scores that only break ties, and still far below any bump.
    void promote(std::span<const Var> vars) override {
        double rank = 0;
        for (const Var var : vars) heap_.set_score(var, score(var) + 1e-18 * ++rank);
    }

    Var next() override {
        while (view_.trail.is_assigned(heap_.top())) heap_.pop();
        view_.clock.charge(cost::heap_step * heap_.take_steps());
        return heap_.top();
    }
    [[nodiscard]] bool prefers(Var a, Var b) const override { return score(a) > score(b); }

    void on_unassigned(Lits lits) override {
        for (const Lit lit : lits) heap_.insert(lit.var());
    }

    [[nodiscard]] double score(Var var) const { return heap_.score(var); }

protected:
    SearchView view_;
    ScoreHeap heap_;
};

}  // namespace tutti
