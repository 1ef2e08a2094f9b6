#include "cubes/splitter.hpp"

#include <algorithm>
#include <utility>

#include "search/costs.hpp"

namespace tutti {
namespace {

/// By the length of a clause before it loses a literal. Longer ones count like the last.
constexpr std::array clause_weights{0.0, 0.0, 3.3, 1.0, 0.2, 0.05, 0.01, 0.003};

}  // namespace

Splitter::Choice Splitter::choose(const Allowed& allowed) {
    const Level base = core_.trail.level();
    gather_clauses();
    weigh_literals();
    const Choice choice = look_ahead(candidates(allowed));
    core_.trail.backtrack(base);
    return choice;
}

void Splitter::gather_clauses() {
    const Trail& trail = core_.trail;
    clauses_.clear();
    std::vector<Lit> open;
    Ticks ticks = 2 * Ticks{trail.variables()};
    core_.clauses.for_each(trail.variables(), false, [&](Lits clause) {
        ticks += 2 + clause.size();
        open.clear();
        for (const Lit lit : clause) {
            if (trail.is_true(lit)) return;
            if (!trail.is_false(lit)) open.push_back(lit);
        }
        clauses_.add(open);
    });
    core_.clock.charge(ticks);
}

void Splitter::weigh_literals() {
    constexpr int passes = 3;
    constexpr double least = 0.1;
    constexpr double most = 20;
    const std::uint32_t variables = core_.trail.variables();
    force_.reset(variables, 1);
    LitMap<double> implying;
    for (int pass = 0; pass < passes; ++pass) {
        shortening_.reset(variables, 0);
        implying.reset(variables, 0);
        for (const Lits clause : clauses_) {
            const bool is_long = clause.size() >= clause_weights.size();
            double weight = is_long ? clause_weights.back() : clause_weights[clause.size()];
            for (const Lit lit : clause) weight *= is_long ? 1 : force_[lit];
            LitMap<double>& sums = clause.size() == 2 ? implying : shortening_;
            for (const Lit lit : clause) sums[~lit] += is_long ? weight : weight / force_[lit];
        }
        double sum = 1e-9;
        for (const Lit lit : all_lits(variables)) sum += shortening_[lit] + implying[lit];
        const double scale = 2.0 * (variables - core_.trail.size()) / sum;
        for (const Lit lit : all_lits(variables)) {
            force_[lit] = std::clamp(scale * (shortening_[lit] + implying[lit]), least, most);
            shortening_[lit] *= scale;
        }
        core_.clock.charge(3 * clauses_.literals() + 4 * Ticks{variables});
        core_.clock.keep_going();
    }
}

std::vector<Var> Splitter::candidates(const Allowed& allowed) const {
    std::vector<Var> vars;
    for (const Var var : all_vars(core_.trail.variables()))
        if (!core_.trail.is_assigned(var) && allowed(var)) vars.push_back(var);
    const auto rank = [this](Var var) {
        return std::pair(-force_[Lit(var)] * force_[~Lit(var)], var);
    };
    const std::size_t count =
        std::min(vars.size(), std::clamp<std::size_t>(vars.size() / 8, 32, 128));
    std::ranges::partial_sort(vars, vars.begin() + static_cast<std::ptrdiff_t>(count), {}, rank);
    core_.clock.charge(8 * vars.size());
    vars.resize(count);
    return vars;
}

/// The negation of a literal that fails is decided for the rest of the lookahead.
Splitter::Choice Splitter::look_ahead(const std::vector<Var>& vars) {
    Trail& trail = core_.trail;
    std::vector<std::pair<double, Choice>> scored;
    for (const Var var : vars) {
        if (trail.is_assigned(var)) continue;
        Lit lit(var);
        Probe first = probe(lit);
        Probe second = probe(~lit);
        if (first.failed || (!second.failed && first.score > second.score)) {
            std::swap(first, second);
            lit = ~lit;
        }
        if (first.failed || !core_.clock.keep_going()) return {};
        if (second.failed) {
            trail.decide(lit);
            if (core_.propagator.propagate()) return {};
        } else {
            scored.push_back(
                {first.score * second.score, {lit, {first.unassigned, second.unassigned}}});
        }
    }
    std::erase_if(scored,
                  [&](const auto& each) { return trail.is_assigned(each.second.lit.var()); });
    if (scored.empty()) return {};
    return std::ranges::max_element(scored, {}, [](const auto& each) { return each.first; })
        ->second;
}

Splitter::Probe Splitter::probe(Lit lit) {
    constexpr double for_assigning = 0.05;
    Trail& trail = core_.trail;
    const std::uint32_t start = trail.size();
    trail.decide(lit);
    Probe outcome{core_.propagator.propagate().has_value(), 0, trail.variables() - trail.size()};
    for (const Lit implied : trail.lits().subspan(start))
        outcome.score += for_assigning + shortening_[implied];
    core_.clock.charge(cost::decision / 2 + 2 * Ticks{trail.size() - start});
    trail.backtrack(trail.level() - 1);
    return outcome;
}

}  // namespace tutti
