#include "search/branching/vmtf.hpp"

#include <algorithm>
#include <utility>

#include "base/radix_sort.hpp"
#include "search/costs.hpp"

namespace tutti {

void Vmtf::push_front(Var var) {
    stamps_[var] = size32(queue_);
    queue_.push_back(var);
}

std::vector<Var> Vmtf::order() const {
    std::vector<Var> vars;
    vars.reserve(stamps_.variables());
    for (const Var var : queue_)
        if (var != Var::none()) vars.push_back(var);
    return vars;
}

void Vmtf::rebuild(const std::vector<Var>& order) {
    view_.clock.charge(queue_.size() + order.size());
    queue_.clear();
    for (const Var var : order) push_front(var);
    cursor_ = size32(queue_) - 1;
}

void Vmtf::grow(std::uint32_t variables) {
    if (variables == stamps_.variables()) return;
    const std::uint32_t known = stamps_.variables();
    const std::uint32_t block = shuffled_block(variables - known);
    std::vector<std::uint32_t> firsts;
    for (std::uint32_t first = known; first < variables; first += block) firsts.push_back(first);
    if (view_.options.shuffle) view_.random.shuffle(std::span(firsts));
    stamps_.grow(variables);
    for (const std::uint32_t first : firsts)
        for (const Var var : KeyRange<Var>(first, std::min(first + block, variables)))
            push_front(var);
    cursor_ = size32(queue_) - 1;
}

void Vmtf::renumber(const Origins& origins) {
    VarMap<Var> successors(stamps_.variables(), Var::none());
    std::vector<Var> renamed;  // variables that simplification added start at the back
    for (const Var var : all_vars(origins.variables())) {
        if (origins[var] == Var::none()) renamed.push_back(var);
        else successors[origins[var]] = var;
    }
    for (const Var var : order())
        if (successors[var] != Var::none()) renamed.push_back(successors[var]);
    stamps_.reset(origins.variables());
    rebuild(renamed);
}

void Vmtf::promote(std::span<const Var> vars) {
    for (const Var var : vars) push_front(std::exchange(queue_[stamps_[var]], Var::none()));
    rebuild(order());
}

Var Vmtf::next() {
    const std::uint32_t start = cursor_;
    while (queue_[cursor_] == Var::none() || view_.trail.is_assigned(queue_[cursor_])) --cursor_;
    view_.clock.charge(start - cursor_);
    return queue_[cursor_];
}

void Vmtf::on_conflict(const Lesson& lesson) {
    moving_.clear();
    for (const Var var : lesson.met) moving_.push_back(stamps_[var]);
    for (const Var var : lesson.reason_side) moving_.push_back(stamps_[var]);
    radix_sort(moving_, sort_buffer_, [](std::uint32_t stamp) { return stamp; });
    // They are all assigned, so the cursor need not move.
    for (const std::uint32_t stamp : moving_) push_front(std::exchange(queue_[stamp], Var::none()));
    view_.clock.charge(cost::queue_bump * moving_.size());

    const std::size_t holes = queue_.size() - stamps_.variables();
    if (holes > stamps_.variables() / 2) rebuild(order());
}

void Vmtf::on_unassigned(Lits lits) {
    std::uint32_t cursor = cursor_;
    for (const Lit lit : lits) cursor = std::max(cursor, stamps_[lit.var()]);
    cursor_ = cursor;
}

}  // namespace tutti
