#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

namespace tutti {

/// How long tasks of these lengths take on so many cores, if each in turn goes to the core that is
/// free first (Graham 1966). Work stealing comes close to that.
template <typename Length>
Length makespan(const std::vector<Length>& tasks, std::uint32_t cores) {
    std::vector<Length> ends(cores);  // a heap, the earliest first
    for (const Length task : tasks) {
        std::pop_heap(ends.begin(), ends.end(), std::greater());
        ends.back() += task;
        std::push_heap(ends.begin(), ends.end(), std::greater());
    }
    return *std::max_element(ends.begin(), ends.end());
}

}  // namespace tutti
