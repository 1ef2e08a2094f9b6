// Technology mapping with priority cuts (Mishchenko, Cho, Chatterjee and Brayton 2007). A cut's
// **flow** is its own cost, and of each leaf's flow a share for one of the leaf's users.

#include "structure/circuit/lut_mapping.hpp"

#include <algorithm>
#include <optional>

namespace tutti::circuit {
namespace {

/// The table of `part`, over the leaves of a cut that has all of its.
unsigned widened_table(const Lut& part, const Lut& whole) {
    constexpr std::array<unsigned, 3> leaf_tables{0xaa, 0xcc, 0xf0};
    std::array<unsigned, 3> leaves{};
    for (std::size_t index = 0, place = 0; index < part.size; ++index) {
        while (whole.leaves[place] != part.leaves[index]) ++place;
        leaves[index] = leaf_tables[place];
    }
    unsigned table = 0;
    for (unsigned row = 0; row < 1U << part.size; ++row) {
        unsigned where = (part.table >> row & 1) != 0 ? 0xff : 0;
        for (unsigned index = 0; index < part.size; ++index)
            where &= (row >> index & 1) != 0 ? leaves[index] : ~leaves[index];
        table |= where;
    }
    return table;
}

/// Without its table. Nothing if the leaves are too many.
std::optional<Lut> joined_cut(const Lut& a, const Lut& b) {
    Lut cut{};
    for (std::size_t i = 0, j = 0; i < a.size || j < b.size;) {
        if (cut.size == cut.leaves.size()) return std::nullopt;
        const Var left = i < a.size ? a.leaves[i] : Var::none();
        const Var right = j < b.size ? b.leaves[j] : Var::none();
        cut.leaves[cut.size++] = std::min(left, right);
        i += left <= right ? 1U : 0U;
        j += right <= left ? 1U : 0U;
    }
    return cut;
}

class LutMapper {
public:
    LutMapper(const GateGraph& graph, std::span<const Signal> roots, const VarMap<float>& costs)
        : graph_(graph),
          roots_(roots),
          costs_(costs),
          uses_(graph.count_uses(roots)),
          users_(graph.size(), 1),
          shares_(graph.size(), 0),
          cuts_(graph.size()),
          best_(graph.size()) {}

    VarMap<Lut> run() && {
        constexpr int refinements = 2;
        for (const Var node : all_vars(graph_.size())) {
            cuts_[node].all[0] = {{node}, 1, 0xaa};
            if (!is_needed_gate(node)) continue;
            users_[node] = static_cast<float>(uses_[node]);
            list_cuts(node);
            choose(node);
        }
        for (int round = 0; round < refinements; ++round) {
            recount_users();
            for (const Var gate : graph_.gates())
                if (is_needed_gate(gate)) choose(gate);
        }
        return std::move(best_);
    }

private:
    /// The first is the node alone, which only its users can take.
    struct Cuts {
        std::array<Lut, 6> all;
        std::size_t size = 1;

        [[nodiscard]] std::span<const Lut> listed() const { return std::span(all).first(size); }
    };

    [[nodiscard]] bool is_needed_gate(Var node) const {
        return graph_.gates().contains(node) && uses_[node] > 0;
    }

    [[nodiscard]] float leaf_flow(const Lut& cut) const {
        float flow = 0;
        for (const Var leaf : cut.operands()) flow += shares_[leaf];
        return flow;
    }

    void list_cuts(Var gate) {
        const GateGraph::Node node = graph_[gate];
        Cuts& cuts = cuts_[gate];
        for (const Lut& a : cuts_[node.a.var()].listed())
            for (const Lut& b : cuts_[node.b.var()].listed()) {
                std::optional<Lut> cut = joined_cut(a, b);
                Lut* const place = cut ? place_for(*cut, cuts) : nullptr;
                if (!cut || place == nullptr) continue;
                const unsigned left = widened_table(a, *cut) ^ (node.a.negative() ? 0xffU : 0);
                const unsigned right = widened_table(b, *cut) ^ (node.b.negative() ? 0xffU : 0);
                cut->table = static_cast<std::uint8_t>(node.is_xor ? left ^ right : left & right);
                *place = *cut;
            }
    }

    /// Null if the cut is known, or worse than all that there is room for.
    Lut* place_for(const Lut& cut, Cuts& cuts) const {
        for (const Lut& known : cuts.listed())
            if (known.size == cut.size && known.leaves == cut.leaves) return nullptr;
        if (cuts.size < cuts.all.size()) return &cuts.all[cuts.size++];
        Lut& worst = *std::max_element(cuts.all.begin() + 1, cuts.all.end(),
                                       [&](const Lut& a, const Lut& b) { return is_better(a, b); });
        return is_better(cut, worst) ? &worst : nullptr;
    }

    [[nodiscard]] bool is_better(const Lut& a, const Lut& b) const {
        return std::pair(leaf_flow(a), a.size) < std::pair(leaf_flow(b), b.size);
    }

    void choose(Var gate) {
        const std::span<const Lut> cuts = cuts_[gate].listed().subspan(1);
        best_[gate] = *std::min_element(
            cuts.begin(), cuts.end(), [&](const Lut& a, const Lut& b) { return is_better(a, b); });
        shares_[gate] = (costs_[gate] + leaf_flow(best_[gate])) / users_[gate];
    }

    /// Moves the estimates towards what the present mapping has.
    void recount_users() {
        VarMap<float> counts(graph_.size(), 0);
        for (const Signal root : roots_) ++counts[root.var()];
        for (std::uint32_t index = graph_.size() - 1; index > graph_.inputs(); --index) {
            const Var gate(index);
            if (counts[gate] > 0)
                for (const Var leaf : best_[gate].operands()) ++counts[leaf];
            users_[gate] = std::max((users_[gate] + 2 * counts[gate]) / 3, 1.0F);
        }
    }

    const GateGraph& graph_;
    std::span<const Signal> roots_;
    const VarMap<float>& costs_;
    const VarMap<std::uint32_t> uses_;
    VarMap<float> users_;
    VarMap<float> shares_;
    VarMap<Cuts> cuts_;
    VarMap<Lut> best_;
};

}  // namespace

VarMap<Lut> map_to_luts(const GateGraph& graph, std::span<const Signal> roots,
                        const VarMap<float>& costs) {
    return LutMapper(graph, roots, costs).run();
}

}  // namespace tutti::circuit
