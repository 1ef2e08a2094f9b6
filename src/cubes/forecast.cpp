#include "cubes/forecast.hpp"

#include <algorithm>
#include <numeric>

#include "base/stride_order.hpp"

namespace tutti {
namespace {

std::uint64_t strata_for(std::uint64_t cubes) {
    return std::clamp<std::uint64_t>(cubes / 32, 1, 32);
}

}  // namespace

Forecast::Forecast(std::uint64_t cubes) : cubes_(cubes), strata_(strata_for(cubes)) {
    for (std::uint64_t origin = 0; origin < cubes; ++origin)
        ++strata_[origin * strata_.size() / cubes].cubes;
}

std::vector<std::uint64_t> Forecast::order(std::uint64_t cubes) {
    constexpr std::uint64_t most_runs = 2048;
    constexpr std::uint64_t runs_for_each_sample = 16;
    const std::uint64_t length = cubes / most_runs + 1;
    const std::uint64_t runs = (cubes + length - 1) / length;
    std::vector<std::uint64_t> order;
    std::vector<bool> taken(runs);
    const auto take = [&](std::uint64_t run) {
        for (std::uint64_t at = run * length; !taken[run] && at < (run + 1) * length; ++at)
            if (at < cubes) order.push_back(at);
        taken[run] = true;
    };
    Random random(cubes);
    StrideOrder sample(static_cast<std::uint32_t>(runs), random);
    for (std::uint64_t run = 0; run < runs; ++run) {
        take(run);
        if (run < runs / runs_for_each_sample) take(sample.next());
    }
    return order;
}

void Forecast::note(std::uint64_t origin, Ticks ticks, double share) {
    if (origin >= cubes_) return;
    Stratum& stratum = strata_[origin * strata_.size() / cubes_];
    stratum.ticks += ticks;
    // A part may be closed twice, if a run has ended before the dealer heard of it.
    stratum.closed = std::min(stratum.closed + share, static_cast<double>(stratum.cubes));
}

Forecast::Stratum Forecast::total() const {
    Stratum sum;
    for (const Stratum& each : strata_)
        sum = {sum.cubes + each.cubes, sum.closed + each.closed, sum.ticks + each.ticks};
    return sum;
}

/// Each stratum also counts a few cubes of the usual cost, which is all that an unseen one has.
/// That leaves out the dearest strata, since the first cubes also pay for lemmas that serve all.
double Forecast::ticks_left() const {
    constexpr double usual_cubes = 3;
    std::vector<double> costs;
    for (const Stratum& stratum : strata_)
        if (stratum.closed > 0)
            costs.push_back(static_cast<double>(stratum.ticks) / stratum.closed);
    if (costs.empty()) return -1;
    std::ranges::sort(costs);
    costs.resize(costs.size() - (costs.size() + 3) / 6);
    const double usual =
        std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(costs.size());
    double left = 0;
    for (const Stratum& stratum : strata_)
        left += (static_cast<double>(stratum.cubes) - stratum.closed) *
                (static_cast<double>(stratum.ticks) + usual_cubes * usual) /
                (stratum.closed + usual_cubes);
    return left;
}

bool Forecast::fits(std::uint64_t cubes) const {
    return cubes_ == cubes && strata_.size() == strata_for(cubes);
}

}  // namespace tutti
