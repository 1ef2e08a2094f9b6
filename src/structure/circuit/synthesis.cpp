// A preprocessor or a technology mapper melts several gates into one definition, whose clauses are
// far more than the gates were. So a definition of few operands is taken apart again, by disjoint
// decomposition of its truth table where it has one (Ashenhurst 1957), and else by Shannon's
// expansion. The graph makes no gate twice, so the definitions share what they recover.

#include "structure/circuit/synthesis.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <optional>
#include <utility>

namespace tutti::circuit {
namespace {

constexpr std::size_t widest_table = 8;
using Rows = std::bitset<std::size_t{1} << widest_table>;

/// The rows in which an operand is true.
const Rows& rows_with(std::size_t operand) {
    static const std::array<Rows, widest_table> all = [] {
        std::array<Rows, widest_table> rows;
        for (std::size_t index = 0; index < widest_table; ++index)
            for (std::size_t row = 0; row < rows[index].size(); ++row)
                rows[index][row] = (row >> index & 1) != 0;
        return rows;
    }();
    return all[operand];
}

/// A function that may be anything in the rows of neither set.
struct PartialTable {
    Rows on;
    Rows off;

    PartialTable operator~() const { return {off, on}; }
    [[nodiscard]] bool agrees(const PartialTable& other) const {
        return ((on & other.off) | (off & other.on)).none();
    }
    /// For two that agree.
    PartialTable operator|(const PartialTable& other) const {
        return {on | other.on, off | other.off};
    }
    PartialTable operator&(const Rows& rows) const { return {on & rows, off & rows}; }

    [[nodiscard]] PartialTable cofactor(std::size_t operand, bool value) const {
        const std::size_t shift = std::size_t{1} << operand;
        const PartialTable half = *this & (value ? rows_with(operand) : ~rows_with(operand));
        return half | (value ? PartialTable{half.on >> shift, half.off >> shift}
                             : PartialTable{half.on << shift, half.off << shift});
    }
};

class Decomposer {
public:
    /// For each operand of the table its signal, or none if the table does not depend on it.
    using Operands = std::array<Signal, widest_table>;

    Decomposer(GateGraph& graph, Ticks& ticks) : graph_(graph), ticks_(ticks) {}

    Signal build(PartialTable table, Operands operands) {
        if (table.on.none() || table.off.none()) return GateGraph::constant(table.on.any());
        std::vector<std::size_t> live;
        for (std::size_t index = 0; index < widest_table; ++index) {
            if (operands[index] == Signal::none()) continue;
            const auto [low, high] = cofactors(table, index);
            if (!low.agrees(high)) {
                live.push_back(index);
                continue;
            }
            table = low | high;
            operands[index] = Signal::none();
        }
        std::stable_sort(live.begin(), live.end(),
                         [&](std::size_t a, std::size_t b) { return operands[a] < operands[b]; });
        for (std::size_t second = 1; second < live.size(); ++second)
            for (std::size_t first = 0; first < second; ++first)
                if (merge_pair(table, operands, live[first], live[second]))
                    return build(table, operands);
        return expand(table, operands, live);
    }

private:
    std::array<PartialTable, 2> cofactors(const PartialTable& table, std::size_t operand) {
        ticks_ += 40;
        return {table.cofactor(operand, false), table.cofactor(operand, true)};
    }

    /// If two operands only matter through one gate, puts that in the place of the first.
    bool merge_pair(PartialTable& table, Operands& operands, std::size_t first,
                    std::size_t second) {
        const auto halves = cofactors(table, first);
        const std::array parts{cofactors(halves[0], second), cofactors(halves[1], second)};
        const auto replace = [&](Signal gate, const PartialTable& low, const PartialTable& high) {
            table = (low & ~rows_with(first)) | (high & rows_with(first));
            operands[first] = gate;
            operands[second] = Signal::none();
            return true;
        };
        if (parts[0][0].agrees(parts[1][1]) && parts[0][1].agrees(parts[1][0]))
            return replace(graph_.differ(operands[first], operands[second]),
                           parts[0][0] | parts[1][1], parts[0][1] | parts[1][0]);
        for (const std::size_t a : {0U, 1U})
            for (const std::size_t b : {0U, 1U}) {
                const PartialTable& opposite = parts[1 - a][1 - b];
                const PartialTable beside = parts[a][1 - b] | parts[1 - a][b];
                if (parts[a][1 - b].agrees(parts[1 - a][b]) && beside.agrees(opposite))
                    return replace(
                        graph_.conjoin(operands[first] ^ (a == 0), operands[second] ^ (b == 0)),
                        beside | opposite, parts[a][b]);
            }
        return false;
    }

