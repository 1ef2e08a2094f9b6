// One source for every instruction set: the compiler's vector types, inlined into functions that
// each have a target of their own. Vectors are passed by reference, since the convention for
// passing them by value depends on the target.

#include "structure/circuit/kernels.hpp"

#include <cstddef>
#include <optional>
#include <utility>

namespace tutti::circuit {
namespace {

using Code = Instruction::Code;
using Vector64 [[gnu::vector_size(8), gnu::may_alias]] = std::uint64_t;
using Vector128 [[gnu::vector_size(16), gnu::may_alias]] = std::uint64_t;
using Vector256 [[gnu::vector_size(32), gnu::may_alias]] = std::uint64_t;
using Vector512 [[gnu::vector_size(64), gnu::may_alias]] = std::uint64_t;

template <typename Bits>
struct Triple {
    Bits a;
    Bits b;
    Bits c;
};

/// A sign is left out where the result's, or the order of the operands, does its job.
template <Code code, typename Bits>
[[gnu::always_inline]] inline void compute(Bits& result, const Triple<Bits>& in,
                                           const Triple<Bits>& signs) {
    const Bits a = in.a ^ signs.a;
    const Bits b = in.b ^ signs.b;
    const Bits c = in.c ^ signs.c;
    if constexpr (code == Code::and2) result = a & b;
    if constexpr (code == Code::xor2) result = in.a ^ in.b;
    if constexpr (code == Code::xor3) result = in.a ^ in.b ^ in.c;
    if constexpr (code == Code::xor_of_and) result = (a & b) ^ in.c;
    if constexpr (code == Code::majority) result = (a & b) | (in.c & (a | b));
    if constexpr (code == Code::select) result = (a & in.c) | (in.b & ~in.c);
    if constexpr (code == Code::and3) result = a & b & c;
    if constexpr (code == Code::and_of_or) result = (a | b) & c;
    if constexpr (code == Code::and_of_xor) result = (a ^ in.b) & c;
    if constexpr (code == Code::all_equal) result = (a ^ in.c) | (b ^ in.c);
    if constexpr (code == Code::one_hot) result = (a ^ b ^ c) & ~(a & b);
    if constexpr (code == Code::dot) result = a ^ (c | (a & b));
}

/// No ones and all ones. GCC would fill a vector from a scalar element by element here.
alignas(64) constexpr std::array<std::array<std::int64_t, 8>, 2> sign_masks{
    {{}, {-1, -1, -1, -1, -1, -1, -1, -1}}};

/// The empty assembly hides that all kernels compute the same addresses. GCC would compute those of
/// every vector ahead of the dispatch, and run out of registers.
template <typename Vector>
[[gnu::always_inline]] inline Vector* vectors_at(std::byte* blocks, std::uint32_t offset) {
    auto* vectors = reinterpret_cast<Vector*>(blocks + offset);
    asm volatile("" : "+r"(vectors));
    return vectors;
}

/// Returns whether to go on.
template <Code code, typename Vector>
[[gnu::always_inline]] inline bool execute(const Instruction& instruction, std::byte* blocks) {
    if constexpr (code >= Code::stop) return false;
    constexpr std::size_t vectors = sizeof(Block) / sizeof(Vector);
    const Triple<Vector> signs{
        *reinterpret_cast<const Vector*>(&sign_masks[instruction.negated[0]]),
        *reinterpret_cast<const Vector*>(&sign_masks[instruction.negated[1]]),
        *reinterpret_cast<const Vector*>(&sign_masks[instruction.negated[2]])};
    const Vector* const a = vectors_at<Vector>(blocks, instruction.operands[0]);
    if constexpr (code < Code::stop_if_none) {
        const Vector* const b = vectors_at<Vector>(blocks, instruction.operands[1]);
        const Vector* const c = vectors_at<Vector>(blocks, instruction.operands[2]);
        auto* const result = vectors_at<Vector>(blocks, instruction.result);
#pragma GCC unroll 16
        for (std::size_t index = 0; index < vectors; ++index) {
            Vector value{};
            compute<code, Vector>(value, {a[index], b[index], c[index]}, signs);
            result[index] = value;
        }
        return true;
    } else {
        Vector any{};
#pragma GCC unroll 16
        for (std::size_t index = 0; index < vectors; ++index) any |= a[index] ^ signs.a;
        std::uint64_t lanes = 0;
        for (std::size_t index = 0; index < sizeof(Vector) / sizeof(lanes); ++index)
            lanes |= any[index];
        return lanes != 0;
    }
}

/// Tests the code bit by bit. A processor learns a long pattern of such branches, and not one of
/// indirect jumps, which a `switch` would make.
template <typename Vector, unsigned known = 0, unsigned bit = 8>
[[gnu::always_inline]] inline bool dispatch(const Instruction& instruction, std::byte* blocks) {
    if constexpr (bit == 0) return execute<static_cast<Code>(known), Vector>(instruction, blocks);
    else if ((static_cast<unsigned>(instruction.code) & bit) == 0)
        return dispatch<Vector, known, bit / 2>(instruction, blocks);
    else return dispatch<Vector, known | bit, bit / 2>(instruction, blocks);
}

template <typename Vector>
[[gnu::always_inline]] inline const Instruction* interpret(const Instruction* instruction,
                                                           Block* blocks) {
    while (dispatch<Vector>(*instruction, reinterpret_cast<std::byte*>(blocks))) ++instruction;
    return instruction;
}

const Instruction* interpret_portably(const Instruction* first, Block* blocks) {
    return interpret<Vector64>(first, blocks);
}

#if defined(__ARM_NEON) || defined(__SSE2__)
const Instruction* interpret_with_neon_or_sse2(const Instruction* first, Block* blocks) {
    return interpret<Vector128>(first, blocks);
}
#endif

#if defined(__x86_64__)
[[gnu::target("avx2")]] const Instruction* interpret_with_avx2(const Instruction* first,
                                                               Block* blocks) {
    return interpret<Vector256>(first, blocks);
}

[[gnu::target("avx512f")]] const Instruction* interpret_with_avx512(const Instruction* first,
                                                                    Block* blocks) {
    return interpret<Vector512>(first, blocks);
}
#endif

using Recipes = std::array<std::optional<Recipe>, 256>;

/// Tries the code on every choice of operands and signs, and keeps the first recipe for each table.
template <Code code>
void add_recipes(Recipes& recipes) {
    constexpr std::array<unsigned, 3> leaf_tables{0xaa, 0xcc, 0xf0};
    for (unsigned choice = 0; choice < 27 * 8; ++choice) {
        Recipe recipe{code, {}, {}, false};
        std::array<unsigned, 3> signs{};
        for (unsigned operand = 0, leaves = choice / 8; operand < 3; ++operand, leaves /= 3) {
            recipe.negated[operand] = (choice >> operand & 1) != 0;
            signs[operand] = recipe.negated[operand] ? 0xff : 0;
            recipe.leaves[operand] = static_cast<std::uint8_t>(leaves % 3);
        }
        const auto [a, b, c] = recipe.leaves;
        unsigned table = 0;
        compute<code, unsigned>(table, {leaf_tables[a], leaf_tables[b], leaf_tables[c]},
                                {signs[0], signs[1], signs[2]});
        if (recipes[table & 0xff]) continue;
        recipes[table & 0xff] = recipe;
        recipe.negates_result = true;
        recipes[~table & 0xff] = recipe;
    }
}

template <unsigned... codes>
std::array<Recipe, 256> all_recipes(std::integer_sequence<unsigned, codes...> /*codes*/) {
    Recipes found;
    (add_recipes<static_cast<Code>(codes)>(found), ...);
    std::array<Recipe, 256> recipes{};
    for (std::size_t table = 0; table < recipes.size(); ++table)
        recipes[table] = found[table].value();
    return recipes;
}

}  // namespace

const Recipe& recipe_for(std::uint8_t table) {
    static const std::array<Recipe, 256> recipes = all_recipes(
        std::make_integer_sequence<unsigned, static_cast<unsigned>(Code::stop_if_none)>());
    return recipes[table];
}

std::vector<Interpreter> available_interpreters() {
    std::vector<Interpreter> interpreters;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) interpreters.push_back(interpret_with_avx512);
    if (__builtin_cpu_supports("avx2")) interpreters.push_back(interpret_with_avx2);
#endif
#if defined(__ARM_NEON) || defined(__SSE2__)
    interpreters.push_back(interpret_with_neon_or_sse2);
#endif
    interpreters.push_back(interpret_portably);
    return interpreters;
}

}  // namespace tutti::circuit
