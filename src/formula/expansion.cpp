#include "formula/expansion.hpp"

#include <algorithm>

#include "base/fresh_numbers.hpp"

namespace tutti {

void Expansion::update(const Input& input) {
    const UserVariables& variables = input.variables();
    largest_ = std::max(largest_, variables.largest());
    std::vector<Var> displaced;
    for (const Var id : KeyRange<Var>(numbers_.size(), variables.ids())) {
        const std::uint32_t number = variables.number_of(id);
        const bool is_taken = std::ranges::binary_search(taken_, number);
        numbers_.push_back(is_taken ? 0 : number);
        if (is_taken) displaced.push_back(id);
    }
    give_numbers(displaced);
    for (const Var id : displaced)
        renamed_.emplace_back(variables.number_of(id), numbers_[id.index()]);

    const ClauseList& clauses = input.encoded();
    std::vector<Var> joints;
    for (auto at = clauses.at(encoded_words_); at != clauses.end(); ++at)
        for (const Lit lit : *at)
            if (numbers_[lit.var().index()] == 0) joints.push_back(lit.var());
    std::sort(joints.begin(), joints.end());
    joints.erase(std::unique(joints.begin(), joints.end()), joints.end());
    give_numbers(joints);
    encoded_words_ = clauses.end_offset();
}

/// There are fewer ids than numbers, so those never run out.
void Expansion::give_numbers(std::span<const Var> ids) {
    const FreshNumbers fresh(numbers_, largest_, ids.size());
    const auto known = std::ssize(taken_);
    for (std::uint32_t index = 0; index < ids.size(); ++index) {
        numbers_[ids[index].index()] = taken_.emplace_back(fresh[index]);
        largest_ = std::max(largest_, taken_.back());
    }
    if (!FreshNumbers::fit_above(largest_, ids.size()))
        std::inplace_merge(taken_.begin(), taken_.begin() + known, taken_.end());
}

PackedClauses Expansion::clauses(const Input& input) const {
    PackedClauses packed;
    std::vector<int> clause;
    const auto on_literal = [&](Var id, bool negative) {
        const auto number = static_cast<int>(numbering()(id));
        clause.push_back(negative ? -number : number);
    };
    const auto on_end = [&] {
        pack_clause(clause, packed);
        clause.clear();
    };
    for (const PackedClauses& piece : input.pieces())
        unpack(
            piece,
            [&](std::uint32_t number, bool negative) {
                on_literal(input.variables().find(number), negative);
            },
            on_end);
    for (const Lits lits : input.encoded()) {
        for (const Lit lit : lits) on_literal(lit.var(), lit.negative());
        on_end();
    }
    return packed;
}

}  // namespace tutti
