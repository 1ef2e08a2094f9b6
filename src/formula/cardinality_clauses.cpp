// A totalizer (Bailleux and Boufkhad 2003) that keeps only the counts which can decide the bound.
// Long counts are merged by an odd-even network (Batcher 1968), since that is then much smaller
// (Abio, Nieuwenhuis, Oliveras and Rodriguez-Carbonell 2013).

#include "formula/cardinality_clauses.hpp"

#include <algorithm>
#include <map>

#include "formula/cnf.hpp"

namespace tutti {
namespace {

class Totalizer {
public:
    /// The bound holds only if the `guard`, of at most one literal, is true.
    Totalizer(std::vector<Lit> guard, const std::function<Var()>& fresh, ClauseList& clauses)
        : guard_(std::move(guard)), fresh_(fresh), clauses_(clauses) {}

    void encode(Lits lits, std::int64_t bound) {
        constexpr std::size_t most_pairwise = 6;
        if (bound >= std::ssize(lits)) return;
        if (bound < 0) return forbid({});
        bound_ = static_cast<std::size_t>(bound);
        size_ = lits.size();
        if (bound_ + 1 == size_) return forbid({lits.begin(), lits.end()});
        if (bound_ > 1 || (bound_ == 1 && size_ > most_pairwise))
            return static_cast<void>(count(lits));
        for (std::size_t i = 0; i < size_; ++i) {
            if (bound_ == 0) forbid({lits[i]});
            for (std::size_t j = 0; j < i * bound_; ++j) forbid({lits[j], lits[i]});
        }
    }

private:
    using Wires = std::vector<Lit>;

    /// So many true ones among some literals cannot break the bound, even if all others are true.
    [[nodiscard]] std::size_t harmless(std::size_t lits) const {
        return bound_ - std::min(bound_, size_ - lits);
    }

    /// Wire i is true if more than `harmless` + i of the literals are.
    Wires count(Lits lits) {
        constexpr std::size_t most_pairs = 2500;
        if (lits.size() == 1) return {lits[0]};
        const std::size_t half = lits.size() / 2;
        const Wires a = count(lits.first(half));
        const Wires b = count(lits.subspan(half));
        const std::size_t below = harmless(half) + harmless(lits.size() - half);
        const std::size_t skipped = harmless(lits.size()) - below;
        const std::size_t most = std::min(bound_ - below, a.size() + b.size());
        if (a.size() * b.size() <= most_pairs || skipped == bound_ - below)
            return merge_directly(a, b, skipped, most);
        const Wires merged = merge_by_network(a, b);
        if (most < merged.size()) forbid({merged[most]});
        const Lits kept = Lits(merged).subspan(skipped, most - skipped);
        return {kept.begin(), kept.end()};
    }

    /// Has a wire for each sum above `skipped` and up to `most`, and forbids the next.
    Wires merge_directly(const Wires& a, const Wires& b, std::size_t skipped, std::size_t most) {
        Wires sums;
        while (skipped + sums.size() < most) sums.emplace_back(fresh_());
        for (std::size_t i = 0; i <= a.size(); ++i)
            for (std::size_t j = skipped + 1 - std::min(i, skipped + 1);
                 j <= b.size() && i + j <= most + 1; ++j) {
                std::vector<Lit> causes;
                if (i > 0) causes.push_back(a[i - 1]);
                if (j > 0) causes.push_back(b[j - 1]);
                if (i + j > most) forbid(std::move(causes));
                else imply(std::move(causes), sums[i + j - skipped - 1]);
            }
        return sums;
    }

    Wires merge_by_network(const Wires& a, const Wires& b) {
        if (a.empty() || b.empty()) return a.empty() ? b : a;
        if (a.size() + b.size() == 2) return merge_directly(a, b, 0, 2);
        const auto every_other = [](const Wires& wires, std::size_t first) {
            Wires some;
            for (std::size_t at = first; at < wires.size(); at += 2) some.push_back(wires[at]);
            return some;
        };
        const Wires odd = merge_by_network(every_other(a, 0), every_other(b, 0));
        const Wires even = merge_by_network(every_other(a, 1), every_other(b, 1));
        Wires merged{odd[0]};
        const auto wire_at = [](const Wires& wires, std::size_t at) {
            return at < wires.size() ? Wires{wires[at]} : Wires();
        };
        for (std::size_t at = 0; merged.size() < a.size() + b.size(); ++at)
            for (const Lit wire : merge_by_network(wire_at(even, at), wire_at(odd, at + 1)))
                merged.push_back(wire);
        return merged;
    }

    void forbid(std::vector<Lit> causes) {
        causes.insert(causes.end(), guard_.begin(), guard_.end());
        add_negation(std::move(causes));
    }
    void imply(std::vector<Lit> causes, Lit effect) {
        causes.push_back(~effect);
        add_negation(std::move(causes));
    }
    void add_negation(std::vector<Lit> lits) {
        for (Lit& lit : lits) lit = ~lit;
        if (normalize(lits)) clauses_.add(lits);
    }

    std::vector<Lit> guard_;
    const std::function<Var()>& fresh_;
    ClauseList& clauses_;
    std::size_t bound_ = 0;
    std::size_t size_ = 0;
};

}  // namespace

/// Core-guided optimisers switch a bound on by a literal that they repeat so often that the others
/// alone could never break it.
void encode_cardinality(Cardinality constraint, const std::function<Var()>& fresh,
                        ClauseList& clauses) {
    auto [lits, bound] = std::move(constraint);
    std::map<Lit, std::int64_t> copies;
    for (const Lit lit : lits) ++copies[lit];
    std::vector<Lit> guard;
    for (const auto& [lit, count] : copies) {
        if (count < 2 || std::ssize(lits) - count > bound) continue;
        guard.push_back(lit);
        std::erase(lits, lit);
        bound -= count;
        break;
    }
    Totalizer(std::move(guard), fresh, clauses).encode(lits, bound);
}

}  // namespace tutti
