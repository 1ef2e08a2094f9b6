#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "search/analyzer.hpp"
#include "search/lesson.hpp"
#include "search/view.hpp"

namespace tutti {

/// Chooses the next decision variable. It is called once for each decision, conflict or backtrack,
/// never for each literal. Branchers take turns only at level 0.
class Brancher {
public:
    Brancher() = default;
    Brancher(const Brancher&) = delete;
    Brancher& operator=(const Brancher&) = delete;
    virtual ~Brancher() = default;

    /// Adds variables. Among untouched ones, the last is preferred.
    virtual void grow(std::uint32_t variables) = 0;
    /// Carries the scores over to a new generation.
    virtual void renumber(const Origins& origins) = 0;

    /// The best unassigned variable. There must be one.
    virtual Var next() = 0;
    [[nodiscard]] virtual bool prefers(Var a, Var b) const = 0;
    /// The value to try, for a brancher that chooses literals.
    [[nodiscard]] virtual Value phase(Var /*var*/) const { return Value::unknown; }

    /// Before the first conflict: prefers these variables to the others, the last one most.
    virtual void promote(std::span<const Var> vars) = 0;

    virtual void on_conflict(const Lesson& lesson) = 0;
    virtual void on_unassigned(Lits lits) = 0;
    /// Called after each propagation with the literals assigned since the one before.
    virtual void on_propagated(Lits /*assigned*/, bool /*conflict*/) {}
    /// Returns whether the scores in use have changed, so that no level should be kept.
    virtual bool on_restart(bool /*stable*/) { return false; }
    virtual void on_decided(Var /*var*/) {}

    /// What it wants to bump besides the variables met. `sparsity` is the number of decisions for
    /// each conflict: where that is very high, bumping more only blurs the scores.
    [[nodiscard]] virtual Analyzer::ReasonSide reason_side(double sparsity) const {
        return sparsity < 100 ? Analyzer::ReasonSide::bounded : Analyzer::ReasonSide::none;
    }
    /// Whether VSIDS scores decide at present.
    [[nodiscard]] virtual bool uses_vsids() const { return false; }
};

/// How many consecutive variables `--shuffle` keeps together. Neighbours share clauses and cache
/// lines, so a large formula propagates much more slowly in a fully random order.
constexpr std::uint32_t shuffled_block(std::uint32_t variables) {
    return variables < 4096 ? 1 : variables / 256;
}

std::vector<std::string> brancher_names();
std::unique_ptr<Brancher> make_brancher(std::string_view name, const SearchView& view);

}  // namespace tutti
