#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/call_policy.hpp"
#include "base/math.hpp"
#include "base/tick_clock.hpp"

namespace tutti {

/// Says when a later round is due, how much it may spend, and on how many cores. The first two
/// follow the portfolio's search since the last round, which grows by a **step** from round to
/// round. One worker's search stands for every worker's, since their periods are equally long.
class RoundSchedule {
public:
    /// What the schedule goes by.
    struct Now {
        Ticks searched;  ///< by a worker, in all calls
        std::uint32_t workers;
        std::size_t clauses;
    };

    explicit RoundSchedule(const Options& options) : options_(options) {}

    /// Those that have been completed.
    [[nodiscard]] std::uint64_t rounds() const { return rounds_; }

    [[nodiscard]] bool due(Now now) const {
        if (options_.simplify_interval == 0) return false;
        const Ticks interval = scaled(options_.simplify_interval, steps()) / pace(now.workers);
        return searched_since_round(now) >= std::max(std::min(interval, longest_), overhead(now));
    }

    /// Whether a formula of which this share has changed is worth the workers' reloading. They have
    /// heard of its units and equivalences, so only the share counts, and the time it has to pay
    /// in.
    [[nodiscard]] bool reload_pays(double change, Now now) const {
        return change >= least_change &&
               scaled(since(published_at_, now), 10 * change) >= overhead(now);
    }
    /// Whether a reload costs next to nothing beside the search since the last.
    [[nodiscard]] bool reload_is_cheap(Now now) const {
        return since(published_at_, now) >= 2 * ticks_per_clause() * now.clauses;
    }

    /// A solver that may be called again starts without a round, since its calls may all be easy.
    /// This says when one of them has shown that it is not.
    [[nodiscard]] bool first_due(Now now) const {
        return rounds_ == 0 && CallPolicy::of(options_).expects_easy_calls &&
               options_.simplify_interval > 0 &&
               head_start_ + since(call_start_, now) >= 20'000'000 + 100 * now.clauses;
    }

    /// The ticks of which a round's budgets are shares. One that comes early gets larger shares.
    [[nodiscard]] Ticks reference(Now now) const {
        const double earliness = std::sqrt(static_cast<double>(rounds_ + 1) / steps());
        return scaled(weight(now.workers) * searched_since_round(now),
                      options_.simplify_effort * earliness);
    }

    /// The part of a reference that a round spends first. No budget is enough to finish a large
    /// formula, so there the rest is granted only if the trial has changed enough.
    static Ticks trial(Ticks reference, Now now) {
        return now.clauses < 1'000'000 ? reference : reference / 8;
    }
    static bool passes(Ticks trial, Ticks reference, double change) {
        return trial < reference && change >= least_change / 2;
    }

    /// The cores that its tasks are cut for. With more than there are workers, these search little
    /// meanwhile.
    [[nodiscard]] std::uint32_t cores(std::uint32_t workers) const {
        if (eager_) return 2 * workers;
        return std::max(workers / 2, std::min(workers, 2U));
    }

    [[nodiscard]] Ticks searched_since_round(Now now) const {
        return head_start_ + since(last_round_, now);
    }
    /// Goes on where another has come to, with a clock that begins at 0.
    void resume(std::uint64_t rounds_so_far, Ticks searched) {
        rounds_ = rounds_so_far;
        head_start_ = searched;
    }
    /// A round is lost if its run ends first, so it must stay short beside a run of so many ticks.
    void fit_into(Ticks run) { longest_ = std::max(run / 8, options_.simplify_interval); }

    void begin_call(Ticks searched) {
        call_start_ = searched;
        last_round_ = std::min(last_round_, searched);
    }
    void note_published(Ticks searched) { published_at_ = searched; }
    /// Counts the search for the next round from here.
    void restart(Ticks searched) {
        last_round_ = call_start_ = searched;
        head_start_ = 0;
    }
    /// In a circuit, the equivalences that one round sweeps out let the next find more, and search
    /// hardly hastens that. So while sweeping takes a good share of the variables, a portfolio of
    /// more than two halves the search between rounds, and gives them most of its time.
    void note_round(double swept_share, std::uint32_t workers) {
        constexpr double good_share = 0.02;
        constexpr double fewest_steps = 0.5;
        eager_ = workers > 2 && swept_share > good_share;
        most_steps_ = eager_ ? std::max(steps() / 2, fewest_steps) : steps() + 1;
        ++rounds_;
    }

private:
    static constexpr double least_change = 0.01;

    [[nodiscard]] Ticks ticks_per_clause() const {
        return std::min<Ticks>(300, options_.simplify_interval / 1000);
    }
    /// What any round costs, in passes over the formula, is small beside so much search.
    [[nodiscard]] Ticks overhead(Now now) const {
        return ticks_per_clause() * now.clauses / std::min<Ticks>(weight(now.workers), 24);
    }

    /// What a tick of one worker's search counts for. Two workers have too little waiting to fill.
    static Ticks weight(std::uint32_t workers) { return workers <= 2 ? 1 : workers; }
    /// A large portfolio learns in a short time what a round needs.
    static Ticks pace(std::uint32_t workers) { return std::clamp<Ticks>(workers / 2, 1, 6); }
    static Ticks since(Ticks then, Now now) { return now.searched - std::min(then, now.searched); }

    [[nodiscard]] double steps() const {
        return std::min(static_cast<double>(rounds_ + 1), most_steps_);
    }

    const Options& options_;
    std::uint64_t rounds_ = 0;
    Ticks last_round_ = 0;
    Ticks head_start_ = 0;
    Ticks longest_ = no_limit;  // of the intervals
    Ticks call_start_ = 0;
    Ticks published_at_ = 0;
    bool eager_ = false;
    double most_steps_ = std::numeric_limits<double>::infinity();
};

}  // namespace tutti
