#include "structure/circuit/input_search.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace tutti::circuit {
namespace {

/// No pruning has been seen to bring a larger set within reach.
constexpr std::size_t most_unpruned_inputs = 400;
constexpr std::size_t lookahead_candidates = 200;

}  // namespace

InputSearch::InputSearch(const Residue& formula, std::uint64_t seed)
    : formula_(formula), closure_(formula), base_(closure_.size()), random_(seed) {}

/// A variable that nothing defines is an input, and so are most of those with many clauses.
void InputSearch::rank_variables() {
    std::vector<std::tuple<bool, std::size_t, Var>> keys;
    for (const Var var : all_vars(formula_.variables())) {
        if (!in_time()) return;
        const WalkClauses& clauses = formula_.clauses();
        keys.emplace_back(!closure_.definable(var),
                          clauses.of(Lit(var)).size() + clauses.of(~Lit(var)).size(), var);
    }
    std::sort(keys.rbegin(), keys.rend());
    ticks_ += 40 * keys.size();
    for (const auto& key : keys) ranking_.push_back(std::get<Var>(key));
}

void InputSearch::attempt(const std::function<bool(Ticks)>& go_on) {
    go_on_ = &go_on;
    const bool first = ranking_.empty();
    if (first) rank_variables();
    std::vector<Var> inputs = best_;
    random_.shuffle(std::span(inputs));
    const std::size_t dropped = 1 + random_.below(random_.coin() ? 4 : size32(inputs) + 1);
    inputs.resize(inputs.size() - std::min(dropped, inputs.size()));
    const bool completed = complete(inputs, !first);
    closure_.undo(base_);
    if (completed) {
        // What stands first is kept if there is a choice.
        if (!first) std::reverse(inputs.begin(), inputs.end());
        std::vector<Var> kept;
        prune(inputs, kept);
        // Which definitions the definer misses depends on the order, so this one is confirmed.
        if (complete(kept, false) && (!std::exchange(found_, true) || kept.size() <= best_.size()))
            best_ = std::move(kept);
        closure_.undo(base_);
    }
    go_on(closure_.ticks() + ticks_ - start_);
    start_ = closure_.ticks() + ticks_;
}

bool InputSearch::complete(std::vector<Var>& inputs, bool looks_ahead) {
    for (const Var var : inputs) closure_.add_input(var);
    ticks_ += ranking_.size();
    for (const Var ranked : ranking_)
        while (!closure_.known(ranked)) {
            if (inputs.size() >= most_unpruned_inputs || !in_time()) return false;
            inputs.push_back(looks_ahead ? most_gainful(ranked) : ranked);
            closure_.add_input(inputs.back());
        }
    return closure_.complete();
}

/// Tries a sample of the variables that border on the known ones.
Var InputSearch::most_gainful(Var fallback) {
    std::vector<Var> candidates;
    ticks_ += 2 * ranking_.size();
    for (const Var var : ranking_)
        if (!closure_.known(var) && closure_.touched(var)) candidates.push_back(var);
    random_.shuffle(std::span(candidates));
    candidates.resize(std::min(candidates.size(), lookahead_candidates));
    candidates.push_back(fallback);

    const std::size_t before = closure_.size();
    Var best = fallback;
    std::pair<std::size_t, std::size_t> most{};
    for (const Var candidate : candidates) {
        closure_.add_input(candidate);
        if (const std::pair gain(closure_.size(), closure_.reach()); gain > most) {
            most = gain;
            best = candidate;
        }
        const bool done = closure_.complete();
        closure_.undo(before);
        if (done || !in_time()) break;
    }
    return best;
}

/// Adds to `kept` those of `inputs` that the closure needs to be complete, halving the set as
/// QuickXplain does (Junker 2004).
void InputSearch::prune(std::span<const Var> inputs, std::vector<Var>& kept) {
    if (std::all_of(inputs.begin(), inputs.end(), [&](Var var) { return closure_.known(var); }))
        return;
    if (inputs.size() == 1 || !in_time()) {
        kept.insert(kept.end(), inputs.begin(), inputs.end());
        return;
    }
    const std::span<const Var> preferred = inputs.first(inputs.size() / 2);
    const std::size_t before = closure_.size();
    const std::size_t kept_before = kept.size();
    for (const Var var : preferred) closure_.add_input(var);
    prune(inputs.subspan(preferred.size()), kept);
    closure_.undo(before);
    for (const Var var : std::span(kept).subspan(kept_before)) closure_.add_input(var);
    prune(preferred, kept);
    closure_.undo(before);
}

}  // namespace tutti::circuit
