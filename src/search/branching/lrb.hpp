#pragma once

#include <utility>

#include "base/math.hpp"
#include "search/branching/chb.hpp"

namespace tutti {

/// Learning-rate branching (Liang, Ganesh, Poupart and Czarnecki 2016). When a variable is
/// unassigned, it is rewarded by the share of the conflicts meanwhile that it took part in, or
/// stood just behind. Its score fades while it stays unassigned.
class Lrb final : public HeapBrancher {
public:
    using HeapBrancher::HeapBrancher;

    void grow(std::uint32_t variables) override {
        HeapBrancher::grow(variables);
        records_.grow(variables, Record{conflicts_});
    }
    void renumber(const Origins& origins) override {
        HeapBrancher::renumber(origins);
        tutti::renumber(records_, origins, Record{conflicts_});
    }

    Var next() override {
        Var best = HeapBrancher::next();
        while (fade(best)) best = HeapBrancher::next();
        return best;
    }

    void on_propagated(Lits assigned, bool /*conflict*/) override {
        for (const Lit lit : assigned) {
            fade(lit.var());
            records_[lit.var()] = {conflicts_, 0, true};
        }
        view_.clock.charge(2 * cost::reward * assigned.size());
    }

    void on_conflict(const Lesson& lesson) override {
        ++conflicts_;
        step_.on_conflict();
        for (const Var var : lesson.met) ++records_[var].credit;
        for (const Var var : lesson.reason_side) ++records_[var].credit;
    }

    void on_unassigned(Lits lits) override {
        for (const Lit lit : lits) {
            Record& record = records_[lit.var()];
            if (!record.assigned) continue;  // it was assigned outside the search
            if (const std::uint64_t span = conflicts_ - record.since; span > 0)
                heap_.set_score(lit.var(), step_.blend(score(lit.var()),
                                                       record.credit / static_cast<double>(span)));
            record = {conflicts_};
        }
        HeapBrancher::on_unassigned(lits);
    }

    [[nodiscard]] Analyzer::ReasonSide reason_side(double /*sparsity*/) const override {
        return Analyzer::ReasonSide::all;
    }

private:
    struct Record {
        std::uint64_t since = 0;  // the conflict at which it was last assigned, unassigned or faded
        std::uint32_t credit = 0;
        bool assigned = false;
    };

    /// Catches up on the conflicts that the variable has spent unassigned. Returns whether any.
    bool fade(Var var) {
        const std::uint64_t age = conflicts_ - std::exchange(records_[var].since, conflicts_);
        if (age > 0)
            heap_.set_score(
                var, std::max(1e-100, score(var) * portable::power(
                                                       0.95, std::min<std::uint64_t>(age, 4000))));
        return age > 0;
    }

    VarMap<Record> records_;
    std::uint64_t conflicts_ = 0;
    StepSize step_{view_.options};
};

}  // namespace tutti
