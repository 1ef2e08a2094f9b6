#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <type_traits>

namespace tutti {

/// A variable, numbered densely from 0.
class Var {
public:
    Var() = default;
    constexpr explicit Var(std::uint32_t index) : index_(index) {}

    static constexpr Var none() { return Var(UINT32_MAX); }

    [[nodiscard]] constexpr std::uint32_t index() const { return index_; }
    constexpr auto operator<=>(const Var&) const = default;

private:
    std::uint32_t index_;
};

/// A variable and a sign. The two literals of a variable are neighbours, the positive one first.
class Lit {
public:
    Lit() = default;
    constexpr explicit Lit(Var var, bool negative = false)
        : index_(2 * var.index() + static_cast<std::uint32_t>(negative)) {}

    static constexpr Lit from_index(std::uint32_t index) {
        Lit lit{};
        lit.index_ = index;
        return lit;
    }
    static constexpr Lit none() { return from_index(UINT32_MAX); }

    [[nodiscard]] constexpr std::uint32_t index() const { return index_; }
    [[nodiscard]] constexpr Var var() const { return Var(index_ >> 1); }
    [[nodiscard]] constexpr bool negative() const { return (index_ & 1) != 0; }

    constexpr Lit operator~() const { return from_index(index_ ^ 1); }
    /// This literal, negated if `flip` is set.
    constexpr Lit operator^(bool flip) const {
        return from_index(index_ ^ static_cast<std::uint32_t>(flip));
    }
    constexpr auto operator<=>(const Lit&) const = default;

private:
    std::uint32_t index_;
};

/// Whichever of `a` and `b` is not `known`, without a branch.
constexpr Lit other_of(Lit a, Lit b, Lit known) {
    return Lit::from_index(a.index() ^ b.index() ^ known.index());
}

using Lits = std::span<const Lit>;

/// A literal must fit into 31 bits.
inline constexpr std::uint32_t max_variables = (1U << 30) - 2;

/// An enumeration rather than a `char`, so that a store to one does not alias every pointer.
enum class Value : std::int8_t { no = -1, unknown = 0, yes = 1 };

constexpr Value operator-(Value value) { return static_cast<Value>(-static_cast<int>(value)); }

/// Literal block distance: the number of decision levels in a clause (Audemard and Simon 2009).
using Lbd = std::uint32_t;
/// Marks a lemma that is a shorter form of an irredundant clause.
inline constexpr Lbd replacement_lbd = 0;

/// Consecutive variables or literals, for a range-based loop.
template <typename Key>
class KeyRange {
public:
    struct Iterator {
        std::uint32_t index;

        constexpr Key operator*() const {
            if constexpr (std::is_same_v<Key, Lit>) return Lit::from_index(index);
            else return Key(index);
        }
        constexpr void operator++() { ++index; }
        constexpr bool operator==(const Iterator&) const = default;
    };

    constexpr KeyRange(std::size_t first, std::size_t last)
        : first_(static_cast<std::uint32_t>(first)), last_(static_cast<std::uint32_t>(last)) {}
    [[nodiscard]] constexpr bool contains(Key key) const {
        return key.index() - first_ < last_ - first_;
    }
    [[nodiscard]] constexpr Iterator begin() const { return {first_}; }
    [[nodiscard]] constexpr Iterator end() const { return {last_}; }

private:
    std::uint32_t first_;
    std::uint32_t last_;
};

constexpr KeyRange<Var> all_vars(std::size_t variables) { return {0, variables}; }
constexpr KeyRange<Lit> all_lits(std::size_t variables) { return {0, 2 * variables}; }

/// The size of a container that is known to fit into 32 bits.
template <typename Container>
constexpr std::uint32_t size32(const Container& container) {
    return static_cast<std::uint32_t>(container.size());
}

}  // namespace tutti
