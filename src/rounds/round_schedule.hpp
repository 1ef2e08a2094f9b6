#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/call_policy.hpp"
#include "base/math.hpp"
#include "search/core.hpp"
#include "simplify/round/clock.hpp"

namespace tutti {

/// Says when a later round is due, how much it may spend, and on how many cores. The first two
/// follow the portfolio's search since the last round, which grows by a **step** from round to
/// round. The host's search stands for every worker's, since their periods are equally long.
class RoundSchedule {
public:
    explicit RoundSchedule(const Options& options) : options_(options) {}

    [[nodiscard]] bool due(const Core& host, std::uint32_t workers, std::uint64_t rounds) const {
        if (!options_.simplify || options_.simplify_interval == 0) return false;
        const Ticks interval = scaled(options_.simplify_interval, steps(rounds)) / pace(workers);
        const std::size_t clauses = host.generation->size + host.generation->additions.size();
        const Ticks overhead =
            std::min(search_ticks_per_clause, options_.simplify_interval / 1000) * clauses /
            (rounds == 0 ? 10 : 1) / std::min<Ticks>(weight(workers), 24);
        return searched(host) >= std::max(interval, overhead);
    }

    /// A solver that may be called again starts without a round, since its calls may all be easy.
    /// This says when one of them has shown that it is not.
    [[nodiscard]] bool first_due(const Core& host) const {
        if (!options_.simplify || !CallPolicy::of(options_).expects_easy_calls ||
            options_.simplify_interval == 0)
            return false;
        const std::size_t clauses = host.generation->size + host.generation->additions.size();
        return host.search_ticks() - call_start_ >= 20'000'000 + 100 * clauses;
    }

    /// The ticks of which a round's budgets are shares. One that comes early gets larger shares.
    [[nodiscard]] Ticks reference(const Core& host, std::uint32_t workers,
                                  std::uint64_t rounds) const {
        const double earliness = std::sqrt(static_cast<double>(rounds + 1) / steps(rounds));
        return scaled(weight(workers) * searched(host), options_.simplify_effort * earliness);
    }
    /// The same, for what the host does alone before the round.
    [[nodiscard]] Ticks host_reference(const Core& host, std::uint32_t workers) const {
        return scaled(pace(workers) * searched(host), options_.simplify_effort);
    }

    /// A quarter of the workers always search on. Within that, a round gets more cores than the
    /// last if those were busy a third of the time, and else fewer.
    [[nodiscard]] std::uint32_t cores(std::uint32_t workers) const {
        return std::clamp(useful_cores_, 1U, std::max(3 * workers / 4, 1U));
    }

    void begin_call(const Core& host) { call_start_ = host.search_ticks(); }
    void restart(const Core& host) { last_round_ = call_start_ = host.search_ticks(); }
    void learn_from(const RoundClock& clock) {
        useful_cores_ =
            1 + static_cast<std::uint32_t>(3 * clock.work() / std::max<Ticks>(clock.elapsed(), 1));
    }
    /// In a circuit, the equivalences that one round sweeps out let the next find more, and search
    /// hardly hastens that. So while sweeping takes a good share of the variables, a portfolio that
    /// has cores to lend halves the search between rounds. `rounds` came before this one.
    void note_swept(double share, std::uint32_t workers, std::uint64_t rounds) {
        constexpr double good_share = 0.02;
        constexpr double fewest_steps = 0.5;
        most_steps_ = weight(workers) > 1 && share > good_share
                          ? std::max(steps(rounds) / 2, fewest_steps)
                          : steps(rounds) + 1;
    }

private:
    /// What any round costs, in copying and indexing, is kept small beside the search before it.
    static constexpr Ticks search_ticks_per_clause = 3000;

    /// What a tick of the host's search counts for. The host of two workers has no lender, and
    /// would hardly search if it worked for both.
    static Ticks weight(std::uint32_t workers) { return workers <= 2 ? 1 : workers; }
    /// A large portfolio learns in a short time what a round needs.
    static Ticks pace(std::uint32_t workers) { return std::clamp<Ticks>(workers / 2, 1, 6); }

    [[nodiscard]] double steps(std::uint64_t rounds) const {
        return std::min(static_cast<double>(rounds + 1), most_steps_);
    }
    [[nodiscard]] Ticks searched(const Core& host) const {
        return host.search_ticks() - last_round_;
    }

    const Options& options_;
    Ticks last_round_ = 0;
    Ticks call_start_ = 0;
    std::uint32_t useful_cores_ = 2;
    double most_steps_ = std::numeric_limits<double>::infinity();
};

}  // namespace tutti
