#include "search/habits.hpp"

#include <algorithm>

namespace tutti {

void note_habits(const VariableMap& map, const Phases& phases, PhaseRule rule,
                 const Brancher& brancher, Recollection& into) {
    // The scores of the others have long faded.
    constexpr std::size_t most_ordered = 20'000;
    std::vector<Var> vars;
    into.phases.assign((map.images.variables() + 7) / 8, 0);
    for (const Var var : all_vars(phases.variables())) {
        vars.push_back(var);
        const std::uint32_t id = map.to_permanent[var].index();
        if (!phases.pick(var, rule).negative())
            into.phases[id / 8] |= static_cast<std::uint8_t>(1 << id % 8);
    }
    const auto last =
        vars.begin() + static_cast<std::ptrdiff_t>(std::min(vars.size(), most_ordered));
    std::partial_sort(vars.begin(), last, vars.end(), [&](Var a, Var b) {
        return brancher.prefers(a, b) || (!brancher.prefers(b, a) && a < b);
    });
    into.order.clear();
    for (auto var = last; var != vars.begin();) into.order.push_back(map.to_permanent[*--var]);
}

std::vector<Var> take_habits(const Recollection& from, const VariableMap& map, Phases& phases) {
    for (const Var var : all_vars(map.variables()))
        if (const std::uint32_t id = map.to_permanent[var].index(); id / 8 < from.phases.size())
            phases.hint(Lit(var, (from.phases[id / 8] >> id % 8 & 1) == 0));
    std::vector<Var> order;
    for (const Var permanent : from.order)
        if (const Image image = map.image(Lit(permanent)); image.is_literal())
            order.push_back(image.literal().var());
    return order;
}

}  // namespace tutti
