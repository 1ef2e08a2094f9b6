#pragma once

#include "base/maps.hpp"
#include "formula/cnf.hpp"
#include "platform/task_pool.hpp"

namespace tutti {

/// The irredundant clauses of two and three literals, stored once for all workers. They are most of
/// a large formula. Each is listed under all of its literals, so propagation never has to change it
/// or look anywhere else for it.
///
/// One array holds the lists. Each has its number of binary clauses, the other literal of each of
/// those, and then the other two of each ternary clause.
class ShortClauses {
public:
    /// What the clauses that hold one literal have besides.
    struct List {
        Lits partners;
        Lits pairs;  ///< one after the other
    };

    ShortClauses() = default;
    /// Takes the short clauses among `clauses`. The result does not depend on the pool's size.
    ShortClauses(std::uint32_t variables, const ClausePieces& clauses, TaskPool& pool);

    static constexpr std::size_t longest = 3;

    /// Where the list of `lit` begins in `words()`, and that of the literal before it ends. Later
    /// variables have none.
    [[nodiscard]] std::uint32_t start(Lit lit) const {
        return lit.index() < starts_.size() ? starts_[lit.index()] : size32(words_);
    }
    [[nodiscard]] Lits words() const { return words_; }
    static List list_between(const Lit* first, const Lit* last) {
        if (first == last) return {};
        const Lit* const pairs = first + 1 + first->index();
        return {{first + 1, pairs}, {pairs, last}};
    }
    [[nodiscard]] List list(Lit lit) const {
        return list_between(words_.data() + start(lit),
                            words_.data() + start(Lit::from_index(lit.index() + 1)));
    }

    [[nodiscard]] Lits partners(Lit lit) const { return list(lit).partners; }
    [[nodiscard]] bool contains(Lit a, Lit b) const;
    [[nodiscard]] std::size_t binaries() const { return binaries_; }
    [[nodiscard]] std::size_t ternaries() const { return ternaries_; }

    /// Calls `visit(a, b)` once for each binary clause.
    template <typename Visit>
    void for_each_binary(const Visit& visit) const {
        for (const Lit lit : KeyRange<Lit>(0, starts_.size()))
            for (const Lit partner : partners(lit))
                if (lit < partner) visit(lit, partner);
    }
    /// Calls `visit(a, b, c)` once for each ternary clause.
    template <typename Visit>
    void for_each_ternary(const Visit& visit) const {
        for (const Lit lit : KeyRange<Lit>(0, starts_.size()))
            for (Lits pairs = list(lit).pairs; !pairs.empty(); pairs = pairs.subspan(2))
                if (lit < pairs[0] && lit < pairs[1]) visit(lit, pairs[0], pairs[1]);
    }

private:
    BigVector<std::uint32_t> starts_;
    BigVector<Lit> words_;
    std::size_t binaries_ = 0;
    std::size_t ternaries_ = 0;
};

}  // namespace tutti
