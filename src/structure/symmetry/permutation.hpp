#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "base/literal.hpp"

namespace tutti {

/// A permutation of literals that respects negation, stored as the variables that it moves.
struct Permutation {
    /// Each moved variable, in increasing order, with the image of its positive literal.
    std::vector<std::pair<Var, Lit>> moves;

    /// Exchanges two lists of literals, place by place. No variable may occur twice.
    static Permutation swapping(Lits a, Lits b) {
        Permutation swap;
        for (std::size_t i = 0; i < a.size(); ++i) {
            swap.moves.emplace_back(a[i].var(), b[i] ^ a[i].negative());
            swap.moves.emplace_back(b[i].var(), a[i] ^ b[i].negative());
        }
        std::sort(swap.moves.begin(), swap.moves.end());
        return swap;
    }

    Lit operator()(Lit lit) const {
        const auto move =
            std::lower_bound(moves.begin(), moves.end(), std::pair(lit.var(), Lit::from_index(0)));
        return move != moves.end() && move->first == lit.var() ? move->second ^ lit.negative()
                                                               : lit;
    }

    /// The map that applies this one first and then `second`.
    [[nodiscard]] Permutation followed_by(const Permutation& second) const {
        Permutation product;
        for (const auto& [var, image] : moves)
            if (const Lit last = second(image); last != Lit(var))
                product.moves.emplace_back(var, last);
        for (const auto& move : second.moves)
            if ((*this)(Lit(move.first)) == Lit(move.first)) product.moves.push_back(move);
        std::sort(product.moves.begin(), product.moves.end());
        return product;
    }

    /// Maps `renaming(a)` to `renaming(b)` where this one maps a to b. Unlike a product, it moves
    /// no more variables than this one.
    [[nodiscard]] Permutation conjugated_by(const Permutation& renaming) const {
        Permutation conjugate;
        for (const auto& [var, image] : moves) {
            const Lit from = renaming(Lit(var));
            conjugate.moves.emplace_back(from.var(), renaming(image) ^ from.negative());
        }
        std::sort(conjugate.moves.begin(), conjugate.moves.end());
        return conjugate;
    }

    /// Whether the images are the moved variables again, each once.
    [[nodiscard]] bool is_bijective() const {
        std::vector<Var> targets;
        targets.reserve(moves.size());
        for (const auto& move : moves) targets.push_back(move.second.var());
        std::sort(targets.begin(), targets.end());
        return std::adjacent_find(targets.begin(), targets.end()) == targets.end() &&
               std::equal(targets.begin(), targets.end(), moves.begin(),
                          [](Var target, const auto& move) { return target == move.first; });
    }

    /// Whether it only exchanges pairs of different variables.
    [[nodiscard]] bool is_swap() const {
        return std::all_of(moves.begin(), moves.end(), [this](const auto& move) {
            return move.second.var() != move.first && (*this)(move.second) == Lit(move.first);
        });
    }
};

}  // namespace tutti
