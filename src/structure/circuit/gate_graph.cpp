#include "structure/circuit/gate_graph.hpp"

#include <algorithm>
#include <utility>

namespace tutti::circuit {

/// The operands of an AND are in rising order, and those of an XOR in falling order.
Signal GateGraph::find_or_add(Node node) {
    const std::uint64_t key = std::uint64_t{node.a.index()} << 32 | node.b.index();
    const auto [place, is_new] = by_operands_.try_emplace(key, size());
    if (is_new) nodes_.grow(size() + 1, node);
    return Signal(place->second);
}

Signal GateGraph::conjoin(Signal a, Signal b) {
    if (b < a) std::swap(a, b);
    if (a == constant(false) || a == ~b) return constant(false);
    if (a == constant(true) || a == b) return b;
    return find_or_add({a, b, false});
}

Signal GateGraph::differ(Signal a, Signal b) {
    if (b < a) std::swap(a, b);
    const bool negated = a.negative() != b.negative();
    if (a.var() == b.var()) return constant(negated);
    if (a.var() == constant(false).var()) return Signal(b.var(), negated);
    return find_or_add({Signal(b.var()), Signal(a.var()), true}) ^ negated;
}

Signal GateGraph::select(Signal condition, Signal then, Signal otherwise) {
    if (then == otherwise) return then;
    if (then == ~otherwise) return differ(condition, otherwise);
    if (condition.negative()) return select(~condition, otherwise, then);
    if (then.negative()) return ~select(condition, ~then, ~otherwise);
    const Signal taken = conjoin(condition, then);
    return disjoin(taken, conjoin(~condition, otherwise));
}

std::vector<Signal> GateGraph::copy(const GateGraph& other, std::span<const Signal> inputs,
                                    std::span<const Signal> roots) {
    const VarMap<std::uint32_t> uses = other.count_uses(roots);
    VarMap<Signal> images(other.size(), constant(false));
    const auto image = [&](Signal signal) { return images[signal.var()] ^ signal.negative(); };
    for (std::uint32_t index = 0; index < other.inputs(); ++index)
        images[input(index).var()] = inputs[index];
    by_operands_.reserve(size() + other.size());
    for (const Var gate : other.gates()) {
        if (uses[gate] == 0) continue;
        const auto [a, b, is_xor] = other[gate];
        images[gate] = is_xor ? differ(image(a), image(b)) : conjoin(image(a), image(b));
    }
    std::vector<Signal> copies(roots.size());
    std::transform(roots.begin(), roots.end(), copies.begin(), image);
    return copies;
}

void GateGraph::simulate(VarMap<Word>& words) const {
    words[constant(false).var()] = 0;
    for (const Var gate : gates()) {
        const Word a = value(words, nodes_[gate].a);
        const Word b = value(words, nodes_[gate].b);
        words[gate] = nodes_[gate].is_xor ? a ^ b : a & b;
    }
}

VarMap<std::uint32_t> GateGraph::count_uses(std::span<const Signal> roots) const {
    VarMap<std::uint32_t> uses(size(), 0);
    for (const Signal root : roots) ++uses[root.var()];
    for (std::uint32_t index = size() - 1; index > inputs_; --index) {
        if (uses[Var(index)] == 0) continue;
        ++uses[nodes_[Var(index)].a.var()];
        ++uses[nodes_[Var(index)].b.var()];
    }
    return uses;
}

VarMap<std::uint64_t> GateGraph::supports() const {
    VarMap<std::uint64_t> sets(size(), 0);
    for (std::uint32_t index = 0; index < inputs_; ++index)
        sets[input(index).var()] = std::uint64_t{1} << index;
    for (const Var gate : gates())
        sets[gate] = sets[nodes_[gate].a.var()] | sets[nodes_[gate].b.var()];
    return sets;
}

}  // namespace tutti::circuit
