#pragma once

#include <optional>
#include <vector>

#include "structure/counting/pigeons.hpp"

namespace tutti {

/// Pigeons that can only be in these holes, and fill them.
struct HallSet {
    std::vector<std::uint32_t> pigeons;
    std::vector<std::uint32_t> holes;
};

/// Gives a flock's pigeons places in the holes, by augmenting paths. It passes over the pigeons
/// with a literal in no hole, which always have a place.
class Matching {
public:
    Matching(Workspace& workspace, const Flock& flock, const Holes& holes);

    /// Settles pigeons until all have a place or the budget ends. If one finds none, it returns the
    /// pigeons that are in its way, and that one last.
    std::optional<HallSet> settle_all(Ticks end);

    /// The strongly connected parts of the settled pigeons that cannot make room (Regin 1994). Each
    /// has only its own holes and those of earlier ones.
    std::vector<HallSet> tight_sets();

private:
    struct Reached {
        std::uint32_t in_search_for;
        std::uint32_t from_pigeon;
    };

    [[nodiscard]] bool is_full(std::uint32_t hole) const {
        return tenants_[hole].size() == holes_.capacities[hole];
    }
    bool settle(std::uint32_t newcomer, HallSet& searched);
    void move_into(std::uint32_t hole);
    [[nodiscard]] std::vector<std::uint32_t> holes_from_sinks_to_sources() const;

    Workspace& workspace_;
    const Flock& flock_;
    const Holes& holes_;
    std::vector<std::vector<std::uint32_t>> tenants_;  // by hole
    std::vector<std::uint32_t> home_of_;               // by pigeon
    std::vector<Reached> reached_;
};

}  // namespace tutti
