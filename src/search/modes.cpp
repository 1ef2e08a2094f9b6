#include "search/modes.hpp"

#include "base/math.hpp"
#include "search/branching/duet.hpp"
#include "search/branching/vsids.hpp"

namespace tutti {
namespace {

std::unique_ptr<Brancher> automatic_brancher(Core& core, bool stable) {
    if (stable) return std::make_unique<Vsids>(core, core.options.decay);
    return std::make_unique<Duet>(core, core.options.focused_decay);
}

std::string restart_of(const Options& options, bool stable) {
    if (options.restart != "auto") return options.restart;
    return stable ? "luby:1024" : "ema";
}

PhaseRule phase_rule_of(const Options& options, bool stable) {
    if (options.phase == "true") return PhaseRule::always_true;
    if (options.phase == "false") return PhaseRule::always_false;
    return options.phase == "target" || (options.phase == "auto" && stable) ? PhaseRule::target
                                                                            : PhaseRule::saved;
}

}  // namespace

Modes::Modes(Core& core) : core_(core) {
    modes_.push_back(make_mode(core.options.mode == "stable"));
    if (core.options.mode == "alternate") {
        modes_.push_back(make_mode(true));
        switch_at_conflicts_ = core.options.mode_interval;
    }
    for (const Mode& mode : modes_)
        if (branchers_.empty() || branchers_[0] != mode.brancher.get())
            branchers_.push_back(mode.brancher.get());
    current_ = modes_.data();
}

Mode Modes::make_mode(bool stable) const {
    const Options& options = core_.options;
    Mode mode{stable, nullptr, nullptr, phase_rule_of(options, stable), ClauseUsage(core_)};
    if (options.branching == "auto") mode.brancher = automatic_brancher(core_, stable);
    else if (modes_.empty()) mode.brancher = make_brancher(options.branching, core_);
    else mode.brancher = modes_[0].brancher;
    if (!modes_.empty() && options.restart != "auto") mode.restarts = modes_[0].restarts;
    else mode.restarts = make_restart_policy(restart_of(options, stable), options);
    return mode;
}

void Modes::switch_over(bool skip_stable) {
    const Ticks now = core_.clock.now();
    const bool stable = !current_->stable && !skip_stable;
    if (stable != current_->stable) ++core_.counters.mode_switches;
    if (!stable) ++focused_turns_;
    const std::uint64_t focused_turn =
        scaled(core_.options.mode_interval, portable::n_log_n(focused_turns_, 4));
    switch_at_conflicts_ = stable ? no_limit : core_.counters.conflicts + focused_turn;
    switch_at_ticks_ = stable ? now + (now - turn_start_) + 1 : no_limit;
    turn_start_ = now;
    current_ = &modes_[stable ? 1 : 0];
    if (modes_[0].restarts != modes_[1].restarts) current_->restarts->on_resume();
}

void Modes::grow(std::uint32_t variables) {
    for (Brancher* brancher : branchers_) brancher->grow(variables);
}

void Modes::promote(std::span<const Var> vars) {
    for (Brancher* brancher : branchers_) brancher->promote(vars);
}

void Modes::renumber(const Origins& origins) {
    for (Brancher* brancher : branchers_) brancher->renumber(origins);
}

}  // namespace tutti
