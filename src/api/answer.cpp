#include "api/answer.hpp"

#include <algorithm>
#include <tuple>

#include "tutti/error.hpp"

namespace tutti {

void Answer::settle() {
    if (!unchecked_) return;
    Model model = fetch_();
    const auto holds = [&](Lit lit) { return model[lit.var()] != lit.negative(); };
    if (!checker_.accepts(model, formula_.input(), pool_()) ||
        !std::ranges::all_of(unchecked_->assumptions, holds) ||
        (unchecked_->constraint && std::ranges::none_of(*unchecked_->constraint, holds)))
        throw Error(wrong_model);
    model_ = std::move(model);
    unchecked_.reset();
}

void Answer::set_failed(const Query& blamed) {
    failed_ = formula_.to_user(blamed.assumptions);
    std::sort(failed_->begin(), failed_->end());
    constraint_failed_ = blamed.constraint.has_value();
}

void Answer::forget() {
    unchecked_.reset();
    model_.reset();
    failed_.reset();
}

const Model& Answer::checked_model() {
    settle();
    if (!model_)
        throw UsageError(
            "there is no model: the last call of solve must have found one, with no clause added "
            "since");
    return *model_;
}

bool Answer::is_true(const Model& model, std::uint32_t number) const {
    const Var id = formula_.input().variables().find(number);
    return id.index() < model.variables() && model[id];
}

bool Answer::value(int literal) {
    check_literals({&literal, 1});
    return is_true(checked_model(), variable_of(literal)) == (literal > 0);
}

std::vector<int> Answer::model() {
    const Model& values = checked_model();
    std::vector<int> literals(formula_.input().variables().largest());
    for (std::uint32_t number = 1; number <= literals.size(); ++number)
        literals[number - 1] = static_cast<int>(number) * (is_true(values, number) ? 1 : -1);
    return literals;
}

const std::vector<int>& Answer::failed_assumptions() const {
    if (!failed_)
        throw UsageError(
            "no assumptions have failed: the last call of solve must have been unsatisfiable, with "
            "no clause added since");
    return *failed_;
}

bool Answer::constraint_failed() const {
    std::ignore = failed_assumptions();
    return constraint_failed_;
}

}  // namespace tutti
