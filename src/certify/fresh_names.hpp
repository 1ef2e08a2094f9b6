#pragma once

#include <algorithm>
#include <vector>

#include "base/fresh_numbers.hpp"
#include "certify/history.hpp"

namespace tutti::certify {

/// The variables' numbers in an LRAT proof. A DRAT proof may define a variable again once all its
/// clauses are gone. `lrat-check` remembers the old definition and rejects the new one, so the
/// variable then gets a number that nothing has had.
class FreshNames {
public:
    explicit FreshNames(const History& history)
        : input_variables_(history.input_variables), unused_(unused_numbers(history.variables)) {
        for (const Var var : all_vars(history.variables.size()))
            variables_.push_back({history.variables.to_dimacs(Lit(var)), no_clause});
    }

    /// Names a literal of clause `id`, which is deleted after clause `last_use`. Ids must not fall.
    int to_dimacs(Lit lit, ClauseId id, ClauseId last_use) {
        Variable& variable = variables_[lit.var().index()];
        const bool given_up = variable.needed_until != no_clause && variable.needed_until < id;
        if (given_up && lit.var().index() >= input_variables_ && renamed_ < max_variables)
            variable.name = static_cast<int>(unused_[renamed_++]);
        variable.needed_until = std::max(variable.needed_until, last_use);
        return lit.negative() ? -variable.name : variable.name;
    }

private:
    struct Variable {
        int name;
        ClauseId needed_until;
    };

    static FreshNumbers unused_numbers(const VariableNames& names) {
        std::vector<std::uint32_t> used{0};
        for (const Var var : all_vars(names.size()))
            used.push_back(static_cast<std::uint32_t>(names.to_dimacs(Lit(var))));
        return {used, std::ranges::max(used), max_variables};
    }

    std::uint32_t input_variables_;
    FreshNumbers unused_;
    std::vector<Variable> variables_;
    std::uint32_t renamed_ = 0;
};

}  // namespace tutti::certify
