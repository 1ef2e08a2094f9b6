// How a solver simplifies on request, and shows what is left of the formula.

#include "api/remaining_formula.hpp"
#include "api/solver_state.hpp"
#include "base/text.hpp"

namespace tutti {

/// A single call may drop models, so what it has derived need not follow from the clauses.
void Solver::State::require_incremental(std::string_view what) const {
    require_idle();
    if (configuration_.common().one_shot)
        throw UsageError(concat(what, " does not go together with option 'one-shot'"));
}

Result Solver::State::simplify() {
    require_incremental("simplify");
    prepare_for_change();
    return call(Portfolio::Goal::simplify, {});
}

/// The worker that holds every clause so far, or null if they are unsatisfiable.
const Core* Solver::State::loaded_host() {
    if (portfolio_ && portfolio_->refuted()) return nullptr;
    if (!portfolio_ || portfolio_->current_host() == nullptr || formula_.has_news()) {
        if (!portfolio_ && verifies()) require_provable();
        prepare_for_change();
        answer_.settle();  // while its worker is as the call has left it
        condition_ = Condition::broken;
        portfolio().serve(request(Portfolio::Goal::load, {}, StopSignal()));
        condition_ = Condition::idle;
    }
    if (portfolio_->refuted()) return nullptr;
    if (portfolio_->current_host() == nullptr) throw Error(portfolio_->refusal());
    return portfolio_->current_host();
}

int Solver::State::fixed(int literal) {
    check_literals({&literal, 1});
    require_incremental("fixed");
    const Core* const host = loaded_host();
    const UserVariables& variables = formula_.input().variables();
    const Var id = variables.find(variable_of(literal));
    if (host == nullptr || id == Var::none()) return 0;
    const Value value = RemainingFormula(*host, variables).fixed(Lit(id, literal < 0));
    if (value == Value::unknown) return 0;
    return value == Value::yes ? literal : -literal;
}

void Solver::State::for_each_clause(const std::function<void(std::span<const int>)>& visit) {
    require_incremental("a walk over the clauses");
    const Core* const host = loaded_host();
    if (host == nullptr) return visit({});
    const Busy busy(condition_);
    RemainingFormula(*host, formula_.input().variables()).for_each_clause(visit);
}

}  // namespace tutti
