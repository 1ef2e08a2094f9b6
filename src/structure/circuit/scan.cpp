#include "structure/circuit/scan.hpp"

#include <algorithm>
#include <bit>

#include "structure/circuit/program.hpp"

namespace tutti::circuit {
namespace {

constexpr Ticks instruction_cost = 3;
constexpr Ticks compiled_gate_cost = 250;
constexpr Ticks survivor_cost = 50;

/// The block in which each lane has one bit of its own number.
Block lane_pattern(std::uint32_t bit) {
    Block block{};
    for (std::size_t lane = 0; lane < 1U << lane_bits; ++lane)
        block.words[lane / 64] |= std::uint64_t{lane >> bit & 1} << lane % 64;
    return block;
}

}  // namespace

/// Checks the assignments that have passed the sieve against all clauses, 64 at a time.
class Scan::Survivors {
public:
    Survivors(const Scan& scan, const Charge& charge) : scan_(scan), charge_(charge) {}

    /// Takes the lanes of a block. Bit i of an assignment is the value of the sieve's input i, and
    /// `common` has those that the lanes share.
    void add(const Block& block, bool negated, std::uint64_t common) {
        for (std::uint64_t index = 0; index < block.words.size(); ++index)
            for (std::uint64_t word = negated ? ~block.words[index] : block.words[index];
                 word != 0 && !model; word &= word - 1) {
                const std::uint64_t lane =
                    64 * index + static_cast<std::uint64_t>(std::countr_zero(word));
                if (lane >> scan_.lane_inputs_ != 0) return;
                waiting_.push_back(common | lane << scan_.loop_inputs_);
                if (waiting_.size() == 64) check();
            }
    }

    void check() {
        if (waiting_.empty()) return;
        const Circuit& circuit = scan_.circuit_;
        words_.grow(circuit.graph().size());
        for (std::uint32_t input = 0; input < circuit.graph().inputs(); ++input) {
            Circuit::Word word = 0;
            for (const std::uint64_t assignment : waiting_)
                word = word << 1 | (assignment >> input & 1);
            words_[GateGraph::input(scan_.sieve_.origins[input]).var()] = word;
        }
        circuit.graph().simulate(words_);
        Ticks ticks = circuit.simulation_cost() + survivor_cost * waiting_.size();
        if (const Circuit::Word models = circuit.satisfying_all(words_, ticks); models != 0)
            model = circuit.assignment(words_, std::countr_zero(models));
        charge_(ticks);
        waiting_.clear();
    }

    std::optional<VarMap<Flag>> model;

private:
    const Scan& scan_;
    const Charge& charge_;
    std::vector<std::uint64_t> waiting_;
    VarMap<Circuit::Word> words_;
};

Scan::Scan(const Circuit& circuit, const Sieve& sieve, Interpreter interpreter,
           std::uint32_t most_loop_inputs)
    : circuit_(circuit),
      sieve_(sieve),
      interpreter_(interpreter),
      lane_inputs_(std::min(sieve.graph.inputs(), lane_bits)),
      loop_inputs_(std::min(sieve.graph.inputs() - lane_inputs_, most_loop_inputs)),
      fixed_inputs_(sieve.graph.inputs() - lane_inputs_ - loop_inputs_) {}

Ticks Scan::expected_cost() const {
    return sieve_.graph.size() * (compiled_gate_cost + (instruction_cost << loop_inputs_) / 4);
}

std::optional<VarMap<Flag>> Scan::search(std::uint64_t part, const Charge& charge) const {
    GateGraph graph(loop_inputs_ + lane_inputs_);
    std::vector<Signal> inputs;
    for (std::uint32_t index = 0; index < graph.inputs(); ++index)
        inputs.push_back(GateGraph::input(index));
    for (std::uint32_t index = 0; index < fixed_inputs_; ++index)
        inputs.push_back(GateGraph::constant((part >> index & 1) != 0));
    const std::vector<Signal> filters = graph.copy(sieve_.graph, inputs, sieve_.filters);
    charge(compiled_gate_cost * (graph.size() + sieve_.graph.size() / 8 + 100));
    const Program program(std::move(graph), filters, loop_inputs_);

    std::vector<Block> blocks(program.blocks);
    for (std::uint32_t bit = 0; bit < lane_inputs_; ++bit)
        blocks[loop_inputs_ + bit] = lane_pattern(bit);
    Survivors survivors(*this, charge);
    const Instruction* const first = program.instructions.data();
    std::uint32_t level = loop_inputs_;
    for (std::uint64_t count = 0; count >> loop_inputs_ == 0 && !survivors.model;) {
        for (std::uint32_t input = 0; input <= level && input < loop_inputs_; ++input)
            blocks[input].words.fill(0 - (count >> input & 1));
        const std::size_t entry = program.entries[level];
        const Instruction* const last = interpreter_(first + entry, blocks.data());
        const auto stop = static_cast<std::size_t>(last - first);
        charge(instruction_cost * (stop - entry + 8));
        if (last->code == Instruction::Code::stop)
            survivors.add(blocks[last->operands[0] / sizeof(Block)], last->negated[0],
                          count | part * assignments_in_part());
        // No input below the level of a failed test can make it hold.
        std::uint32_t failed = 0;
        while (stop < program.entries[failed]) ++failed;
        count = ((count >> failed) + 1) << failed;
        level = static_cast<std::uint32_t>(std::countr_zero(count));
    }
    if (!survivors.model) survivors.check();
    return std::move(survivors.model);
}

}  // namespace tutti::circuit
