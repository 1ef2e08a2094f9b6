#include "structure/symmetry/local_match.hpp"

#include <algorithm>
#include <utility>

#include "base/random.hpp"

namespace tutti {

std::optional<Permutation> LocalMatch::guess(const Partition& left, const Partition& right,
                                             std::size_t mark) {
    collect_moving(left, right, mark);
    std::array<Colours, 2> colours;
    for (const Vertex vertex : moving_) {
        colours[0].push_back(scramble(~std::uint64_t{left.cell_of(vertex)}));
        colours[1].push_back(scramble(~std::uint64_t{right.cell_of(vertex)}));
    }
    std::optional<Permutation> found = match(std::move(colours));
    for (const Vertex vertex : moving_) slots_[vertex] = no_slot;
    moving_.clear();
    return found;
}

void LocalMatch::collect_moving(const Partition& left, const Partition& right, std::size_t mark) {
    const auto take = [&](Vertex vertex) {
        if (slots_[vertex] != no_slot) return;
        slots_[vertex] = size32(moving_);
        moving_.push_back(vertex);
    };
    std::size_t visited = 0;
    for (const Partition* side : {&left, &right})
        for (const Partition::Cell cell : side->cells_since(mark)) {
            if (!graph_.is_literal(side->members(cell)[0])) continue;
            for (const Vertex vertex : side->members(cell))
                if (left.cell_of(vertex) != right.cell_of(vertex)) take(vertex);
            visited += side->members(cell).size();
        }
    // A clause may have to move within its cell.
    literals_ = moving_.size();
    for (std::size_t slot = 0; slot < literals_; ++slot) {
        for (const Vertex neighbour : graph_.neighbours(moving_[slot]))
            if (!graph_.is_literal(neighbour)) take(neighbour);
        visited += graph_.neighbours(moving_[slot]).size();
    }
    workspace_.charge(cost::occurrence * visited);
}

std::optional<Permutation> LocalMatch::match(std::array<Colours, 2> colours) {
    // If most literals move, few are left to tell them apart, and each round reads the whole graph.
    const unsigned most_rounds = literals_ > graph_.variables() ? 2 : 32;
    const auto same_key = [](const auto& a, const auto& b) { return a.first == b.first; };
    std::size_t ties_before = SIZE_MAX;
    for (unsigned round = 0; round < most_rounds; ++round) {
        if (round > 0) refine(colours);
        const Keys from = keys_of(colours[0]);
        const Keys to = keys_of(colours[1]);
        workspace_.charge(moving_.size() + 6 * cost::clause_read * from.size());
        if (!std::equal(from.begin(), from.end(), to.begin(), same_key)) break;
        std::size_t ties = 0;
        for (std::size_t i = 1; i < from.size(); ++i)
            ties += same_key(from[i - 1], from[i]) ? 1U : 0U;
        if (ties >= std::exchange(ties_before, ties)) break;
        if (ties > 0) continue;
        Permutation found;
        for (std::size_t i = 0; i < from.size(); ++i)
            if (const Lit lit = from[i].second; !lit.negative() && lit != to[i].second)
                found.moves.emplace_back(lit.var(), to[i].second);
        std::sort(found.moves.begin(), found.moves.end());
        return found;
    }
    return std::nullopt;
}

/// The clauses and variables go first, so that one round takes news from literal to literal.
void LocalMatch::refine(std::array<Colours, 2>& colours) {
    std::size_t edges = 0;
    const auto recolour = [&](std::size_t slot, std::array<Colours, 2>& into) {
        std::array<std::uint64_t, 2> sums{};
        for (const Vertex neighbour : graph_.neighbours(moving_[slot])) {
            const std::uint32_t other = slots_[neighbour];
            const std::uint64_t name = other == no_slot ? scramble(neighbour + 1) : 0;
            for (const std::size_t side : {0U, 1U})
                sums[side] += other == no_slot ? name : colours[side][other];
        }
        for (const std::size_t side : {0U, 1U})
            into[side][slot] = scramble(3 * colours[side][slot] + sums[side]);
        edges += graph_.neighbours(moving_[slot]).size();
    };
    for (std::size_t slot = literals_; slot < moving_.size(); ++slot) recolour(slot, colours);
    std::array<Colours, 2> next = colours;
    for (std::size_t slot = 0; slot < literals_; ++slot) recolour(slot, next);
    colours = std::move(next);
    workspace_.charge(cost::occurrence * (edges + 2 * moving_.size()));
}

/// A literal's key is its colour together with its complement's.
LocalMatch::Keys LocalMatch::keys_of(const Colours& colours) const {
    Keys keys;
    for (std::size_t slot = 0; slot < literals_; ++slot) {
        const Lit lit = Lit::from_index(moving_[slot]);
        const std::uint32_t complement = slots_[(~lit).index()];
        keys.emplace_back(3 * colours[slot] + (complement == no_slot ? 0 : colours[complement]),
                          lit);
    }
    std::sort(keys.begin(), keys.end());
    return keys;
}

}  // namespace tutti
