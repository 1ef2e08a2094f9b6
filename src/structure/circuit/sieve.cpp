#include "structure/circuit/sieve.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace tutti::circuit {
namespace {

constexpr std::size_t sample_words = 256;
/// Beyond so many, a clause becomes a candidate only for what no other rules out.
constexpr std::size_t usual_candidates = 512;
constexpr std::size_t most_candidates = 1024;
constexpr std::size_t most_filters = 256;

struct FilterCandidate {
    ClauseIndex clause;
    std::vector<Circuit::Word> falsified;  // in the sample
};

std::vector<FilterCandidate> sample_clauses(const Circuit& circuit, Random& random,
                                            const Charge& charge) {
    std::vector<FilterCandidate> candidates;
    std::vector<Flag> taken(circuit.clauses().size(), false);
    VarMap<Circuit::Word> words(circuit.graph().size());
    for (std::size_t word = 0; word < sample_words; ++word) {
        for (std::uint32_t index = 0; index < circuit.graph().inputs(); ++index)
            words[GateGraph::input(index).var()] = random.next();
        circuit.graph().simulate(words);
        Circuit::Word passed = ~Circuit::Word{0};
        for (FilterCandidate& candidate : candidates)
            passed &= ~(candidate.falsified[word] = ~circuit.satisfying(candidate.clause, words));
        for (ClauseIndex clause = 0; clause < circuit.clauses().size(); ++clause) {
            const bool choosy = candidates.size() >= usual_candidates;
            if (candidates.size() == most_candidates || (passed == 0 && (choosy || word >= 4)))
                break;
            const Circuit::Word falsified = ~circuit.satisfying(clause, words);
            if ((choosy ? falsified & passed : falsified) == 0 ||
                std::exchange(taken[clause], true))
                continue;
            candidates.push_back({clause, std::vector<Circuit::Word>(sample_words, 0)});
            candidates.back().falsified[word] = falsified;
            passed &= ~falsified;
        }
        charge(circuit.simulation_cost() + circuit.clauses().literals());
    }
    return candidates;
}

/// The gates of a clause's cone that are not `paid` for. They are marked so on return.
std::vector<Var> pay_for_cone(const Circuit& circuit, ClauseIndex clause, VarMap<Flag>& paid) {
    std::vector<Var> cone;
    const auto reach = [&](Signal signal) {
        const Var node = signal.var();
        if (circuit.graph().gates().contains(node) && !std::exchange(paid[node], true))
            cone.push_back(node);
    };
    for (const Lit lit : circuit.clauses()[clause]) reach(circuit.signal(lit));
    for (std::size_t next = 0; next < cone.size(); ++next) {
        const GateGraph::Node gate = circuit.graph()[cone[next]];
        reach(gate.a);
        reach(gate.b);
    }
    return cone;
}

/// Covers the sample greedily, by the assignments ruled out for each further gate.
std::vector<ClauseIndex> choose_filters(const Circuit& circuit, Random& random,
                                        const Charge& charge) {
    constexpr std::size_t test_cost = 8;
    const std::vector<FilterCandidate> candidates = sample_clauses(circuit, random, charge);
    std::vector<Circuit::Word> passed(sample_words, ~Circuit::Word{0});
    VarMap<Flag> paid(circuit.graph().size(), false);
    std::vector<ClauseIndex> chosen;
    while (chosen.size() < most_filters) {
        const FilterCandidate* best = nullptr;
        std::size_t best_gain = 0;
        std::size_t best_cost = 1;
        for (const FilterCandidate& candidate : candidates) {
            std::size_t gain = 0;
            for (std::size_t word = 0; word < sample_words; ++word)
                if (const Circuit::Word fresh = passed[word] & candidate.falsified[word];
                    fresh != 0)
                    gain += static_cast<std::size_t>(std::popcount(fresh));
            charge(sample_words);
            if (gain == 0) continue;
            const std::vector<Var> cone = pay_for_cone(circuit, candidate.clause, paid);
            for (const Var gate : cone) paid[gate] = false;
            charge(5 * cone.size());
            const std::size_t cost =
                cone.size() + circuit.clauses()[candidate.clause].size() + test_cost;
            if (gain * best_cost <= best_gain * cost) continue;
            best = &candidate;
            best_gain = gain;
            best_cost = cost;
        }
        if (best == nullptr) break;
        chosen.push_back(best->clause);
        pay_for_cone(circuit, best->clause, paid);
        for (std::size_t word = 0; word < sample_words; ++word)
            passed[word] &= ~best->falsified[word];
    }
    return chosen;
}

/// Takes each time the input that adds the fewest gates to those that depend on earlier ones.
std::vector<std::uint32_t> order_inputs(const GateGraph& graph, std::span<const Signal> roots,
                                        const Charge& charge) {
    const VarMap<std::uint32_t> uses = graph.count_uses(roots);
    const VarMap<std::uint64_t> supports = graph.supports();
    std::vector<std::uint32_t> order(graph.inputs());
    std::iota(order.begin(), order.end(), 0);
    std::uint64_t earlier = 0;
    for (auto next = order.begin(); next != order.end(); ++next) {
        // Ties, as when no gate is left, go by the whole cone.
        std::vector<std::pair<std::size_t, std::size_t>> gates(graph.inputs());
        for (const Var gate : graph.gates()) {
            if (uses[gate] == 0) continue;
            for (std::uint64_t set = supports[gate] & ~earlier; set != 0; set &= set - 1) {
                auto& [added, all] = gates[static_cast<std::size_t>(std::countr_zero(set))];
                added += (supports[gate] & earlier) == 0 ? 1U : 0U;
                ++all;
            }
        }
        std::iter_swap(next,
                       std::min_element(next, order.end(), [&](std::uint32_t a, std::uint32_t b) {
                           return gates[a] < gates[b];
                       }));
        earlier |= std::uint64_t{1} << *next;
        charge(Ticks{graph.size()} * graph.inputs() / 2);
    }
    return order;
}

}  // namespace

Sieve::Sieve(const Circuit& circuit, Random& random, const Charge& charge)
    : graph(circuit.graph().inputs()) {
    GateGraph whole = circuit.graph();
    std::vector<Signal> roots;
    for (const ClauseIndex clause : choose_filters(circuit, random, charge)) {
        std::vector<Signal> signals;
        for (const Lit lit : circuit.clauses()[clause]) signals.push_back(circuit.signal(lit));
        std::sort(signals.begin(), signals.end());
        Signal& root = roots.emplace_back(GateGraph::constant(false));
        for (const Signal signal : signals) root = whole.disjoin(root, signal);
    }
    origins = order_inputs(whole, roots, charge);
    std::vector<Signal> images(graph.inputs());
    for (std::uint32_t index = 0; index < graph.inputs(); ++index)
        images[origins[index]] = GateGraph::input(index);
    filters = graph.copy(whole, images, roots);
    charge(100 * Ticks{whole.size()});
}

}  // namespace tutti::circuit
