#include "api/remaining_formula.hpp"

#include <array>
#include <vector>

#include "base/fresh_numbers.hpp"

namespace tutti {

Value RemainingFormula::fixed(Lit permanent) const {
    const Image image = core_.generation->map.image(permanent);
    if (image.is_literal()) return core_.trail.fixed(image.literal());
    if (image.is_gone()) return Value::unknown;
    return image.is_true() ? Value::yes : Value::no;
}

void RemainingFormula::for_each_clause(
    const std::function<void(std::span<const int>)>& visit) const {
    const VariableMap& map = core_.generation->map;
    VarMap<int> numbers(map.variables());
    std::vector<Var> added;
    for (const Var var : all_vars(map.variables())) {
        numbers[var] = static_cast<int>(variables_.number_of(map.to_permanent[var]));
        if (numbers[var] == 0) added.push_back(var);
    }
    const FreshNumbers fresh(variables_.numbering().user_numbers, variables_.largest(),
                             added.size());
    for (std::uint32_t i = 0; i < added.size(); ++i) numbers[added[i]] = static_cast<int>(fresh[i]);
    const auto name = [&](Lit lit) { return numbers[lit.var()] * (lit.negative() ? -1 : 1); };

    for (const Var id : all_vars(variables_.ids())) {
        const auto number = static_cast<int>(variables_.number_of(id));
        const Image image = map.image(Lit(id));
        if (number == 0) continue;
        if (const Value value = fixed(Lit(id)); value != Value::unknown) {
            visit(std::array{value == Value::yes ? number : -number});
        } else if (image.is_literal() && name(image.literal()) != number) {
            visit(std::array{number, -name(image.literal())});
            visit(std::array{-number, name(image.literal())});
        }
    }

    std::vector<int> clause;
    const auto visit_open_part = [&](Lits lits) {
        clause.clear();
        for (const Lit lit : lits) {
            if (core_.trail.fixed(lit) == Value::yes) return;
            if (core_.trail.fixed(lit) == Value::unknown) clause.push_back(name(lit));
        }
        visit(clause);
    };
    core_.clauses.for_each(map.variables(), false, visit_open_part);
    // As for the simplifier, the learnt binary clauses count as part of the formula.
    core_.clauses.for_each_own_binary(map.variables(), [&](Lit a, Lit b, bool redundant) {
        if (redundant) visit_open_part(std::array{a, b});
    });
}

}  // namespace tutti
