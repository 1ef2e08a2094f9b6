#include "search/minimizer.hpp"

#include <algorithm>
#include <utility>

#include "search/costs.hpp"

namespace tutti {
namespace {

constexpr unsigned depth_limit = 200;  // bounds the recursion, whatever the input

}  // namespace

Minimizer::Minimizer(Core& core, Marks& marks)
    : core_(core),
      marks_(marks),
      enabled_(core.options.minimize != "none"),
      shrinks_(core.options.minimize == "shrink"),
      max_depth_(core.options.minimize == "local" ? 0 : depth_limit) {}

void Minimizer::shorten(std::vector<Lit>& clause, std::vector<Var>& met) {
    sort_by_level(clause);
    const std::size_t before = clause.size();
    clause.resize(1);

    Lits rest(sorted_);
    for (const Level level : marks_.levels) {
        const Lits block = rest.first(marks_.shares[level].count);
        rest = rest.subspan(block.size());
        const Lit uip = shrinks_ && block.size() > 1 ? find_block_uip(block) : Lit::none();
        if (uip != Lit::none()) {
            clause.push_back(uip);
            if (std::exchange(marks_.of[uip.var()], Mark::met) != Mark::met)
                met.push_back(uip.var());
            continue;
        }
        for (const Lit lit : block) {
            const bool first =
                core_.trail.assignment(lit.var()).position == marks_.shares[level].earliest;
            if (!enabled_ || first || !causes_are_implied(lit, 0)) clause.push_back(lit);
        }
    }
    core_.counters.minimized_literals += before - clause.size();
    core_.clock.charge(std::exchange(ticks_, 0) + cost::antecedent * before);
}

/// A counting sort of all literals but the first into `sorted_`.
void Minimizer::sort_by_level(std::vector<Lit>& clause) {
    std::sort(marks_.levels.begin(), marks_.levels.end(), std::greater());
    level_ends_.resize(marks_.shares.size());
    std::uint32_t end = 0;
    for (const Level level : marks_.levels) level_ends_[level] = end += marks_.shares[level].count;
    sorted_.resize(end);
    for (const Lit lit : Lits(clause).subspan(1))
        sorted_[--level_ends_[core_.trail.level(lit)]] = lit;
}

/// Resolves the literals of one level down to a single one, or returns `Lit::none()`. Levels are
/// shrunk from the top down, so the lower ones are still as the analysis left them.
Lit Minimizer::find_block_uip(Lits block) {
    const Trail& trail = core_.trail;
    const Level level = trail.level(block[0]);
    std::uint32_t position = 0;
    for (const Lit lit : block) {
        position = std::max(position, trail.assignment(lit.var()).position);
        in_block_[lit.var()] = true;
        block_vars_.push_back(lit.var());
    }

    Lit uip = Lit::none();
    const std::uint32_t start = position;
    for (std::uint32_t open = size32(block);; --position) {
        const Lit lit = trail[position];
        if (!in_block_[lit.var()]) continue;
        if (--open == 0) uip = ~lit;
        if (open == 0 || !open_causes(lit, level, open)) break;
    }
    ticks_ += (start - position) / 2;
    for (const Var var : block_vars_) in_block_[var] = false;
    block_vars_.clear();
    return uip;
}

/// Adds the causes on `level` to the block. Returns false if a lower one would be a new literal.
bool Minimizer::open_causes(Lit implied, Level level, std::uint32_t& open) {
    const auto take = [&](Lit cause) {
        ticks_ += cost::analysed_literal;
        if (in_block_[cause.var()]) return true;
        if (core_.trail.level(cause) != level) return is_implied(cause, 1);
        in_block_[cause.var()] = true;
        block_vars_.push_back(cause.var());
        ++open;
        return true;
    };
    ticks_ += cost::antecedent;
    const Reason reason = core_.trail.reason(implied);
    return std::ranges::all_of(core_.clauses.lits_of(reason), take);
}

/// Whether the false literal `lit` has a reason whose other literals the clause implies.
bool Minimizer::causes_are_implied(Lit lit, unsigned depth) {
    ticks_ += cost::antecedent;
    const Reason reason = core_.trail.reason(lit);
    if (reason == Reason::none()) return false;
    for (const Lit cause : core_.clauses.lits_of(reason)) {
        ticks_ += cost::analysed_literal;
        if (cause != ~lit && !is_implied(cause, depth + 1)) return false;
    }
    return true;
}

bool Minimizer::is_implied(Lit lit, unsigned depth) {
    const Mark mark = marks_.of[lit.var()];
    if (mark != Mark::none) return mark != Mark::poisoned;
    const Trail::Assignment& assignment = core_.trail.assignment(lit.var());
    if (assignment.level == 0) return true;
    // What precedes all of the clause's literals on its level cannot follow from them.
    if (assignment.position < marks_.shares[assignment.level].earliest || depth > max_depth_)
        return false;
    const bool implied = causes_are_implied(lit, depth);
    marks_.of[lit.var()] = implied ? Mark::removable : Mark::poisoned;
    marks_.touched.push_back(lit.var());
    return implied;
}

}  // namespace tutti
