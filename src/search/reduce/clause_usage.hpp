#pragma once

#include <array>
#include <vector>

#include "search/core.hpp"

namespace tutti {

/// The highest LBD of the core tier and of the middle tier.
struct Tiers {
    Lbd core = 3;
    Lbd middle = 7;
};

/// Follows which learnt clauses conflict analysis uses. A use renews a clause's lease and may
/// lower its LBD. The tiers are drawn where they cover half and nine tenths of all uses
/// (Gstrein, Pollitt, Schidler, Fleury and Biere 2025), since typical LBDs differ widely between
/// formulas and between the two modes.
class ClauseUsage {
public:
    explicit ClauseUsage(Core& core) : core_(core) {}

    void on_used(std::span<const ClauseRef> antecedents);
    [[nodiscard]] Tiers tiers() const;

private:
    /// The clause's LBD under the current assignment, or its stored one if that is no higher.
    Lbd current_lbd(const Clause& clause);

    Core& core_;
    std::array<std::uint64_t, Clause::max_lbd + 1> uses_{};
    std::vector<std::uint64_t> level_stamps_;
    std::uint64_t stamp_ = 0;
};

}  // namespace tutti
