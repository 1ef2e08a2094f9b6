#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace tutti::circuit {

/// A block holds the values of one signal in 2^`lane_bits` **lanes**, each with an assignment of
/// its own. It is the same on every machine, so that the instruction set changes only the speed.
inline constexpr std::uint32_t lane_bits = 11;
struct alignas(64) Block {
    std::array<std::uint64_t, (1U << lane_bits) / 64> words;
};

/// One step of a program. Blocks are named by their offsets in bytes.
struct Instruction {
    /// Up to the order and signs of the operands and the sign of the result, the first twelve are
    /// all the functions of three operands.
    enum class Code : std::uint8_t {
        and2,
        xor2,
        xor3,
        xor_of_and,
        majority,
        select,
        and3,
        and_of_or,
        and_of_xor,
        all_equal,
        one_hot,
        dot,
        stop_if_none,  ///< of the first operand's lanes is true
        stop,
    };

    Code code;
    std::array<bool, 3> negated;  ///< for each operand
    std::array<std::uint32_t, 3> operands;
    std::uint32_t result;
};

/// How to compute a truth table of three leaves.
struct Recipe {
    Instruction::Code code;
    std::array<bool, 3> negated;
    std::array<std::uint8_t, 3> leaves;  ///< which one each operand is
    bool negates_result;                 ///< whether the result is the table's negation
};
/// Bit m of the table is the value when leaf i has bit i of m.
const Recipe& recipe_for(std::uint8_t table);

/// Executes instructions until one stops it, and returns that one.
using Interpreter = const Instruction* (*)(const Instruction* first, Block* blocks);

/// Those that this machine can run, the fastest first. They all compute the same.
std::vector<Interpreter> available_interpreters();

}  // namespace tutti::circuit
