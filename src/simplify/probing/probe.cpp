// Failed-literal probing (Freeman 1995). Each variable is propagated both ways. A value that
// conflicts is ruled out; a literal implied both ways holds; one that follows the variable both
// ways is equivalent to it (Le Berre 2001).

#include "base/stride_order.hpp"
#include "simplify/probing/lookahead.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

constexpr std::size_t longest_trail = 20'000;

void probe_variable(Var var, Lookahead& lookahead, Ticks allowance, Edits& edits) {
    const Lit lit(var);
    const bool may_be_true = lookahead.assume(lit, longest_trail, allowance / 2);
    const std::vector<Lit> if_true(lookahead.trail().begin() + 1, lookahead.trail().end());
    lookahead.undo();
    if (!may_be_true) {
        edits.added.add({~lit});
    } else if (!lookahead.assume(~lit, longest_trail, allowance)) {
        edits.added.add({lit});
    } else {
        for (const Lit implied : if_true) {
            if (lookahead.value(implied) == Value::no)
                edits.equivalences.emplace_back(lit, implied);
            if (lookahead.value(implied) != Value::yes) continue;
            edits.proof.add({~lit, implied});
            edits.added.add({implied});
        }
    }
    lookahead.undo();
    edits.ticks += lookahead.take_ticks();
}

}  // namespace

void probe(Workspace& workspace, Ticks budget) {
    constexpr std::size_t piece = 4;
    const std::size_t tasks = std::max(16U, 4 * workspace.context.clock.cores());
    const Ticks end = workspace.deadline(budget);
    StrideOrder order(workspace.variables(), workspace.context.random);
    PerSlot<Lookahead> lookaheads(workspace);
    std::vector<Var> window;
    while (!order.done() && workspace.now() < end && !workspace.refuted()) {
        for (window.clear(); window.size() < tasks * piece && !order.done();)
            if (const Var var(order.next()); workspace.active(var)) window.push_back(var);
        const Ticks allowance = workspace.allowance(end, tasks);
        std::vector<Edits> edits = workspace.propose(
            window.size(), piece, [&](std::size_t index, Edits& own, std::uint32_t slot) {
                if (own.ticks < allowance)
                    probe_variable(window[index], lookaheads[slot], allowance, own);
            });
        for (const Edits& own : edits)
            workspace.context.counters.probe_findings += own.added.size() + own.equivalences.size();
        workspace.commit(edits);
    }
}

}  // namespace tutti
