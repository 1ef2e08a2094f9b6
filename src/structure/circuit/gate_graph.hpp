#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "base/maps.hpp"

namespace tutti::circuit {

/// A node of a `GateGraph`, or its negation. The node is the literal's variable.
using Signal = Lit;

/// Two-input AND and XOR gates, each after its operands. Node 0 is the constant false, and the
/// inputs follow. Constants are folded, and no gate is made twice.
class GateGraph {
public:
    struct Node {
        Signal a;
        Signal b;
        bool is_xor;
    };
    /// The values of a node under 64 assignments.
    using Word = std::uint64_t;

    static constexpr Signal constant(bool value) { return Signal(Var(0), value); }
    static constexpr Signal input(std::uint32_t index) { return Signal(Var(1 + index)); }

    explicit GateGraph(std::uint32_t inputs = 0) : inputs_(inputs), nodes_(1 + inputs) {}

    Signal conjoin(Signal a, Signal b);
    Signal disjoin(Signal a, Signal b) { return ~conjoin(~a, ~b); }
    Signal differ(Signal a, Signal b);
    Signal select(Signal condition, Signal then, Signal otherwise);

    /// Makes the gates that `roots` have in another graph, with these signals for its inputs, and
    /// returns the roots' images.
    std::vector<Signal> copy(const GateGraph& other, std::span<const Signal> inputs,
                             std::span<const Signal> roots);

    /// Fills in the gates' words from the inputs'.
    void simulate(VarMap<Word>& words) const;
    static Word value(const VarMap<Word>& words, Signal signal) {
        return words[signal.var()] ^ (signal.negative() ? ~Word{0} : 0);
    }

    /// For each node, how many gates and roots use it, among those that the roots need.
    [[nodiscard]] VarMap<std::uint32_t> count_uses(std::span<const Signal> roots) const;
    /// For each node, the inputs that it rests on, as a set. There must be at most 64.
    [[nodiscard]] VarMap<std::uint64_t> supports() const;

    [[nodiscard]] std::uint32_t inputs() const { return inputs_; }
    [[nodiscard]] std::uint32_t size() const { return nodes_.variables(); }
    [[nodiscard]] KeyRange<Var> gates() const { return {1 + inputs_, size()}; }
    const Node& operator[](Var node) const { return nodes_[node]; }

private:
    Signal find_or_add(Node node);

    std::uint32_t inputs_;
    VarMap<Node> nodes_;
    std::unordered_map<std::uint64_t, Var> by_operands_;
};

}  // namespace tutti::circuit
