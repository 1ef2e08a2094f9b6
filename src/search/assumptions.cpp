#include "search/assumptions.hpp"

#include <utility>

namespace tutti {

std::vector<Lit> Assumptions::explain(const Core& core, Lit failed, VarMap<Flag>& seen) {
    seen.grow(core.trail.variables(), false);
    std::vector<Lit> culprits{failed};
    std::vector<Lit> reached;
    const auto reach = [&](Lit falsified) {
        if (core.trail.level(falsified) > 0 && !std::exchange(seen[falsified.var()], true))
            reached.push_back(~falsified);
    };
    reach(failed);
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (core.trail.reason(reached[i]) == Reason::none()) culprits.push_back(reached[i]);
        else core.for_each_cause(reached[i], reach);
    }
    for (const Lit lit : reached) seen[lit.var()] = false;
    return culprits;
}

}  // namespace tutti
