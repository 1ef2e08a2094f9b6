#pragma once

#include "search/phase/phases.hpp"

namespace tutti {

/// SLIME's BOOST (Riveros 2019): with t literals on the trail, flip the saved phase of variable
/// number t, and keep the flip only if t reaches the longest trail so far.
///
/// SLIME's 2019 licence bars this from contests without its author's permission, so it is in no
/// default portfolio and not in the competition preset.
class Boost {
public:
    Boost(const SearchView& view, Phases& phases)
        : view_(view), phases_(phases), enabled_(view.options.phase.starts_with("boost")) {}

    [[nodiscard]] bool enabled() const { return enabled_; }

    void step() {
        const std::uint32_t length = view_.trail.size();
        if (length == 0 || length < longest_) return;
        longest_ = length;
        Flag& phase = phases_.saved()[Var(length - 1)];
        phase = !phase;
        ++view_.counters.boost_flips;
    }

    /// Trails in a smaller formula cannot be compared with the old ones.
    void renumber(const Origins& /*origins*/) { longest_ = 0; }

private:
    SearchView view_;
    Phases& phases_;
    bool enabled_;
    std::uint32_t longest_ = 0;
};

}  // namespace tutti
