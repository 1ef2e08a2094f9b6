#include "structure/circuit/program.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "structure/circuit/lut_mapping.hpp"

namespace tutti::circuit {
namespace {

/// Computes a node, or tests whether a signal is true in any lane.
struct ProgramStep {
    Signal signal;
    bool is_test;
};

/// Depth first, which keeps few values waiting for their users.
std::vector<ProgramStep> order_steps(const GateGraph& graph, const VarMap<Lut>& luts,
                                     std::span<const Signal> tests) {
    std::vector<ProgramStep> steps;
    VarMap<Flag> seen(graph.size(), false);
    std::vector<std::pair<Var, std::size_t>> path;  // a gate, and how many of its leaves are left
    const auto enter = [&](Var node) {
        if (graph.gates().contains(node) && !std::exchange(seen[node], true))
            path.emplace_back(node, luts[node].size);
    };
    for (const Signal test : tests) {
        enter(test.var());
        while (!path.empty()) {
            auto& [gate, left] = path.back();
            if (left > 0) {
                enter(luts[gate].leaves[--left]);
            } else {
                steps.push_back({Signal(gate), false});
                path.pop_back();
            }
        }
        steps.push_back({test, true});
    }
    return steps;
}

/// Gives out blocks, the one freed last first, so that those in use stay in the nearest cache.
class BlockAllocator {
public:
    explicit BlockAllocator(const GateGraph& graph)
        : blocks_(graph.size(), graph.inputs()),
          readers_(graph.size(), 0),
          size_(graph.inputs() + 1) {
        for (std::uint32_t index = 0; index < graph.inputs(); ++index)
            blocks_[GateGraph::input(index).var()] = index;
        for (const Var node : all_vars(graph.inputs() + 1)) keep(node);
    }

    void expect_read(Var node) { ++readers_[node]; }
    /// Its block is never freed.
    void keep(Var node) { ++readers_[node]; }

    /// These two return the block's offset in bytes.
    std::uint32_t read(Var node) {
        if (--readers_[node] == 0) free_.push_back(blocks_[node]);
        return blocks_[node] * std::uint32_t{sizeof(Block)};
    }
    std::uint32_t write(Var node) {
        if (free_.empty()) free_.push_back(size_++);
        blocks_[node] = free_.back();
        free_.pop_back();
        return blocks_[node] * std::uint32_t{sizeof(Block)};
    }
    [[nodiscard]] std::uint32_t size() const { return size_; }

private:
    VarMap<std::uint32_t> blocks_;  // the constant false has the one after the inputs'
    VarMap<std::uint32_t> readers_;
    std::vector<std::uint32_t> free_;
    std::uint32_t size_;
};

/// Turns steps into instructions. A block may hold the negation of its node, if a recipe has left
/// it so, and its readers make up for that.
class Emitter {
public:
    Emitter(const VarMap<Lut>& luts, BlockAllocator& allocator)
        : luts_(luts), allocator_(allocator), negated_(luts.variables(), false) {}

    Instruction compute(Var gate) {
        const Lut& lut = luts_[gate];
        std::array<std::uint32_t, 3> leaves{};
        unsigned flipped = 0;
        for (unsigned index = 0; index < lut.size; ++index) {
            leaves[index] = allocator_.read(lut.leaves[index]);
            if (negated_[lut.leaves[index]]) flipped |= 1U << index;
        }
        unsigned table = 0;
        for (unsigned row = 0; row < 8; ++row) table |= (lut.table >> (row ^ flipped) & 1U) << row;
        const Recipe& recipe = recipe_for(static_cast<std::uint8_t>(table));
        negated_[gate] = recipe.negates_result;
        const auto [a, b, c] = recipe.leaves;
        return {
            recipe.code, recipe.negated, {leaves[a], leaves[b], leaves[c]}, allocator_.write(gate)};
    }

    Instruction look_at(Signal signal, Instruction::Code code) {
        return {code,
                {negated_[signal.var()] != signal.negative()},
                {allocator_.read(signal.var())},
                0};
    }

private:
    const VarMap<Lut>& luts_;
    BlockAllocator& allocator_;
    VarMap<Flag> negated_;
};

}  // namespace

Program::Program(GateGraph graph, std::span<const Signal> filters, std::uint32_t loop_inputs)
    : entries(loop_inputs + 1, 0) {
    VarMap<std::uint64_t> supports = graph.supports();
    const auto level = [&](Var node) {
        return std::min(static_cast<std::uint32_t>(std::countr_zero(supports[node])), loop_inputs);
    };
    const auto is_slower = [&](Signal a, Signal b) { return level(a.var()) > level(b.var()); };

    std::vector<Signal> tests(filters.begin(), filters.end());
    std::stable_sort(tests.begin(), tests.end(), is_slower);
    Signal passed = GateGraph::constant(true);
    for (Signal& test : tests) test = passed = graph.conjoin(passed, test);
    tests.erase(std::unique(tests.begin(), tests.end()), tests.end());
    supports = graph.supports();

    VarMap<float> costs(graph.size());
    for (const Var gate : graph.gates()) costs[gate] = 1 / static_cast<float>(1U << level(gate));
    const VarMap<Lut> luts = map_to_luts(graph, tests, costs);
    std::vector<ProgramStep> steps = order_steps(graph, luts, tests);
    std::stable_sort(steps.begin(), steps.end(),
                     [&](ProgramStep a, ProgramStep b) { return is_slower(a.signal, b.signal); });

    BlockAllocator allocator(graph);
    allocator.keep(passed.var());
    allocator.expect_read(passed.var());
    for (const auto [signal, is_test] : steps) {
        const Var node = signal.var();
        for (const Var operand : is_test ? std::span(&node, 1) : luts[node].operands()) {
            allocator.expect_read(operand);
            if (level(operand) > level(node)) allocator.keep(operand);
        }
    }

    Emitter emitter(luts, allocator);
    for (const auto [signal, is_test] : steps) {
        instructions.push_back(is_test ? emitter.look_at(signal, Instruction::Code::stop_if_none)
                                       : emitter.compute(signal.var()));
        std::fill_n(entries.begin(), level(signal.var()), instructions.size());
    }
    instructions.push_back(emitter.look_at(passed, Instruction::Code::stop));
    blocks = allocator.size();
}

}  // namespace tutti::circuit
