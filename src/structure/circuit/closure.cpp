#include "structure/circuit/closure.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/random.hpp"

namespace tutti::circuit {
namespace {

std::uint64_t ready_hash(ClauseIndex index, Lit lit) {
    return scramble((std::uint64_t{index} + 1) << 32 | lit.index());
}

constexpr Ticks closure_visit = 3;

}  // namespace

Closure::Closure(const Residue& formula, Listener listener)
    : clauses_(formula.clauses()),
      listener_(std::move(listener)),
      definer_(clauses_, formula.variables()),
      states_(clauses_.size(), {0, 0}),
      ready_(formula.variables(), 0),
      ready_hashes_(formula.variables(), 0),
      verdicts_(
          listener_ ? 0 : std::bit_ceil(std::min(8 * clauses_.literals(), std::size_t{1} << 18)),
          0),
      known_(formula.variables(), false),
      queued_(formula.variables(), false),
      ticks_(4 * clauses_.literals()) {
    for (ClauseIndex index = 0; index < clauses_.size(); ++index)
        for (const Lit lit : clauses_[index]) {
            ++states_[index].unknown;
            states_[index].unknown_xor ^= lit.index();
        }
    for (const Var var : all_vars(formula.variables())) queue_.push_back(var);
    close();
}

void Closure::add_input(Var var) {
    if (known(var)) return;
    learn(var);
    close();
}

void Closure::learn(Var var) {
    known_[var] = true;
    trail_.push_back(var);
    for (const Lit lit : {Lit(var), ~Lit(var)}) {
        ticks_ += closure_visit * (2 + clauses_.of(lit).size());
        for (const ClauseIndex index : clauses_.of(lit)) {
            ClauseState& state = states_[index];
            state.unknown_xor ^= lit.index();
            if (--state.unknown != 1) continue;
            const Lit last = Lit::from_index(state.unknown_xor);
            ++reach_;
            ++ready_[last];
            ready_hashes_[last.var()] ^= ready_hash(index, last);
            if (!std::exchange(queued_[last.var()], true)) queue_.push_back(last.var());
        }
    }
}

void Closure::undo(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) {
        const Var var = trail_.back();
        known_[var] = false;
        for (const Lit lit : {Lit(var), ~Lit(var)}) {
            ticks_ += closure_visit * (2 + clauses_.of(lit).size());
            for (const ClauseIndex index : clauses_.of(lit)) {
                ClauseState& state = states_[index];
                if (state.unknown++ == 1) {
                    const Lit last = Lit::from_index(state.unknown_xor);
                    --reach_;
                    --ready_[last];
                    ready_hashes_[last.var()] ^= ready_hash(index, last);
                }
                state.unknown_xor ^= lit.index();
            }
        }
    }
}

void Closure::close() {
    for (std::size_t next = 0; next < queue_.size(); ++next) {
        const Var var = queue_[next];
        queued_[var] = false;
        ticks_ += 2 * closure_visit;
        if (!known(var) && derive(var)) learn(var);
    }
    queue_.clear();
}

bool Closure::derive(Var var) {
    const Lit positive(var);
    const bool two_sided = ready_[positive] > 0 && ready_[~positive] > 0;
    const bool one_side_ready = all_ready(positive) || all_ready(~positive);
    if (!listener_) {
        if (one_side_ready || !two_sided) return one_side_ready;
        const std::uint64_t hash = ready_hashes_[var];
        std::uint64_t& verdict = verdicts_[(hash >> 1) & (verdicts_.size() - 1)];
        if ((verdict | 1) != (hash | 1))
            verdict = (hash & ~std::uint64_t{1}) | (ready_clauses_define(var) ? 1 : 0);
        return (verdict & 1) != 0;
    }
    if (two_sided && ready_clauses_define(var)) {
        tell_core(var);
        return true;
    }
    if (!one_side_ready) return false;
    Definition definition{all_ready(positive) ? positive : ~positive, {}, {}};
    list_ready(definition.output, definition.forcing);
    listener_(definition);
    return true;
}

bool Closure::ready_clauses_define(Var var) {
    candidates_.clear();
    list_ready(Lit(var), candidates_);
    list_ready(~Lit(var), candidates_);
    return definer_.defines(var, candidates_, ticks_);
}

void Closure::list_ready(Lit lit, std::vector<ClauseIndex>& list) {
    ticks_ += clauses_.of(lit).size();
    for (const ClauseIndex index : clauses_.of(lit))
        if (states_[index].unknown == 1) list.push_back(index);
}

void Closure::tell_core(Var var) {
    std::vector<ClauseIndex> core = definer_.core();
    std::sort(core.begin(), core.end());
    core.erase(std::unique(core.begin(), core.end()), core.end());
    Definition definition{Lit(var), {}, {}};
    for (const ClauseIndex index : core) {
        const bool forces = states_[index].unknown_xor == definition.output.index();
        (forces ? definition.forcing : definition.opposing).push_back(index);
    }
    listener_(definition);
}

bool Closure::touched(Var var) {
    for (const Lit lit : {Lit(var), ~Lit(var)})
        for (const ClauseIndex index : clauses_.of(lit)) {
            ticks_ += closure_visit;
            if (states_[index].unknown < clauses_[index].size()) return true;
        }
    return false;
}

}  // namespace tutti::circuit
