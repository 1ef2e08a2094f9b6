#include "formula/short_clauses.hpp"

#include "platform/scatter.hpp"

namespace tutti {
namespace {

/// A short clause as seen from one of its literals.
struct Entry {
    Lit lit;
    Lit second;
    Lit third;  ///< `none` in a binary clause

    [[nodiscard]] std::size_t key() const { return lit.index(); }
    [[nodiscard]] bool is_binary() const { return third == Lit::none(); }
};

/// Visits the entries of each literal in the order of the clauses, and on one thread at a time.
template <typename Visit>
void for_each_entry(const ClausePieces& clauses, TaskPool& pool, const Visit& visit) {
    constexpr std::size_t wave = 128;
    Scatter<Entry> scatter(pool);
    for (std::size_t first = 0; first < clauses.size(); first += wave)
        scatter.run(
            first, std::min(first + wave, clauses.size()),
            [&](std::size_t piece, const auto& emit) {
                for (const Lits clause : clauses[piece]) {
                    if (clause.size() != 2 && clause.size() != 3) continue;
                    const Lit third = clause.size() == 3 ? clause[2] : Lit::none();
                    emit(Entry{clause[0], clause[1], third});
                    emit(Entry{clause[1], clause[0], third});
                    if (clause.size() == 3) emit(Entry{third, clause[0], clause[1]});
                }
            },
            [&](std::span<const Entry> entries, std::uint32_t /*slot*/) {
                for (const Entry& entry : entries) visit(entry);
            });
}

/// For the two parts of a list: first how many clauses they have, then where the next one goes.
struct Parts {
    std::uint32_t binary;
    std::uint32_t ternary;
};

}  // namespace

ShortClauses::ShortClauses(std::uint32_t variables, const ClausePieces& clauses, TaskPool& pool) {
    TaskPool serial;
    TaskPool& helpers = clauses.size() > 1 ? pool : serial;
    LitMap<Parts> parts(variables, Parts{0, 0});
    for_each_entry(clauses, helpers, [&](const Entry& entry) {
        ++(entry.is_binary() ? parts[entry.lit].binary : parts[entry.lit].ternary);
    });

    std::uint64_t total = 0;
    starts_.reserve(2 * std::size_t{variables});
    for (Parts& own : parts) {
        const Parts count = own;
        starts_.push_back(static_cast<std::uint32_t>(total));
        own = {starts_.back() + 1, starts_.back() + 1 + count.binary};
        total += 1 + count.binary + 2 * std::uint64_t{count.ternary};
        binaries_ += count.binary;
        ternaries_ += count.ternary;
    }
    if (total > UINT32_MAX) throw std::bad_alloc();
    binaries_ /= 2;
    ternaries_ /= 3;

    words_.resize(total);
    for_each_entry(clauses, helpers, [&](const Entry& entry) {
        Parts& next = parts[entry.lit];
        if (entry.is_binary()) {
            words_[next.binary++] = entry.second;
        } else {
            words_[next.ternary++] = entry.second;
            words_[next.ternary++] = entry.third;
        }
    });
    for (const Lit lit : all_lits(variables))
        words_[start(lit)] = Lit::from_index(parts[lit].binary - start(lit) - 1);
}

bool ShortClauses::contains(Lit a, Lit b) const {
    if (partners(a).size() > partners(b).size()) std::swap(a, b);
    const Lits others = partners(a);
    return std::find(others.begin(), others.end(), b) != others.end();
}

}  // namespace tutti
