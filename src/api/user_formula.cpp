#include "api/user_formula.hpp"

#include <climits>

#include "api/plain_propagation.hpp"
#include "base/text.hpp"
#include "tutti/error.hpp"

namespace tutti {

void check_literals(std::span<const int> literals) {
    for (const int literal : literals)
        if (literal == 0 || literal == INT_MIN)
            throw UsageError(concat(literal, " is not a literal"));
}

UserFormula::UserFormula() = default;
UserFormula::~UserFormula() = default;

std::vector<Lit> UserFormula::to_permanent(std::span<const int> literals) {
    std::vector<Lit> permanent;
    permanent.reserve(literals.size());
    for (const int literal : literals)
        permanent.emplace_back(input_.variables().find_or_add(variable_of(literal)), literal < 0);
    return permanent;
}

std::vector<int> UserFormula::to_user(Lits permanent) const {
    std::vector<int> literals;
    for (const Lit lit : permanent)
        if (const auto number = static_cast<int>(input_.variables().number_of(lit.var()));
            number != 0)
            literals.push_back(lit.negative() ? -number : number);
    return literals;
}

void UserFormula::freeze(Lit lit) {
    freezes_.grow(input_.variables().ids(), 0);
    if (freezes_[lit.var()]++ == 0) newly_frozen_.push_back(lit);
}

void UserFormula::freeze_as_often(const VarMap<std::uint32_t>& counts) {
    for (const Var var : all_vars(counts.variables())) {
        if (counts[var] == 0) continue;
        freeze(Lit(var));
        freezes_[var] = std::max(freezes_[var] - 1, counts[var]);
    }
}

void UserFormula::melt(int variable) {
    const Var id = input_.variables().find(variable_of(variable));
    if (id.index() >= freezes_.variables() || freezes_[id] == 0)
        throw UsageError(concat("variable ", variable, " is not frozen"));
    --freezes_[id];
}

PlainPropagation& UserFormula::plain_propagation() {
    input_.encode_constraints();
    if (!plain_propagation_ || plain_propagation_->outdated(input_))
        plain_propagation_ = std::make_unique<PlainPropagation>();
    return *plain_propagation_;
}

std::optional<std::vector<int>> UserFormula::propagate(Lits assumptions) {
    const auto implied = plain_propagation().run(input_, assumptions, PlainPropagation::Scope::all);
    return implied ? std::optional(to_user(*implied)) : std::nullopt;
}

std::optional<std::vector<int>> UserFormula::consequences(Lits assumptions) {
    const auto implied =
        plain_propagation().run(input_, assumptions, PlainPropagation::Scope::assumed);
    return implied ? std::optional(to_user(*implied)) : std::nullopt;
}

}  // namespace tutti
