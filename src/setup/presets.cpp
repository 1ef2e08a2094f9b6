#include "setup/presets.hpp"

#include <algorithm>
#include <array>

namespace tutti {
namespace {

struct Preset {
    std::string_view name;
    std::string_view base;  ///< settings that several presets share
    std::string_view settings;
};

// A search from before 2016: one mode, and none of the later refinements.
constexpr std::string_view plain =
    "mode=focused phase=saved initial-phase=false decay=0.95 minimize=recursive bump-reasons=false "
    "on-the-fly=false chrono=0 reuse-trail=false rephase-interval=0 vivify-interval=0 "
    // SatELite's simplification, once before search.
    "structure=false lucky=false substitute=false probe=false backbone=false transitive=false "
    "congruence=false "
    "sweep=false add-variables=false vivify-irredundant=false eliminate-bound=0 "
    "simplify-interval=0";

// clang-format off
constexpr std::array presets{
    Preset{"default", "", ""},
    Preset{"sat", "", "phase=target"},
    Preset{"unsat", "", "mode=focused"},
    // The default portfolio, with a promise: nothing that a licence bars from contests.
    Preset{"competition", "", ""},

    Preset{"chaff", plain, "branching=chaff phase=auto restart=fixed:700 reduce=berkmin minimize=none simplify=false"},
    Preset{"minisat", plain, "branching=vsids restart=luby:100 reduce=activity"},
    Preset{"glucose", plain, "branching=vsids restart=ema restart-margin=1.25 reduce=glucose"},
    Preset{"adaptvsids", plain, "branching=adaptive restart=luby:100 reduce=activity"},
    Preset{"maple", plain, "branching=maple restart=luby:100 reduce=tiers vivify-interval=2000"},
    Preset{"slime", plain, "branching=maple restart=luby:100 reduce=tiers vivify-interval=2000 phase=boost+hess"},
    Preset{"textbook", plain, "branching=cvsids phase=true restart=long-clause minimize=none simplify=false"},
};
// clang-format on

}  // namespace

std::vector<std::string> preset_names() {
    std::vector<std::string> names;
    names.reserve(presets.size());
    for (const Preset& preset : presets) names.emplace_back(preset.name);
    return names;
}

std::string settings_of_preset(std::string_view name) {
    const Preset& preset = *std::find_if(presets.begin(), presets.end(),
                                         [&](const Preset& row) { return row.name == name; });
    return std::string(preset.base) + ' ' + std::string(preset.settings);
}

}  // namespace tutti
