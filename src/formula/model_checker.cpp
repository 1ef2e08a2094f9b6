#include "formula/model_checker.hpp"

#include <cstring>
#include <utility>

namespace tutti {

bool ModelChecker::accepts(const Model& model, const Input& input, TaskPool& pool) {
    constexpr std::uint64_t plain_checks = 4;  // before a second copy of the clauses is worth it
    if (input.outdates(cursor_)) *this = {};
    if (++checks_ <= plain_checks) return input.satisfied_by(model, pool);
    if (follow(model, input)) return input.constraints_satisfied_by(model);
    *this = {};  // the lists are no longer whole
    return false;
}

bool ModelChecker::follow(const Model& model, const Input& input) {
    assert(model.variables() >= last_.variables());
    lists_.grow(model.variables(), no_clause);
    constexpr std::uint32_t stride = 8;
    for (std::uint32_t first = 0; first < last_.variables(); first += stride) {
        const std::uint32_t end = std::min(first + stride, last_.variables());
        if (end == first + stride &&
            std::memcmp(model.data() + first, last_.data() + first, stride * sizeof(Flag)) == 0)
            continue;
        for (const Var var : KeyRange<Var>(first, end)) {
            std::size_t clause = std::exchange(lists_[Lit(var, model[var])], no_clause);
            while (clause != no_clause)
                if (!enlist(std::exchange(clause, entries_[clause].next), model)) return false;
        }
    }
    last_ = model;

    for (const Lits clause : input.own_clauses_since(cursor_)) {
        entries_.push_back({clauses_.end_offset(), no_clause});
        clauses_.add(clause);
        if (!enlist(entries_.size() - 1, model)) return false;
    }
    return true;
}

/// Returns false if the clause has no true literal.
bool ModelChecker::enlist(std::size_t clause, const Model& model) {
    for (const Lit lit : *clauses_.at(entries_[clause].offset)) {
        if (model[lit.var()] == lit.negative()) continue;
        entries_[clause].next = std::exchange(lists_[lit], clause);
        return true;
    }
    return false;
}

}  // namespace tutti
