#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

namespace tutti {

/// Where a sequence has lost items. It relates the place that an item has now to its **origin**,
/// the place that it would have had if nothing had ever been dropped.
class Gaps {
public:
    /// Is told of each item that is left, in order, and then of the sequence's end.
    void note(std::size_t place, std::size_t origin) {
        if (origin - place != runs_.back().origin - runs_.back().place)
            runs_.push_back({place, origin});
    }

    [[nodiscard]] bool empty() const { return runs_.size() == 1; }

    [[nodiscard]] std::size_t origin_of(std::size_t place) const {
        const Run& run = *std::prev(std::ranges::upper_bound(runs_, place, {}, &Run::place));
        return run.origin + (place - run.place);
    }

    /// For an item that was dropped, the place of the next that is left.
    [[nodiscard]] std::size_t place_of(std::size_t origin) const {
        const auto next = std::ranges::upper_bound(runs_, origin, {}, &Run::origin);
        const std::size_t place = std::prev(next)->place + (origin - std::prev(next)->origin);
        return next == runs_.end() ? place : std::min(place, next->place);
    }

private:
    /// The first of some items with no gap between them.
    struct Run {
        std::size_t place;
        std::size_t origin;
    };

    std::vector<Run> runs_{{0, 0}};
};

}  // namespace tutti
