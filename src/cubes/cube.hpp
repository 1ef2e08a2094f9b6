#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <vector>

#include "base/maps.hpp"
#include "base/options.hpp"
#include "base/tick_clock.hpp"

namespace tutti {

/// What a search may still spend on a cube.
struct Allowance {
    Count conflicts = no_limit;
    Ticks ticks = no_limit;

    [[nodiscard]] bool used_up() const { return conflicts == 0 || ticks == 0; }
    void spend(Count some_conflicts, Ticks some_ticks) {
        if (conflicts != no_limit) conflicts -= std::min(conflicts, some_conflicts);
        if (ticks != no_limit) ticks -= std::min(ticks, some_ticks);
    }

    bool operator==(const Allowance&) const = default;
    static auto fields(auto& self) { return std::tie(self.conflicts, self.ticks); }
};

/// A part of the search space, and how far a depth-first walk through it has come. Its permanent
/// literals are a **stem**, which holds in all of it, and then the **branches** that lead to the
/// present leaf.
struct Cube {
    std::uint64_t origin = 0;  ///< the place in the call's list of the cube that it is a part of
    std::vector<Lit> lits;
    std::vector<Flag> untried{};  ///< for each branch, whether its other sign is still to come
    double share = 1;             ///< of the origin, if each branch halves
    Allowance allowance{};

    [[nodiscard]] Lits stem() const { return Lits(lits).first(lits.size() - untried.size()); }
    [[nodiscard]] double leaf_share() const { return share_at(untried.size()); }

    [[nodiscard]] bool can_halve() const { return std::ranges::any_of(untried, &Flag::set); }

    void branch(Lit lit) {
        lits.push_back(lit);
        untried.emplace_back(true);
    }

    /// Leaves a leaf that is done for the next, and returns false if there is none. `on_closed` is
    /// told of that leaf and of each inner node that it completes.
    template <typename OnClosed>
    bool advance(const OnClosed& on_closed) {
        for (on_closed(Lits(lits)); !untried.empty() && !untried.back(); on_closed(Lits(lits))) {
            lits.pop_back();
            untried.pop_back();
        }
        if (untried.empty()) return false;
        lits.back() = ~lits.back();
        untried.back() = false;
        return true;
    }

    /// Gives away the largest part that the walk has not entered, if there is one. The stem then
    /// ends with the branch that parts the two.
    std::optional<Cube> halve() {
        const auto first = std::find(untried.begin(), untried.end(), true);
        if (first == untried.end()) return std::nullopt;
        share = share_at(static_cast<std::size_t>(first - untried.begin()) + 1);
        untried.erase(untried.begin(), first + 1);
        return Cube{origin, {stem().begin(), stem().end()}, {}, share}.sibling();
    }
    /// For a cube without branches: the one with the other sign of its last literal.
    [[nodiscard]] Cube sibling() const {
        Cube other = *this;
        other.lits.back() = ~other.lits.back();
        return other;
    }

    static auto fields(auto& self) {
        return std::tie(self.origin, self.lits, self.untried, self.share, self.allowance);
    }

private:
    [[nodiscard]] double share_at(std::size_t depth) const {
        return std::ldexp(share, -static_cast<int>(std::min<std::size_t>(depth, 2000)));
    }
};

}  // namespace tutti
