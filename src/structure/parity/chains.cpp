// A long XOR constraint comes as pieces, which are joined by variables of their own. Summing those
// gives it back, and leaves a matrix that is smaller by the square of its length.

#include <algorithm>
#include <utility>

#include "base/disjoint_sets.hpp"
#include "structure/parity/xors.hpp"

namespace tutti {
namespace {

void cancel_pairs(std::vector<Var>& vars) {
    std::ranges::sort(vars);
    std::vector<Var> odd;
    for (const Var var : vars) {
        if (!odd.empty() && odd.back() == var) odd.pop_back();
        else odd.push_back(var);
    }
    vars = std::move(odd);
}

}  // namespace

std::vector<Xor> join_chains(std::span<const Xor* const> pieces, Workspace& workspace) {
    std::vector<std::pair<Var, std::uint32_t>> uses;
    for (std::uint32_t index = 0; index < pieces.size(); ++index)
        for (const Var var : pieces[index]->vars) uses.emplace_back(var, index);
    std::ranges::sort(uses);
    workspace.charge(4 * cost::clause_read * uses.size());

    DisjointSets chains(pieces.size());
    for (std::size_t at = 1; at < uses.size(); ++at) {
        const auto [var, first] = uses[at - 1];
        const auto [next_var, second] = uses[at];
        if (var == next_var && !workspace.frozen(var) &&
            pieces[first]->clauses.size() + pieces[second]->clauses.size() ==
                workspace.clauses.count(var))
            chains.join(first, second);
    }

    std::vector<Xor> sums(pieces.size(), Xor{{}, false, {}});
    for (std::uint32_t index = 0; index < pieces.size(); ++index) {
        Xor& sum = sums[chains.root_of(index)];
        sum.vars.insert(sum.vars.end(), pieces[index]->vars.begin(), pieces[index]->vars.end());
        sum.odd ^= pieces[index]->odd;
        sum.pieces.push_back(pieces[index]);
    }
    std::erase_if(sums, [](const Xor& sum) { return sum.pieces.empty(); });
    for (Xor& sum : sums) cancel_pairs(sum.vars);
    return sums;
}

}  // namespace tutti
