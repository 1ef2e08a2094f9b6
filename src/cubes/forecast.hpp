#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "base/tick_clock.hpp"

namespace tutti {

/// Estimates the work that a list of cubes has left. Neighbours in the list are alike, so it is cut
/// into **strata**, and each is taken to go on at the cost that it has shown so far.
class Forecast {
public:
    struct Stratum {
        std::uint64_t cubes = 0;
        double closed = 0;
        Ticks ticks = 0;  ///< also for the cubes that are under way

        static auto fields(auto& self) { return std::tie(self.cubes, self.closed, self.ticks); }
    };

    Forecast() = default;
    explicit Forecast(std::uint64_t cubes);

    /// The order in which to begin the cubes: that of the list, in turns with a sample of short
    /// runs from all over it. So the first tenth of the work has seen every stratum.
    static std::vector<std::uint64_t> order(std::uint64_t cubes);

    void note(std::uint64_t origin, Ticks ticks, double share);

    [[nodiscard]] Stratum total() const;
    /// Negative while nothing is closed.
    [[nodiscard]] double ticks_left() const;
    /// Whether it is one for so many cubes.
    [[nodiscard]] bool fits(std::uint64_t cubes) const;

    static auto fields(auto& self) { return std::tie(self.cubes_, self.strata_); }

private:
    std::uint64_t cubes_ = 0;
    std::vector<Stratum> strata_;
};

}  // namespace tutti
