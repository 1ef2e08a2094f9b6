#include "proof/parity_prover.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <map>
#include <utility>

namespace tutti {
namespace {

/// Calls `visit` with the four clauses which say that `a` is the XOR of `b` and `c`.
template <typename Visit>
void for_each_xor_clause(Lit a, Lit b, Lit c, const Visit& visit) {
    for (const bool flip_b : {false, true})
        for (const bool flip_c : {false, true})
            visit(std::array{a ^ (flip_b == flip_c), b ^ flip_b, c ^ flip_c});
}

std::uint32_t bits_of(std::size_t number) {
    return static_cast<std::uint32_t>(std::bit_width(number));
}

}  // namespace

// A trie has fewer inner nodes than leaves, and each pass halves the number of rows.
std::size_t ParityProver::most_variables(std::size_t constraints, std::size_t literals) {
    return 2 + literals * (1 + bits_of(constraints));
}

// Most variables cancel within a few passes.
Ticks ParityProver::estimate(std::size_t constraints, std::size_t literals) {
    constexpr Ticks node = 32 * ProofBuilder::typical_step;
    return node * literals * (1 + bits_of(constraints) / 3);
}

bool ParityProver::holds(std::span<const Row> rows, std::uint32_t ids) const {
    const auto is_lower = [&](std::uint32_t node, std::uint32_t height) {
        return node == empty || (node < nodes_.size() && nodes_[node].height < height);
    };
    return std::ranges::all_of(rows, [&](Row row) { return is_lower(row.root, 32); }) &&
           std::ranges::all_of(nodes_, [&](const Node& node) {
               return node.var.index() < ids && is_lower(node.children[0], node.height) &&
                      is_lower(node.children[1], node.height);
           });
}

Lit ParityProver::literal_of(std::uint32_t node) const {
    return node == empty ? ProofBuilder::never : Lit(nodes_[node].var);
}

/// Goes on below the nodes for which `visit` returns true. A trie is at most 32 deep.
template <typename Visit>
void ParityProver::walk(std::uint32_t node, const Visit& visit) const {
    if (node == empty || !visit(node)) return;
    for (const std::uint32_t child : nodes_[node].children) walk(child, visit);
}

std::uint32_t ParityProver::join(Halves halves, ProofBuilder& proof) {
    const auto [low, high] = halves;
    if (low == empty || high == empty) return low == empty ? high : low;
    const Lit sum = proof.fresh();
    for_each_xor_clause(sum, literal_of(low), literal_of(high),
                        [&](Lits clause) { proof.add(clause); });
    const std::uint32_t key = nodes_[low].key;
    nodes_.push_back({sum.var(), key, bits_of(key ^ nodes_[high].key), halves, true});
    return size32(nodes_) - 1;
}

std::uint32_t ParityProver::plant_sorted(std::span<const Var> vars, ProofBuilder& proof) {
    if (vars.empty()) return empty;
    if (vars.size() == 1) {
        nodes_.push_back({vars[0], vars[0].index(), 0, {empty, empty}, false});
        return size32(nodes_) - 1;
    }
    const std::uint32_t bit = std::bit_floor(vars.front().index() ^ vars.back().index());
    const auto lows = static_cast<std::size_t>(
        std::ranges::count_if(vars, [bit](Var var) { return (var.index() & bit) == 0; }));
    return join({plant_sorted(vars.first(lows), proof), plant_sorted(vars.subspan(lows), proof)},
                proof);
}

/// Defines the trie of a constraint over distinct variables, and claims nothing yet.
ParityProver::Row ParityProver::plant(Lits lits, ProofBuilder& proof) {
    std::vector<Var> vars;
    bool odd = true;
    for (const Lit lit : lits) {
        vars.push_back(lit.var());
        odd = odd != lit.negative();
    }
    std::sort(vars.begin(), vars.end());
    assert(std::ranges::adjacent_find(vars) == vars.end());
    return {plant_sorted(vars, proof), odd};
}

void ParityProver::establish(Row row, ProofBuilder& proof) {
    proof.add({claim_of(row)}, claims_);
    proof.remove_all(lemmas_);
}

std::vector<ParityProver::Row> ParityProver::rows_of(const Summands& summands,
                                                     ProofBuilder& proof) {
    std::vector<Row> rows = summands.rows;
    for (const Lits lits : summands.short_xors) {
        const Row row = rows.emplace_back(plant(lits, proof));
        std::vector<Var> cases;
        for (const Lit lit : lits.subspan(1)) cases.push_back(lit.var());
        std::vector<Lit> claim{claim_of(row)};
        proof.split(claim, cases, lemmas_);
        establish(row, proof);
    }
    for (const Lits lits : summands.exactly_one) {
        const Row row = rows.emplace_back(plant(lits, proof));
        for (const Lit lit : lits) proof.add({claim_of(row), ~lit}, lemmas_);
        establish(row, proof);
    }
    return rows;
}

ParityProver::Halves ParityProver::halves_of(std::uint32_t node, std::uint32_t height) const {
    if (nodes_[node].height == height) return nodes_[node].children;
    return (nodes_[node].key >> (height - 1) & 1) == 0 ? Halves{node, empty} : Halves{empty, node};
}

/// Returns the trie of the variables that just one of the two has, and proves that its root is the
/// XOR of theirs.
std::uint32_t ParityProver::add(std::uint32_t a, std::uint32_t b, ProofBuilder& proof) {
    if (a == empty || b == empty) return a == empty ? b : a;
    if (nodes_[a].var == nodes_[b].var) return empty;
    const std::uint32_t height =
        std::max({nodes_[a].height, nodes_[b].height, bits_of(nodes_[a].key ^ nodes_[b].key)});
    const Halves of_a = halves_of(a, height);
    const Halves of_b = halves_of(b, height);
    const Halves of_sum{add(of_a[0], of_b[0], proof), add(of_a[1], of_b[1], proof)};
    const std::uint32_t sum = join(of_sum, proof);
    if (nodes_[a].height < height && nodes_[b].height < height) return sum;  // by its definition

    // Given the three roots, the low halves of all but one that branch here determine the rest.
    std::vector<Var> cases;
    for (const auto& [low, high] : {of_a, of_b, of_sum})
        if (low != empty && high != empty) cases.push_back(nodes_[low].var);
    cases.pop_back();
    std::vector<Lit> lemma;
    for_each_xor_clause(literal_of(sum), literal_of(a), literal_of(b), [&](Lits clause) {
        lemma.assign(clause.begin(), clause.end());
        proof.split(lemma, cases, lemmas_);
        proof.add(lemma, lemmas_);
    });
    return sum;
}

/// Puts rows that share many variables side by side, so that their sums stay short.
std::vector<ParityProver::Row> ParityProver::in_pairs(const std::vector<Row>& rows,
                                                      ProofBuilder& proof) const {
    using Pair = std::array<std::uint32_t, 2>;
    std::vector<Pair> occurrences;  // a variable and a row
    for (std::uint32_t row = 0; row < rows.size(); ++row)
        walk(rows[row].root, [&](std::uint32_t node) {
            if (nodes_[node].height == 0) occurrences.push_back({nodes_[node].key, row});
            return true;
        });
    std::sort(occurrences.begin(), occurrences.end());
    proof.charge(2 * ProofBuilder::typical_step * occurrences.size());

    std::map<Pair, std::uint32_t> shared;
    for (std::size_t i = 1; i < occurrences.size(); ++i)
        if (occurrences[i - 1][0] == occurrences[i][0])
            ++shared[{occurrences[i - 1][1], occurrences[i][1]}];
    std::vector<std::pair<Pair, std::uint32_t>> candidates(shared.begin(), shared.end());
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const auto& x, const auto& y) { return x.second > y.second; });

    std::vector<Row> ordered;
    std::vector<bool> paired(rows.size(), false);
    for (const auto& [pair, count] : candidates) {
        if (paired[pair[0]] || paired[pair[1]]) continue;
        for (const std::uint32_t row : pair) {
            paired[row] = true;
            ordered.push_back(rows[row]);
        }
    }
    for (std::size_t row = 0; row < rows.size(); ++row)
        if (!paired[row]) ordered.push_back(rows[row]);
    return ordered;
}

