#pragma once

#include <span>
#include <utility>

#include "simplify/round/workspace.hpp"

namespace tutti {

using Vertex = std::uint32_t;

/// A formula as a graph whose automorphisms are its symmetries (Aloul, Ramani, Markov and Sakallah
/// 2003). The vertices are the literals, by their index, then the variables, each joined to its two
/// literals, then the long clauses. A binary clause is an edge.
class FormulaGraph {
public:
    /// The graph is a copy, and does not follow later changes to the workspace.
    explicit FormulaGraph(Workspace& workspace);

    [[nodiscard]] std::uint32_t variables() const { return binaries_.variables(); }
    [[nodiscard]] std::uint32_t vertices() const { return size32(starts_) - 2; }
    [[nodiscard]] bool is_literal(Vertex vertex) const { return vertex < 2 * variables(); }
    [[nodiscard]] Vertex first_clause() const { return 3 * variables(); }
    [[nodiscard]] std::span<const Vertex> neighbours(Vertex vertex) const {
        return {edges_.data() + starts_[vertex], edges_.data() + starts_[vertex + 1]};
    }

    [[nodiscard]] std::size_t occurrences(Lit lit) const {
        return neighbours(lit.index()).size() - 1;
    }
    [[nodiscard]] bool occurs(Var var) const {
        return occurrences(Lit(var)) + occurrences(~Lit(var)) > 0;
    }
    /// How many literals follow from this one by a binary clause.
    [[nodiscard]] std::uint32_t implications(Lit lit) const { return binaries_[~lit]; }
    /// The literal that has more consequences, so that the input's signs do not matter.
    [[nodiscard]] Lit demanding(Var var) const {
        const auto weight = [&](Lit lit) {
            return std::pair(implications(lit), occurrences(~lit));
        };
        return Lit(var, weight(Lit(var)) < weight(~Lit(var)));
    }

private:
    BigVector<std::uint32_t> starts_;
    BigVector<Vertex> edges_;
    LitMap<std::uint32_t> binaries_;
};

}  // namespace tutti
