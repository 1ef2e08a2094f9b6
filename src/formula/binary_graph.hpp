#pragma once

#include "base/maps.hpp"
#include "formula/cnf.hpp"
#include "platform/task_pool.hpp"

namespace tutti {

/// The irredundant binary clauses, stored once for all workers as a read-only adjacency array.
/// They are most of a large formula, and propagation never has to change them.
class BinaryGraph {
public:
    BinaryGraph() = default;
    /// Takes the binary clauses among `clauses`. The result does not depend on the pool's size.
    BinaryGraph(std::uint32_t variables, const ClausePieces& clauses, TaskPool& pool);

    /// The other literal of each clause that holds `lit`. Later variables have none.
    [[nodiscard]] Lits partners(Lit lit) const {
        return {partners_.data() + start(lit),
                partners_.data() + start(Lit::from_index(lit.index() + 1))};
    }
    [[nodiscard]] bool contains(Lit a, Lit b) const;
    [[nodiscard]] std::size_t size() const { return partners_.size() / 2; }

    /// Calls `visit(a, b)` once for each clause.
    template <typename Visit>
    void for_each(const Visit& visit) const {
        for (const Lit lit : KeyRange<Lit>(0, starts_.size()))
            for (const Lit partner : partners(lit))
                if (lit < partner) visit(lit, partner);
    }

    /// Where the partners of `lit` begin in `data()`.
    [[nodiscard]] std::uint32_t start(Lit lit) const {
        return lit.index() < starts_.size() ? starts_[lit.index()] : size32(partners_);
    }
    [[nodiscard]] const Lit* data() const { return partners_.data(); }

private:
    BigVector<std::uint32_t> starts_;
    BigVector<Lit> partners_;
};

}  // namespace tutti