/// Deletes the definitions from node `first` on that the kept rows do not need.
void ParityProver::prune(std::size_t first, std::span<const Row> kept, ProofBuilder& proof) {
    std::vector<bool> needed(nodes_.size() - first, false);
    for (const Row row : kept)
        walk(row.root, [&](std::uint32_t node) {
            if (node >= first) needed[node - first] = true;
            return node >= first;  // children are older than their parents
        });
    proof.charge(2 * needed.size());
    for (std::size_t index = first; index < nodes_.size(); ++index) {
        Node& node = nodes_[index];
        if (needed[index - first] || !std::exchange(node.defined, false)) continue;
        for_each_xor_clause(Lit(node.var), literal_of(node.children[0]),
                            literal_of(node.children[1]),
                            [&](Lits clause) { proof.remove(clause); });
    }
}

/// `target` is another trie of the sum's variables, on whose root the lemma is, or else `empty`.
void ParityProver::derive(Lits lemma, std::uint32_t target, const Summands& summands,
                          ProofBuilder& proof) {
    const std::size_t first = nodes_.size();
    proof.open(lemma);
    std::vector<Row> rows = rows_of(summands, proof);
    while (rows.size() > 1) {
        const std::vector<Row> pairs = in_pairs(std::exchange(rows, {}), proof);
        for (std::size_t i = 1; i < pairs.size(); i += 2) {
            const Row sum{add(pairs[i - 1].root, pairs[i].root, proof),
                          pairs[i - 1].odd != pairs[i].odd};
            establish(rows.emplace_back(sum), proof);
        }
        if (pairs.size() % 2 == 1) rows.push_back(pairs.back());
        prune(first, rows, proof);
    }
    assert(rows.size() == 1);
    if (target != empty) add(rows[0].root, target, proof);
    proof.conclude();
    proof.remove_all(lemmas_);
    proof.remove_all(claims_);
    prune(first, {}, proof);
    nodes_.resize(first);
    proof.close();
}

ParityProver::Row ParityProver::derive_row(Lits lits, const Summands& summands,
                                           ProofBuilder& proof) {
    const Row row = plant(lits, proof);
    const Lit claim = claim_of(row);
    derive(lits.empty() ? Lits() : Lits(&claim, 1), row.root, summands, proof);
    return row;
}

void ParityProver::derive_clause(Lits clause, const Summands& summands, ProofBuilder& proof) {
    derive(clause, empty, summands, proof);
}

}  // namespace tutti
