#pragma once

#include <vector>

#include "search/branching/brancher.hpp"

namespace tutti {

/// Variable move-to-front (Ryan 2004; Biere and Froehlich 2015). The variables met in analysis
/// move to the front of a queue, keeping their relative order. A cursor, in front of which all is
/// assigned, makes finding the next decision cheap.
class Vmtf final : public Brancher {
public:
    explicit Vmtf(const SearchView& view) : view_(view) {}

    void grow(std::uint32_t variables) override;
    void renumber(const Origins& origins) override;
    void promote(std::span<const Var> vars) override;

    Var next() override;
    [[nodiscard]] bool prefers(Var a, Var b) const override { return stamps_[a] > stamps_[b]; }

    void on_conflict(const Lesson& lesson) override;
    void on_unassigned(Lits lits) override;
    /// One bump puts a variable before all others, so the reason side leads the queue astray much
    /// sooner than it does a sum of scores.
    [[nodiscard]] Analyzer::ReasonSide reason_side(double sparsity) const override {
        return sparsity < 4 ? Analyzer::ReasonSide::bounded : Analyzer::ReasonSide::none;
    }

private:
    /// Rebuilds the queue from these variables, the last one in front.
    void rebuild(const std::vector<Var>& order);
    void push_front(Var var);
    [[nodiscard]] std::vector<Var> order() const;

    SearchView view_;
    // The queue is an array with its front at the end. A variable that moves leaves a hole.
    BigVector<Var> queue_;
    VarMap<std::uint32_t> stamps_;  // places in the queue
    std::uint32_t cursor_ = 0;
    std::vector<std::uint32_t> moving_;
    std::vector<std::uint32_t> sort_buffer_;
};

}  // namespace tutti