    /// Splits on the operand that leaves the simplest cofactors.
    Signal expand(const PartialTable& table, Operands operands,
                  const std::vector<std::size_t>& live) {
        std::size_t best = live[0];
        std::size_t least = SIZE_MAX;
        for (const std::size_t index : live) {
            const auto [low, high] = cofactors(table, index);
            if (low.agrees(~high)) {
                const Signal operand = std::exchange(operands[index], Signal::none());
                return graph_.differ(operand, build(low | ~high, operands));
            }
            const std::size_t weight = weight_of(low, live) + weight_of(high, live);
            if (weight >= least) continue;
            least = weight;
            best = index;
        }
        const auto [low, high] = cofactors(table, best);
        const Signal operand = std::exchange(operands[best], Signal::none());
        const Signal otherwise = build(low, operands);
        return graph_.select(operand, build(high, operands), otherwise);
    }

    std::size_t weight_of(const PartialTable& table, const std::vector<std::size_t>& live) {
        std::size_t weight = 1;
        for (const std::size_t index : live)
            if (const auto [low, high] = cofactors(table, index); !low.agrees(high)) weight *= 2;
        return weight;
    }

    GateGraph& graph_;
    Ticks& ticks_;
};

/// Nothing if the cubes have too many nodes for a table.
std::optional<Signal> synthesise_table(GateGraph& graph, const std::vector<Cube>& on,
                                       const std::vector<Cube>& off, Ticks& ticks) {
    Decomposer::Operands operands;
    operands.fill(Signal::none());
    std::array<Rows, 2> covered;
    for (const std::size_t side : {0U, 1U})
        for (const Cube& cube : side == 0 ? on : off) {
            Rows rows = ~Rows();
            for (const Signal signal : cube) {
                std::size_t index = 0;
                while (index < widest_table && operands[index] != Signal::none() &&
                       operands[index].var() != signal.var())
                    ++index;
                if (index == widest_table) return std::nullopt;
                operands[index] = Signal(signal.var());
                rows &= signal.negative() ? ~rows_with(index) : rows_with(index);
            }
            covered[side] |= rows;
        }
    if (off.empty()) covered[1] = ~covered[0];
    return Decomposer(graph, ticks)
        .build({covered[0] & ~covered[1], covered[1] & ~covered[0]}, operands);
}

std::size_t count_signals(const std::vector<Cube>& cubes) {
    std::size_t count = 0;
    for (const Cube& cube : cubes) count += cube.size();
    return count;
}

Signal sum_of_products(GateGraph& graph, std::vector<Cube> cubes) {
    Signal sum = GateGraph::constant(false);
    for (Cube& cube : cubes) {
        std::sort(cube.begin(), cube.end());
        Signal product = GateGraph::constant(true);
        for (const Signal signal : cube) product = graph.conjoin(product, signal);
        sum = graph.disjoin(sum, product);
    }
    return sum;
}

/// The signal that most cubes have, or none if no two share one.
Signal commonest_signal(const std::vector<Cube>& cubes) {
    std::vector<Signal> all;
    for (const Cube& cube : cubes) all.insert(all.end(), cube.begin(), cube.end());
    std::sort(all.begin(), all.end());
    Signal commonest = Signal::none();
    for (std::size_t index = 0, most = 1; index + most < all.size(); ++index)
        for (; index + most < all.size() && all[index + most] == all[index]; ++most)
            commonest = all[index];
    return commonest;
}

}  // namespace

Signal synthesise(GateGraph& graph, std::vector<Cube> on, std::vector<Cube> off, Ticks& ticks) {
    constexpr std::size_t most_factored = 1000;
    const std::size_t signals = count_signals(on);
    ticks += 60 * (signals + count_signals(off));
    if (on.size() <= 1) return sum_of_products(graph, std::move(on));
    if (off.size() == 1) return ~sum_of_products(graph, std::move(off));
    if (const std::optional<Signal> signal = synthesise_table(graph, on, off, ticks))
        return *signal;
    if (!off.empty() && count_signals(off) < signals)
        return ~synthesise(graph, std::move(off), {}, ticks);

    // A wider function is factored until its parts fit into tables.
    const Signal factor = signals > most_factored ? Signal::none() : commonest_signal(on);
    if (factor == Signal::none()) return sum_of_products(graph, std::move(on));
    std::vector<Cube> quotient;
    std::vector<Cube> rest;
    for (Cube& cube : on)
        (std::erase(cube, factor) > 0 ? quotient : rest).push_back(std::move(cube));
    const Signal product = graph.conjoin(factor, synthesise(graph, std::move(quotient), {}, ticks));
    return graph.disjoin(product, synthesise(graph, std::move(rest), {}, ticks));
}

}  // namespace tutti::circuit
