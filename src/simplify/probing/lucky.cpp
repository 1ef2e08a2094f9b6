// Some formulas are satisfied by giving every variable the same value, as far as propagation
// allows. Trying that costs about one pass over the clauses, and mostly fails much sooner.

#include "simplify/probing/lookahead.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

bool try_in_order(const Workspace& workspace, Lookahead& lookahead, bool backwards, bool negative,
                  Ticks budget, Ticks& ticks) {
    for (std::uint32_t i = 0; i < workspace.variables(); ++i) {
        const Lit lit(Var(backwards ? workspace.variables() - 1 - i : i), negative);
        if (!workspace.active(lit.var()) || lookahead.value(lit) != Value::unknown) continue;
        const std::size_t before = lookahead.trail().size();
        bool consistent = lookahead.assume(lit, SIZE_MAX, budget - ticks);
        if (!consistent) {
            lookahead.undo(before);
            consistent = lookahead.assume(~lit, SIZE_MAX, budget - ticks);
        }
        ticks += lookahead.take_ticks();
        if (!consistent || ticks >= budget) return false;
    }
    return true;
}

}  // namespace

std::optional<std::vector<Lit>> find_lucky_model(Workspace& workspace) {
    // On a large formula a whole pass is much of the round, and the opening search has made one.
    constexpr Ticks most = 20'000'000;
    const Ticks budget = workspace.context.grant(
        std::min(100 * (workspace.clauses.size() + workspace.variables()), most));
    std::array<std::optional<std::vector<Lit>>, 4> models;
    workspace.run(
        models.size(), 1, [&](std::size_t index, std::size_t /*last*/, std::uint32_t /*slot*/) {
            Lookahead lookahead(workspace);
            Ticks ticks = 0;
            if (try_in_order(workspace, lookahead, index % 2 == 1, index < 2, budget, ticks))
                models[index].emplace(lookahead.trail().begin(), lookahead.trail().end());
            return ticks;
        });
    for (auto& model : models)
        if (model) return std::move(model);
    return std::nullopt;
}

}  // namespace tutti
