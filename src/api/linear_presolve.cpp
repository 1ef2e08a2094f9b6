#include "api/linear_presolve.hpp"

#include "structure/parity/given_system.hpp"

namespace tutti {
namespace {

/// Whether anything but the XOR constraints names one of these variables.
bool matter_elsewhere(Lits lits, const Input& input, const Query& query) {
    VarMap<Flag> among(input.variables().ids(), false);
    for (const Lit lit : lits) among[lit.var()] = true;
    bool named = false;
    const auto look_at = [&](Lit lit) { named |= among[lit.var()]; };
    query.for_each_literal(look_at);
    Input::Cursor start;
    for (const Lits clause : input.own_clauses_since(start)) std::ranges::for_each(clause, look_at);
    for (const Cardinality& constraint : input.new_constraints().cardinalities)
        std::ranges::for_each(constraint.lits, look_at);
    return named;
}

/// The pieces of a constraint define their variables in order, so one pass gives each its value.
void hint_with_joints(UserFormula& formula, Lits solution) {
    Input& input = formula.input();
    input.encode_constraints();
    LitMap<Flag> is_false(input.variables().ids(), false);
    const auto assign = [&](Lit lit) {
        is_false[~lit] = true;
        formula.add_hint(lit);
    };
    std::ranges::for_each(solution, assign);
    const auto is_open = [&](Lit lit) { return !is_false[lit]; };
    for (const Lits clause : input.encoded())
        if (const auto open = std::ranges::find_if(clause, is_open);
            std::ranges::count_if(clause, is_open) == 1 && !is_false[~*open])
            assign(*open);
}

}  // namespace

void presolve_xors(UserFormula& formula, const Query& query, PresolveRights rights,
                   const StopSignal& stop) {
    Input& input = formula.input();
    if (input.new_constraints().parities.empty()) return;
    std::optional<LinearSolution> solution =
        solve_linear_system(input.new_constraints().parities, stop);
    if (!solution) return;
    ClauseList answer;
    if (!solution->exists) answer.add(Lits());
    else if (!solution->chosen.empty() && matter_elsewhere(solution->chosen, input, query)) return;
    std::vector<Lit>& lits = solution->forced;
    lits.insert(lits.end(), solution->chosen.begin(), solution->chosen.end());
    // No refutation can come to rest on the solution of a formula that has nothing else.
    const bool is_all =
        input.pieces().empty() && input.bounds().empty() && query.assumptions.empty();
    const bool may_stand_in = solution->exists
                                  ? rights.may_lose_models && (is_all || !rights.under_proof)
                                  : !rights.under_proof;
    if (!may_stand_in && solution->exists) hint_with_joints(formula, lits);
    if (!may_stand_in) return;
    for (const Lit lit : lits) answer.add({lit});
    input.stand_in_for_xors(std::move(answer));
}

}  // namespace tutti
