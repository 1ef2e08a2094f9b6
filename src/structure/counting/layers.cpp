#include "structure/counting/layers.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace tutti {

std::vector<Layer> layers_of(const std::vector<Cardinality>& constraints, Workspace& workspace) {
    VarMap<std::uint8_t> taken_in(workspace.variables(), 0);  // a bit for each layer
    std::vector<Layer> layers(8);
    for (const Cardinality& constraint : constraints) {
        std::uint8_t taken = 0;
        for (const Lit lit : constraint.lits) taken |= taken_in[lit.var()];
        workspace.charge(2 * cost::occurrence * constraint.lits.size());
        const auto first = static_cast<std::size_t>(std::countr_one(taken));
        if (first == layers.size()) continue;
        layers[first].push_back(&constraint);
        for (const Lit lit : constraint.lits)
            taken_in[lit.var()] |= static_cast<std::uint8_t>(1U << first);
    }
    std::erase(layers, Layer());
    return layers;
}

Flock flock_of(const Layer& layer, std::uint32_t variables, ClauseList& storage) {
    for (const Cardinality* constraint : layer)
        std::ranges::transform(constraint->lits, storage.add_blank(constraint->lits.size()).begin(),
                               [](Lit lit) { return ~lit; });
    Flock flock(variables);
    for (const Lits lits : storage)
        flock.admit(lits,
                    size32(lits) - static_cast<std::uint32_t>(layer[flock.pigeons.size()]->bound));
    return flock;
}

std::vector<Cardinality> bounds_on(const Flock& flock, const Layer& layer) {
    std::vector<Cardinality> bounds;
    for (const Cardinality* constraint : layer) {
        Cardinality part = *constraint;
        std::erase_if(part.lits, [&](Lit lit) { return flock.pigeon_of[lit] == nobody; });
        const auto is_rival = [&](Lit lit) {
            return flock.pigeon_of[lit] != flock.pigeon_of[part.lits[0]];
        };
        if (std::ssize(part.lits) > part.bound && std::ranges::any_of(part.lits, is_rival))
            bounds.push_back(std::move(part));
    }
    return bounds;
}

Holes nest(const std::vector<const Cardinality*>& bounds, Workspace& workspace) {
    std::vector<const Cardinality*> taken;
    std::multimap<Lit, std::size_t> holders;  // among those
    for (const Cardinality* bound : bounds) {
        std::map<std::size_t, std::size_t> shared;
        for (const Lit lit : bound->lits)
            for (auto [holder, end] = holders.equal_range(lit); holder != end; ++holder)
                ++shared[holder->second];
        workspace.charge(8 * cost::clause_read * bound->lits.size());
        if (std::ranges::any_of(shared, [&](const auto& overlap) {
                return overlap.second <
                       std::min(bound->lits.size(), taken[overlap.first]->lits.size());
            }))
            continue;
        for (const Lit lit : bound->lits) holders.emplace(lit, taken.size());
        taken.push_back(bound);
    }
    std::ranges::stable_sort(taken, std::greater(),
                             [](const Cardinality* each) { return each->lits.size(); });
    Holes holes(workspace.variables());
    for (const Cardinality* bound : taken)
        holes.add(bound->lits, static_cast<std::uint32_t>(bound->bound));
    return holes;
}

}  // namespace tutti
