#include "formula/binary_graph.hpp"

namespace tutti {
namespace {

/// Calls `visit(lit, partner)` for each literal in [first, last) of each binary clause, in order.
template <typename Visit>
void for_owned_halves(const ClausePieces& clauses, std::size_t first, std::size_t last,
                      const Visit& visit) {
    for (const ClauseList& piece : clauses)
        for (const Lits clause : piece) {
            if (clause.size() != 2) continue;
            for (const std::size_t side : {0U, 1U})
                if (clause[side].index() - first < last - first)
                    visit(clause[side], clause[1 - side]);
        }
}

}  // namespace

BinaryGraph::BinaryGraph(std::uint32_t variables, const ClausePieces& clauses, TaskPool& pool) {
    // The count of literal i goes to slot i + 2. After summing, slot i + 1 is where its list
    // begins, and filling the list moves that slot to where the next one begins.
    const std::size_t literals = 2 * std::size_t{variables};
    starts_.assign(literals + 2, 0);
    pool.run_owners(literals, [&](std::size_t first, std::size_t last, std::uint32_t /*slot*/) {
        for_owned_halves(clauses, first, last,
                         [&](Lit lit, Lit /*partner*/) { ++starts_[lit.index() + 2]; });
    });
    std::uint64_t total = 0;
    for (std::uint32_t& start : starts_) start = static_cast<std::uint32_t>(total += start);
    if (total > UINT32_MAX) throw std::bad_alloc();
    partners_.resize(total);
    pool.run_owners(literals, [&](std::size_t first, std::size_t last, std::uint32_t /*slot*/) {
        for_owned_halves(clauses, first, last, [&](Lit lit, Lit partner) {
            partners_[starts_[lit.index() + 1]++] = partner;
        });
    });
}

bool BinaryGraph::contains(Lit a, Lit b) const {
    if (partners(a).size() > partners(b).size()) std::swap(a, b);
    const Lits list = partners(a);
    return std::find(list.begin(), list.end(), b) != list.end();
}

}  // namespace tutti
