#include "structure/counting/matching.hpp"

#include <algorithm>
#include <utility>

namespace tutti {

Matching::Matching(Workspace& workspace, const Flock& flock, const Holes& holes)
    : workspace_(workspace),
      flock_(flock),
      holes_(holes),
      tenants_(holes.capacities.size()),
      home_of_(flock.pigeons.size(), nobody),
      reached_(holes.capacities.size(), {nobody, nobody}) {}

std::optional<HallSet> Matching::settle_all(Ticks end) {
    const auto has_hole = [&](Lit lit) { return holes_.hole_of[lit] != nobody; };
    HallSet searched;
    for (std::uint32_t pigeon = 0; pigeon < flock_.pigeons.size() && workspace_.now() < end;
         ++pigeon) {
        if (!std::ranges::all_of(flock_.pigeons[pigeon], has_hole) || settle(pigeon, searched))
            continue;
        std::swap(searched.pigeons.front(), searched.pigeons.back());
        return searched;
    }
    return std::nullopt;
}

/// Looks for an augmenting path, breadth first, and moves the pigeons along it.
bool Matching::settle(std::uint32_t newcomer, HallSet& searched) {
    std::vector<std::uint32_t>& displaced = searched.pigeons;
    displaced.assign(1, newcomer);
    searched.holes.clear();
    for (std::size_t i = 0; i < displaced.size(); ++i) {
        workspace_.charge(cost::clause_read +
                          cost::occurrence * flock_.pigeons[displaced[i]].size());
        for (const Lit lit : flock_.pigeons[displaced[i]]) {
            const std::uint32_t hole = holes_.hole_of[lit];
            if (reached_[hole].in_search_for == newcomer) continue;
            reached_[hole] = {newcomer, displaced[i]};
            if (!is_full(hole)) {
                move_into(hole);
                return true;
            }
            searched.holes.push_back(hole);
            displaced.insert(displaced.end(), tenants_[hole].begin(), tenants_[hole].end());
        }
    }
    return false;
}

void Matching::move_into(std::uint32_t hole) {
    while (hole != nobody) {
        const std::uint32_t pigeon = reached_[hole].from_pigeon;
        tenants_[hole].push_back(pigeon);
        std::swap(hole, home_of_[pigeon]);
        if (hole != nobody) std::erase(tenants_[hole], pigeon);
    }
}

/// A hole leads to the holes that its tenants could move to. This is the first half of Kosaraju's
/// algorithm: a depth-first search against those arcs, by falling finishing time.
std::vector<std::uint32_t> Matching::holes_from_sinks_to_sources() const {
    std::vector<std::uint32_t> order;
    std::vector<bool> entered(tenants_.size(), false);
    std::vector<std::pair<std::uint32_t, Lits>> path;
    const auto enter = [&](std::uint32_t hole) {
        if (hole == nobody || entered[hole]) return;
        entered[hole] = true;
        path.emplace_back(hole, holes_.members[hole]);
    };
    for (std::uint32_t root = 0; root < tenants_.size(); ++root) {
        for (enter(root); !path.empty();) {
            auto& [hole, members] = path.back();
            if (members.empty()) {
                order.push_back(hole);
                path.pop_back();
            } else {
                enter(home_of_[flock_.pigeon_of[std::exchange(members, members.subspan(1))[0]]]);
            }
        }
    }
    std::reverse(order.begin(), order.end());
    return order;
}

std::vector<HallSet> Matching::tight_sets() {
    enum class State : std::uint8_t { unseen, loose, tight };
    std::vector<State> states(tenants_.size(), State::unseen);
    std::vector<HallSet> sets;
    for (const std::uint32_t root : holes_from_sinks_to_sources()) {
        if (states[root] != State::unseen) continue;
        states[root] = State::tight;
        HallSet set{{}, {root}};
        bool tight = true;
        for (std::size_t i = 0; i < set.holes.size(); ++i) {
            const std::uint32_t hole = set.holes[i];
            workspace_.charge(cost::clause_read * (1 + holes_.members[hole].size()));
            tight = tight && is_full(hole);
            for (const std::uint32_t pigeon : tenants_[hole]) {
                set.pigeons.push_back(pigeon);
                for (const Lit lit : flock_.pigeons[pigeon]) {
                    State& state = states[holes_.hole_of[lit]];
                    tight = tight && state != State::loose;
                    if (state != State::unseen) continue;
                    state = State::tight;
                    set.holes.push_back(holes_.hole_of[lit]);
                }
            }
        }
        if (tight) sets.push_back(std::move(set));
        else
            for (const std::uint32_t hole : set.holes) states[hole] = State::loose;
    }
    return sets;
}

}  // namespace tutti
