// A few rounds of colour refinement by hashing, which needs no graph and takes a fraction of its
// time. In a formula that is full of symmetry, many literals keep sharing each colour. In a circuit
// the colours split on and on, and in a random formula each literal soon has its own.

#include <algorithm>
#include <bit>
#include <vector>

#include "base/random.hpp"
#include "structure/symmetry/steps.hpp"

namespace tutti {
namespace {

using Colours = LitMap<std::uint32_t>;

std::uint32_t mixed(std::uint64_t value) { return static_cast<std::uint32_t>(scramble(value + 1)); }

/// A literal's new colour stands for its old one, its complement's, and those of their clauses.
Colours refined(Workspace& workspace, const Colours& colours) {
    Colours sums = colours;
    std::size_t literals = 0;
    for (const ClauseRef ref : workspace.clauses.refs()) {
        if (!workspace.clauses.alive(ref)) continue;
        const Lits clause = workspace.clauses[ref];
        std::uint64_t sum = 0;
        for (const Lit lit : clause) sum += colours[lit];
        const std::uint32_t colour = mixed(sum);
        for (const Lit lit : clause) sums[lit] += colour;
        literals += clause.size();
    }
    for (const Var var : all_vars(workspace.variables())) {
        const std::uint64_t positive = sums[Lit(var)];
        const std::uint64_t negative = sums[~Lit(var)];
        sums[Lit(var)] = mixed(positive << 32 | negative);
        sums[~Lit(var)] = mixed(negative << 32 | positive);
    }
    workspace.charge(cost::occurrence * (literals + workspace.variables()));
    return sums;
}

/// Counts by a table of bits, which is so sparse that few colours meet.
std::size_t distinct_colours(Workspace& workspace, const Colours& colours) {
    std::vector<bool> seen(std::bit_ceil(16 * std::size_t{workspace.variables()}));
    std::size_t distinct = 0;
    for (const std::uint32_t colour : colours) {
        const std::size_t bit = colour & (seen.size() - 1);
        distinct += seen[bit] ? 0U : 1U;
        seen[bit] = true;
    }
    workspace.charge(2 * cost::occurrence * workspace.variables());
    return distinct;
}

}  // namespace

Outlook survey(Workspace& workspace, const SymmetryBudget& budget) {
    constexpr unsigned least_rounds = 3;
    constexpr unsigned most_rounds = 8;
    Colours colours(workspace.variables());
    std::size_t occurring = 0;
    for (const Lit lit : all_lits(workspace.variables())) {
        colours[lit] = mixed(workspace.clauses.count(lit));
        occurring += workspace.clauses.count(lit.var()) > 0 ? 1U : 0U;
    }
    std::size_t before = 0;
    std::size_t growth_before = 0;
    for (unsigned round = 0; round < (budget.spent() ? least_rounds : most_rounds); ++round) {
        colours = refined(workspace, colours);
        const std::size_t distinct = distinct_colours(workspace, colours);
        if (5 * distinct > 3 * occurring) return Outlook::poor;
        const std::size_t growth = distinct - std::min(distinct, before);
        if (50 * growth <= before) return 3 * distinct <= occurring ? Outlook::good : Outlook::open;
        // Chains, as in a counter, split at a steady pace for as many rounds as they are long.
        if (round + 1 >= least_rounds && growth <= growth_before && 100 * distinct <= occurring)
            return Outlook::good;
        before = distinct;
        growth_before = growth;
    }
    return Outlook::open;
}

}  // namespace tutti
