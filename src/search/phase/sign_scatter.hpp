#pragma once

#include "base/random.hpp"
#include "search/view.hpp"

namespace tutti {

/// Keeps a worker out of its peers' way. Workers that share lemmas soon imply the same literals,
/// save the same phases, and then learn the same lemmas. So the first decisions after a restart
/// take signs of the worker's own, whichever variables its brancher picks. The signs last for a
/// while, so that a restart leads back to the same place.
class SignScatter {
public:
    SignScatter(const SearchView& view, std::uint64_t stream)
        : view_(view), salt_(scramble(Random(view.options.seed, stream).next())) {}

    /// Whether the next decision is one of those. They begin above the level `base`.
    [[nodiscard]] bool applies(Level base) const {
        return view_.trail.level() - base < view_.options.scatter;
    }

    [[nodiscard]] Lit pick(Var var) const {
        const std::uint64_t epoch = view_.counters.conflicts / conflicts_per_epoch;
        return Lit(var, (scramble(salt_ + (epoch << 32) + var.index()) & 1) != 0);
    }

private:
    static constexpr std::uint64_t conflicts_per_epoch = 300;

    SearchView view_;
    std::uint64_t salt_;
};

}  // namespace tutti
