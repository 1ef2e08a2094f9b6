#pragma once

#include <vector>

#include "simplify/round/workspace.hpp"

namespace tutti {

/// The clauses near a variable, in a small numbering of their own in which that variable is 0.
class Surroundings {
public:
    explicit Surroundings(const Workspace& workspace)
        : store_(workspace.clauses), local_(workspace.variables(), Var::none()) {}

    /// Walks breadth first. Each step of `effort` goes one level deeper and doubles the other
    /// limits. The narrowest surroundings are mostly small by their depth alone, and get room for
    /// a variable with many clauses, such as a multiplier's input. Returns the ticks spent.
    Ticks gather(Var centre, std::uint32_t effort) {
        const std::size_t most_variables = effort == 0 ? 512 : std::size_t{128} << effort;
        // The whole formula may have no model to learn from, or one that is hard to find.
        const std::size_t most_clauses = std::min(
            4 * most_variables, std::max<std::size_t>(store_.size() - store_.size() / 5, 512));
        const std::uint32_t depth = 2 + effort;
        for (const Var var : variables) local_[var] = Var::none();
        variables.clear();
        clauses.clear();
        local_of(centre);

        const Ticks most_ticks = 64 * cost::clause_read * most_clauses;  // if most are passed over
        Ticks ticks = 0;
        std::uint32_t next = 0;
        for (std::uint32_t level = 0; level < depth; ++level)
            for (const std::uint32_t level_end = size32(variables); next < level_end; ++next)
                for (const Lit lit : {Lit(variables[next]), ~Lit(variables[next])})
                    for (const Occurrence occurrence : store_.of(lit)) {
                        if (variables.size() >= most_variables || clauses.size() >= most_clauses ||
                            ticks >= most_ticks)
                            return ticks;
                        ticks += 2 * cost::clause_read;
                        take(store_[occurrence.ref], Var(next));
                    }
        return ticks;
    }

    std::vector<Var> variables;  ///< the workspace's variable behind each local one
    ClauseList clauses;

private:
    Var local_of(Var var) {
        if (local_[var] == Var::none()) {
            local_[var] = Var(size32(variables));
            variables.push_back(var);
        }
        return local_[var];
    }

    /// Skips a clause that an earlier variable has brought.
    void take(Lits clause, Var through) {
        constexpr std::size_t longest = 32;
        if (clause.size() > longest || std::any_of(clause.begin(), clause.end(), [&](Lit lit) {
                return local_[lit.var()] < through;
            }))
            return;
        scratch_.clear();
        for (const Lit lit : clause) scratch_.emplace_back(local_of(lit.var()), lit.negative());
        clauses.add(scratch_);
    }

    const ClauseStore& store_;
    VarMap<Var> local_;
    std::vector<Lit> scratch_;
};

}  // namespace tutti
