#pragma once

#include <algorithm>
#include <climits>
#include <cstdint>
#include <span>
#include <vector>

namespace tutti {

/// DIMACS numbers for new variables. They follow the largest one if as many as are wanted fit
/// there, and are otherwise the lowest that are not in use.
class FreshNumbers {
public:
    static constexpr std::uint32_t limit = INT_MAX;
    static bool fit_above(std::uint32_t largest, std::uint64_t wanted) {
        return largest + wanted <= limit;
    }

    /// No number is twice in `used`, or above `largest`. Zeros are passed over.
    FreshNumbers(std::span<const std::uint32_t> used, std::uint32_t largest, std::uint64_t wanted) {
        if (fit_above(largest, wanted)) {
            passed_ = largest;
            return;
        }
        for (const std::uint32_t number : used)
            if (number != 0) free_below_.push_back(number);
        std::sort(free_below_.begin(), free_below_.end());
        std::uint32_t rank = 0;
        for (std::uint32_t& number : free_below_) number -= ++rank;
    }

    /// Rises with the index, and is within the limit while the used and the new ones together are.
    [[nodiscard]] std::uint32_t operator[](std::uint32_t index) const {
        const auto used_below = std::ranges::upper_bound(free_below_, index) - free_below_.begin();
        return passed_ + static_cast<std::uint32_t>(used_below) + index + 1;
    }

private:
    std::uint32_t passed_ = 0;
    std::vector<std::uint32_t> free_below_;  // for each number in use, in order
};

}  // namespace tutti
