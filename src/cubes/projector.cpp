#include "cubes/projector.hpp"

#include <utility>

#include "search/costs.hpp"
#include "tutti/error.hpp"

namespace tutti {

Lit Projector::shown_as(Lit local) {
    const Generation& generation = *worker_.core().generation;
    if (std::exchange(generation_, generation.number) != generation.number) {
        shown_as_.reset(generation.map.variables(), Lit::none());
        for (const Var var : listing_.shown)
            if (const Image image = generation.map.image(Lit(var)); image.is_literal())
                shown_as_[image.literal().var()] = Lit(var, image.literal().negative());
    }
    const Lit shown = shown_as_[local.var()];
    return shown == Lit::none() ? shown : shown ^ local.negative();
}

void Projector::take_model(Cube& cube, Tally& tally) {
    Core& core = worker_.core();
    const Model model = core.generation->extend(worker_.model(), listing_.input->variables().ids());
    check(model, cube);
    const std::size_t start = tally.values.size();
    tally.values.resize(start + listing_.shown.size());
    std::ranges::transform(listing_.shown, tally.values.data() + start,
                           [&](Var var) { return model[var]; });
    ++tally.models;
    ++core.counters.models;
    core.clock.charge(cost::conflict + 2 * Ticks{model.variables()});
    branch_down(cube);
}

void Projector::check(const Model& model, const Cube& cube) {
    const auto holds = [&](Lit lit) { return model[lit.var()] != lit.negative(); };
    if (!checker_.accepts(model, *listing_.input, serial_) ||
        !std::ranges::all_of(cube.lits, holds))
        throw Error(wrong_model);
}

/// Decisions on shown variables imply the same in every model. From the first other decision on,
/// each shown literal needs a branch of its own.
void Projector::branch_down(Cube& cube) {
    const Trail& trail = worker_.core().trail;
    Level level = worker_.assumed_levels() + 1;
    for (; level <= trail.level() && shown_as(trail.decision(level)) != Lit::none(); ++level)
        cube.branch(shown_as(trail.decision(level)));
    if (level > trail.level()) return;
    for (const Lit lit : trail.lits().subspan(trail.start_of(level)))
        if (trail.level(lit) >= level && shown_as(lit) != Lit::none()) cube.branch(shown_as(lit));
}

}  // namespace tutti
