#include "structure/counting/flow.hpp"

#include <algorithm>
#include <utility>

namespace tutti {

Flow::Flow(Workspace& workspace, const Flock& flock, const Holes& holes)
    : workspace_(workspace),
      flock_(flock),
      holes_(holes),
      pigeons_(size32(flock.pigeons)),
      outside_(pigeons_ + size32(holes.capacities)),
      inner_holes_(holes.capacities.size()),
      tenants_(holes.capacities.size()),
      loads_(outside_, 0),
      taken_(workspace.variables(), false),
      arrivals_(outside_ + 1) {
    for (std::uint32_t hole = 0; hole < holes.around.size(); ++hole)
        if (holes.around[hole] != nobody) inner_holes_[holes.around[hole]].push_back(hole);
}

/// Calls `visit(next, literal)` for each arc of the residual network. A pigeon that wants one place
/// can never take a literal twice, so its arcs need no capacity. That keeps it with its own hole.
template <typename Visit>
void Flow::for_each_way_on(Node node, const Visit& visit) const {
    if (node < pigeons_) {
        workspace_.charge(cost::clause_read + cost::occurrence * flock_.pigeons[node].size());
        for (const Lit lit : flock_.pigeons[node])
            if (!taken_[lit] || flock_.demands[node] == 1) visit(node_of(holes_.hole_of[lit]), lit);
        return;
    }
    const std::uint32_t hole = node - pigeons_;
    workspace_.charge(cost::occurrence * (1 + tenants_[hole].size() + inner_holes_[hole].size()));
    if (loads_[node] < holes_.capacities[hole]) visit(node_of(holes_.around[hole]), Lit::none());
    for (const Lit lit : tenants_[hole]) visit(flock_.pigeon_of[lit], lit);
    for (const std::uint32_t inner : inner_holes_[hole])
        if (loads_[node_of(inner)] > 0) visit(node_of(inner), Lit::none());
}

std::optional<HallSet> Flow::settle_all(Ticks end) {
    std::vector<Node> reached;
    for (Node pigeon = 0; pigeon < pigeons_; ++pigeon)
        for (; loads_[pigeon] < flock_.demands[pigeon] && workspace_.now() < end; augment(pigeon)) {
            if (find_place(pigeon, reached)) continue;
            std::rotate(reached.begin(), reached.begin() + 1, reached.end());
            HallSet set = set_of(reached, searches_);
            ++set.demands.back();
            return set;
        }
    return std::nullopt;
}

/// Breadth first. Returns whether the outside is among the nodes that it has `reached`.
bool Flow::find_place(Node pigeon, std::vector<Node>& reached) {
    arrivals_[pigeon] = {++searches_};
    reached.assign(1, pigeon);
    for (std::size_t next = 0; next < reached.size() && arrivals_[outside_].search != searches_;
         ++next) {
        const Node from = reached[next];
        for_each_way_on(from, [&](Node to, Lit by) {
            if (arrivals_[to].search == searches_) return;
            arrivals_[to] = {searches_, from, by};
            reached.push_back(to);
        });
    }
    return arrivals_[outside_].search == searches_;
}

void Flow::augment(Node pigeon) {
    ++loads_[pigeon];
    for (Node to = outside_; to != pigeon; to = arrivals_[to].from) {
        const auto [search, from, by] = arrivals_[to];
        if (by == Lit::none()) {
            if (node_of(holes_.around[from - pigeons_]) == to) ++loads_[from];
            else --loads_[to];
        } else if (from < pigeons_) {
            taken_[by] = true;
            if (to != outside_) tenants_[to - pigeons_].push_back(by);
        } else {
            taken_[by] = false;
            std::erase(tenants_[from - pigeons_], by);
        }
    }
}

/// The nodes are those that one search has marked.
HallSet Flow::set_of(const std::vector<Node>& nodes, std::uint32_t search) const {
    HallSet set;
    for (const Node node : nodes) {
        if (node < pigeons_) {
            set.pigeons.push_back(node);
            set.demands.push_back(loads_[node]);
        } else if (arrivals_[node_of(holes_.around[node - pigeons_])].search != search) {
            set.holes.push_back(node - pigeons_);
        }
    }
    return set;
}

/// The first half of Kosaraju's algorithm: a depth-first search against the arcs, by falling
/// finishing time.
std::vector<Flow::Node> Flow::nodes_from_sinks_to_sources() const {
    std::vector<std::vector<Node>> sources(outside_ + 1);
    for (Node node = 0; node < outside_; ++node)
        for_each_way_on(node, [&](Node to, Lit /*by*/) { sources[to].push_back(node); });
    std::vector<Node> order;
    std::vector<bool> entered(outside_, false);
    std::vector<Node> path;
    const auto enter = [&](Node node) {
        if (!entered[node]) path.push_back(node);
        entered[node] = true;
    };
    for (Node root = 0; root < outside_; ++root)
        for (enter(root); !path.empty();) {
            std::vector<Node>& unseen = sources[path.back()];
            if (unseen.empty()) {
                order.push_back(path.back());
                path.pop_back();
            } else {
                enter(unseen.back());
                unseen.pop_back();
            }
        }
    std::ranges::reverse(order);
    return order;
}

/// Each part is marked as a search of its own. A loose one then gets the mark of the outside.
std::vector<TightSet> Flow::tight_sets() {
    const std::uint32_t loose = arrivals_[outside_].search = ++searches_;
    std::vector<TightSet> sets;
    for (const Node root : nodes_from_sinks_to_sources()) {
        if (arrivals_[root].search >= loose) continue;
        arrivals_[root].search = ++searches_;
        std::vector<Node> nodes{root};
        bool tight = true;
        for (std::size_t next = 0; next < nodes.size(); ++next)
            for_each_way_on(nodes[next], [&](Node to, Lit /*by*/) {
                tight = tight && arrivals_[to].search != loose;
                if (arrivals_[to].search >= loose) return;
                arrivals_[to].search = searches_;
                nodes.push_back(to);
            });
        if (!tight) {
            for (const Node node : nodes) arrivals_[node].search = loose;
        } else if (root >= pigeons_ || loads_[root] > 0) {
            sets.push_back({set_of(nodes, searches_), true, {}});
            add_consequences(nodes, sets.back());
        }
    }
    return sets;
}

/// The parts so far demand just what can leave them. So nothing else enters their holes, and each
/// literal by which they leave is true.
void Flow::add_consequences(const std::vector<Node>& nodes, TightSet& tight) const {
    const auto is_enclosed = [&, loose = arrivals_[outside_].search](Node node) {
        return arrivals_[node].search > loose;
    };
    std::size_t places = 0;
    for (const Node node : nodes) {
        if (node < pigeons_) {
            tight.plain &= flock_.demands[node] == 1;
            for (const Lit lit : flock_.pigeons[node])
                if (taken_[lit] && !is_enclosed(node_of(holes_.hole_of[lit])))
                    tight.implied.push_back(lit);
            continue;
        }
        const std::uint32_t hole = node - pigeons_;
        tight.plain &= inner_holes_[hole].empty() && holes_.around[hole] == nobody;
        places += holes_.capacities[hole];
        workspace_.charge(cost::clause_read * holes_.members[hole].size());
        for (const Lit lit : holes_.members[hole])
            if (!is_enclosed(flock_.pigeon_of[lit])) tight.implied.push_back(~lit);
    }
    tight.plain &= places == tight.set.pigeons.size();
}

}  // namespace tutti
