#include "setup/presets.hpp"

#include <algorithm>
#include <array>

#include "setup/roles.hpp"

namespace tutti {
namespace {

struct Preset {
    std::string_view name;
    Adjustment adjust;
};

/// A search from before 2016: one mode, and none of the later refinements.
void plain(Options& o) {
    o.mode = "focused";
    o.phase = "saved";
    o.decay = 0.95;
    o.minimize = "recursive";
    o.initial_phase = o.bump_reasons = o.on_the_fly = o.reuse_trail = false;
    o.chrono = o.rephase_interval = o.vivify_interval = 0;
    // SatELite's simplification, once before search.
    o.structure = o.lucky = o.substitute = o.probe = o.backbone = o.transitive = false;
    o.congruence = o.sweep = o.add_variables = o.vivify_irredundant = false;
    o.eliminate_bound = o.simplify_interval = 0;
}

// clang-format off
constexpr std::array presets{
    Preset{"default", [](Options& /*o*/) {}},
    Preset{"sat", [](Options& o) { o.phase = "target"; }},
    Preset{"unsat", [](Options& o) { o.mode = "focused"; }},
    // Cubes keep the workers apart, so all take the heuristic that is best for short searches. A
    // lemma speaks of its own cube, and mostly slows down those who import it.
    Preset{"cubes", [](Options& o) { o.mode = "alternate"; o.branching = "vsids"; o.decay = o.focused_decay = 0.95; o.phase = "auto"; o.restart_margin = 1.1; o.path = o.scatter = 0; o.share_budget = 30; }},
    // The default portfolio, with a promise: nothing that a licence bars from contests.
    Preset{"competition", [](Options& /*o*/) {}},

    Preset{"chaff", [](Options& o) { plain(o); o.branching = "chaff"; o.phase = "auto"; o.restart = "fixed:700"; o.reduce = "berkmin"; o.minimize = "none"; o.simplify = false; }},
    Preset{"minisat", [](Options& o) { plain(o); o.branching = "vsids"; o.restart = "luby:100"; o.reduce = "activity"; }},
    Preset{"glucose", [](Options& o) { plain(o); o.branching = "vsids"; o.restart = "ema"; o.restart_margin = 1.25; o.reduce = "glucose"; }},
    Preset{"adaptvsids", [](Options& o) { plain(o); o.branching = "adaptive"; o.restart = "luby:100"; o.reduce = "activity"; }},
    Preset{"maple", [](Options& o) { plain(o); o.branching = "maple"; o.restart = "luby:100"; o.reduce = "tiers"; o.vivify_interval = 2000; }},
    Preset{"slime", [](Options& o) { plain(o); o.branching = "maple"; o.restart = "luby:100"; o.reduce = "tiers"; o.vivify_interval = 2000; o.phase = "boost+hess"; }},
    Preset{"textbook", [](Options& o) { plain(o); o.branching = "cvsids"; o.phase = "true"; o.restart = "long-clause"; o.minimize = "none"; o.simplify = false; }},
};
// clang-format on

}  // namespace

std::vector<std::string> preset_names() {
    std::vector<std::string> names;
    names.reserve(presets.size());
    for (const Preset& preset : presets) names.emplace_back(preset.name);
    return names;
}

void apply_preset(std::string_view name, Options& options) {
    std::ranges::find(presets, name, &Preset::name)->adjust(options);
}

bool preset_sets_mode(std::string_view name) {
    Options options;
    options.mode.clear();
    apply_preset(name, options);
    return !options.mode.empty();
}

}  // namespace tutti
