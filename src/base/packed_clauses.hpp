#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

#include "base/varint.hpp"

namespace tutti {

/// Clauses as the user gave them, in about three bytes a literal: each DIMACS literal is the
/// varint of twice its variable plus its sign, and a zero byte ends a clause.
using PackedClauses = std::string;

constexpr std::uint32_t variable_of(int literal) {
    return literal < 0 ? 0U - static_cast<std::uint32_t>(literal)
                       : static_cast<std::uint32_t>(literal);
}

inline void pack_clause(std::span<const int> clause, PackedClauses& packed) {
    for (const int literal : clause)
        write_varint(2 * variable_of(literal) + (literal < 0 ? 1 : 0), std::back_inserter(packed));
    packed += '\0';
}

/// Calls `on_literal(variable, negative)` for each literal and `on_end()` after each clause.
template <typename OnLiteral, typename OnEnd>
void unpack(std::string_view packed, const OnLiteral& on_literal, const OnEnd& on_end) {
    for (const char *at = packed.data(), *end = at + packed.size(); at != end;) {
        const std::uint32_t code = read_varint(at);
        if (code == 0) on_end();
        else on_literal(code >> 1, (code & 1) != 0);
    }
}

/// Constraints that at most so many literals are true. Each is packed like a clause, with its bound
/// plus 2 for the first variable.
using PackedBounds = PackedClauses;

inline void pack_at_most(std::span<const int> literals, std::int64_t bound, PackedBounds& packed) {
    const auto code =
        static_cast<std::uint32_t>(2 + std::clamp<std::int64_t>(bound, -1, std::ssize(literals)));
    write_varint(2 * code, std::back_inserter(packed));
    pack_clause(literals, packed);
}

inline void pack_at_least(std::span<const int> literals, std::int64_t bound, PackedBounds& packed) {
    std::vector<int> negations;
    for (const int literal : literals) negations.push_back(-literal);
    pack_at_most(negations, std::ssize(literals) - std::max<std::int64_t>(bound, 0), packed);
}

/// Calls `visit(literals)` for each list.
template <typename Visit>
void for_each_list(std::string_view packed, const Visit& visit) {
    std::vector<int> literals;
    unpack(
        packed,
        [&](std::uint32_t variable, bool negative) {
            literals.push_back(static_cast<int>(variable) * (negative ? -1 : 1));
        },
        [&] {
            visit(std::span<const int>(literals));
            literals.clear();
        });
}

/// Calls `visit(literals, bound)` for each constraint.
template <typename Visit>
void for_each_bound(std::string_view packed, const Visit& visit) {
    for_each_list(packed, [&](std::span<const int> list) {
        visit(list.subspan(1), std::int64_t{list[0]} - 2);
    });
}

/// A formula as the user gave it, in pieces that can be read in parallel.
struct PackedFormula {
    std::vector<PackedClauses> pieces;
    std::vector<std::vector<int>> xors;  ///< in each, an odd number of literals is true
    PackedBounds bounds;
    std::uint32_t largest_variable = 0;  ///< named by a clause
    std::uint64_t clauses = 0;

    [[nodiscard]] bool empty() const { return pieces.empty() && xors.empty() && bounds.empty(); }
};

}  // namespace tutti
