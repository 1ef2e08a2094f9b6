#pragma once

#include <vector>

#include "search/branching/brancher.hpp"

namespace tutti {

/// A brancher made of others, of which one decides at a time. All of them hear of every backtrack,
/// so any can take over at any level, but only the lead and its understudy keep score.
class Relay : public Brancher {
public:
    void grow(std::uint32_t variables) override {
        for (Brancher* member : members_) member->grow(variables);
    }
    void renumber(const Origins& origins) override {
        for (Brancher* member : members_) member->renumber(origins);
    }
    void promote(std::span<const Var> vars) override {
        for (Brancher* member : members_) member->promote(vars);
    }

    Var next() override { return lead_->next(); }
    [[nodiscard]] bool prefers(Var a, Var b) const override { return lead_->prefers(a, b); }
    [[nodiscard]] Analyzer::ReasonSide reason_side(double sparsity) const override {
        return lead_->reason_side(sparsity);
    }
    [[nodiscard]] bool uses_vsids() const override { return lead_->uses_vsids(); }

    void on_conflict(const Lesson& lesson) override {
        lead_->on_conflict(lesson);
        if (understudy_ != nullptr) understudy_->on_conflict(lesson);
    }
    void on_unassigned(Lits lits) override {
        for (Brancher* member : members_) member->on_unassigned(lits);
    }
    void on_propagated(Lits assigned, bool conflict) override {
        lead_->on_propagated(assigned, conflict);
        if (understudy_ != nullptr) understudy_->on_propagated(assigned, conflict);
    }

protected:
    /// The first member leads.
    explicit Relay(std::vector<Brancher*> members)
        : members_(std::move(members)), lead_(members_.front()) {}

    void lead_with(Brancher& member, Brancher* understudy = nullptr) {
        lead_ = &member;
        understudy_ = understudy;
    }
    [[nodiscard]] bool leads(const Brancher& member) const { return lead_ == &member; }
    /// Stops informing a member that will never lead again, and frees its scores.
    void retire(Brancher& member) {
        if (std::erase(members_, &member) > 0) member.renumber({});
    }

private:
    std::vector<Brancher*> members_;
    Brancher* lead_;
    Brancher* understudy_ = nullptr;
};

}  // namespace tutti
