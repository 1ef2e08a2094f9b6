#include "cubes/even_split.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace tutti {

std::optional<std::vector<std::vector<Lit>>> split_evenly(Worker& worker, std::size_t count,
                                                          const Splitter::Allowed& allowed) {
    Core& core = worker.core();
    const VariableMap& map = core.generation->map;
    Splitter splitter(core);
    std::vector<std::vector<Lit>> cubes(1);
    std::priority_queue<std::pair<std::uint32_t, std::size_t>> hardest;
    hardest.emplace(0, 0);
    while (cubes.size() < count && !hardest.empty()) {
        const std::size_t index = hardest.top().second;
        hardest.pop();
        worker.follow(cubes[index], 0);
        Splitter::Choice choice;
        if (worker.descend())
            choice = splitter.choose([&](Var var) { return allowed(map.to_permanent[var]); });
        if (!core.clock.keep_going()) return std::nullopt;
        if (choice.lit == Lit::none()) continue;
        cubes.push_back(cubes[index]);
        cubes[index].push_back(map.permanent(choice.lit));
        cubes.back().push_back(map.permanent(~choice.lit));
        hardest.emplace(choice.unassigned[0], index);
        hardest.emplace(choice.unassigned[1], cubes.size() - 1);
    }
    std::ranges::sort(cubes);
    return cubes;
}

}  // namespace tutti
