#pragma once

#include <optional>
#include <vector>

#include "structure/counting/pigeons.hpp"

namespace tutti {

/// Pigeons that cannot get out of some holes, and fill them. A literal of theirs that is in none of
/// those is a hole of its own, for one.
struct HallSet {
    std::vector<std::uint32_t> pigeons;
    std::vector<std::uint32_t> demands;  ///< of those, as far as they count here
    std::vector<std::uint32_t> holes;    ///< none of which is inside another
};

/// A part of a flow that leaves no room.
struct TightSet {
    HallSet set;
    /// Whether each of its pigeons wants one place, and they alone fill holes that are not nested.
    bool plain = true;
    std::vector<Lit> implied;  ///< by this and the earlier ones
};

/// Gives a flock's pigeons the places that they demand, by augmenting paths (Ford and Fulkerson
/// 1956). A unit of flow goes from a pigeon through one of its literals into that literal's hole,
/// and out through the holes around it.
class Flow {
public:
    Flow(Workspace& workspace, const Flock& flock, const Holes& holes);

    /// Settles pigeons until all have their places or the budget ends. If one lacks a place, it
    /// returns the pigeons that are in its way, and that one last. They demand one place too many.
    std::optional<HallSet> settle_all(Ticks end);

    /// The strongly connected parts of the settled flow that cannot make room (Regin 1994). Each
    /// leads only to itself and to earlier ones.
    std::vector<TightSet> tight_sets();

private:
    /// The pigeons come first, then the holes, and last the outside.
    using Node = std::uint32_t;
    struct Arrival {
        std::uint32_t search = 0;
        Node from = nobody;
        Lit by = Lit::none();  ///< none between two holes
    };

    [[nodiscard]] Node node_of(std::uint32_t hole) const {
        return hole == nobody ? outside_ : pigeons_ + hole;
    }
    template <typename Visit>
    void for_each_way_on(Node node, const Visit& visit) const;
    bool find_place(Node pigeon, std::vector<Node>& reached);
    void augment(Node pigeon);
    [[nodiscard]] HallSet set_of(const std::vector<Node>& nodes, std::uint32_t search) const;
    [[nodiscard]] std::vector<Node> nodes_from_sinks_to_sources() const;
    void add_consequences(const std::vector<Node>& nodes, TightSet& tight) const;

    Workspace& workspace_;
    const Flock& flock_;
    const Holes& holes_;
    const Node pigeons_;
    const Node outside_;
    std::vector<std::vector<std::uint32_t>> inner_holes_;
    std::vector<std::vector<Lit>> tenants_;  // by hole: the taken literals that are in no inner one
    std::vector<std::uint32_t> loads_;       // by node
    LitMap<Flag> taken_;
    std::vector<Arrival> arrivals_;  // by node
    std::uint32_t searches_ = 0;
};

}  // namespace tutti
