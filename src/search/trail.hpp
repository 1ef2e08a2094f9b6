#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <vector>

#include "base/arena.hpp"
#include "base/maps.hpp"

namespace tutti {

using Level = std::uint32_t;

/// Why a literal is true: nothing for a decision or a unit, a clause in the arena, or the false
/// literals of a **short** clause, which is not there.
class Reason {
public:
    Reason() = default;
    constexpr explicit Reason(ClauseRef ref)
        : words_{Lit::from_index(static_cast<std::uint32_t>(ref)), Lit::none()} {}
    constexpr explicit Reason(Lit cause) : words_{cause, cause} {}
    constexpr Reason(Lit first, Lit second) : words_{first, second} {}
    static constexpr Reason none() { return Reason(ClauseRef::none); }

    [[nodiscard]] constexpr bool is_short() const { return words_[1] != Lit::none(); }
    [[nodiscard]] constexpr bool is_long() const { return !is_short() && ref() != ClauseRef::none; }
    /// Of a short clause.
    [[nodiscard]] constexpr Lits causes() const& {
        return {words_.data(), words_[0] == words_[1] ? 1U : 2U};
    }
    [[nodiscard]] Lits causes() && = delete;
    [[nodiscard]] constexpr ClauseRef ref() const {
        return static_cast<ClauseRef>(words_[0].index());
    }
    constexpr bool operator==(const Reason&) const = default;

private:
    std::array<Lit, 2> words_;
};

/// The current assignment, in the order in which it was made.
///
/// After a chronological backtrack (Nadel and Ryvchin 2018) a literal may stand among those of a
/// higher level than its own. It then survives backtracking, and is propagated again. Level 0 is
/// never out of order.
class Trail {
public:
    struct Assignment {
        Level level;
        Reason reason;
        std::uint32_t position;
    };

    void grow(std::uint32_t variables) {
        values_.grow(variables, Value::unknown);
        assignments_.grow(variables);
        lits_.resize(variables);
    }

    [[nodiscard]] std::uint32_t variables() const { return values_.variables(); }
    [[nodiscard]] std::uint32_t size() const { return size_; }
    [[nodiscard]] bool complete() const { return size_ == variables(); }
    [[nodiscard]] Lits lits() const { return {lits_.data(), size_}; }
    Lit operator[](std::uint32_t position) const { return lits_[position]; }

    [[nodiscard]] Value value(Lit lit) const { return values_[lit]; }
    [[nodiscard]] bool is_true(Lit lit) const { return values_[lit] == Value::yes; }
    [[nodiscard]] bool is_false(Lit lit) const { return values_[lit] == Value::no; }
    [[nodiscard]] bool is_assigned(Var var) const { return values_[Lit(var)] != Value::unknown; }
    /// The value that `lit` has at level 0.
    [[nodiscard]] Value fixed(Lit lit) const {
        return values_[lit] != Value::unknown && level(lit) == 0 ? values_[lit] : Value::unknown;
    }

    [[nodiscard]] const Assignment& assignment(Var var) const { return assignments_[var]; }
    [[nodiscard]] Level level(Lit lit) const { return assignments_[lit.var()].level; }
    [[nodiscard]] Reason reason(Lit lit) const { return assignments_[lit.var()].reason; }
    void set_reason(Lit lit, Reason reason) { assignments_[lit.var()].reason = reason; }

    [[nodiscard]] Level level() const { return size32(starts_); }
    /// How many literals precede the decision of a level, from 1 up.
    [[nodiscard]] std::uint32_t start_of(Level level) const { return starts_[level - 1]; }
    [[nodiscard]] Lit decision(Level level) const { return lits_[start_of(level)]; }
    [[nodiscard]] std::uint32_t root_size() const { return starts_.empty() ? size_ : starts_[0]; }

    void decide(Lit lit) {
        starts_.push_back(size_);
        assign(lit, Reason::none(), level());
    }

    void assign(Lit lit, Reason reason, Level at) {
        assert(value(lit) == Value::unknown && (at > 0 || level() == 0));
        values_[lit] = Value::yes;
        values_[~lit] = Value::no;
        assignments_[lit.var()] = {at, reason, size_};
        lits_[size_++] = lit;
        in_order_ &= at == level();
    }

    /// Undoes the levels above `target`. Returns their literals, valid until the next change.
    Lits backtrack(Level target);

private:
    friend class Propagator;  // keeps the fields of its inner loop in registers

    LitMap<Value> values_;
    VarMap<Assignment> assignments_;
    BigVector<Lit> lits_;
    std::uint32_t size_ = 0;
    std::uint32_t propagated_ = 0;
    std::vector<std::uint32_t> starts_;
    bool in_order_ = true;
    std::vector<Lit> undone_;
};

}  // namespace tutti
