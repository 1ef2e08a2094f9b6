#include "platform/placement.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <set>
#include <string_view>
#include <tuple>

#include "platform/recent.hpp"

namespace tutti {

CpuCounts count_cpus(std::span<const Cpu> cpus) {
    std::set<std::uint32_t> cores;
    for (const Cpu& cpu : cpus) cores.insert(cpu.core);
    return {static_cast<std::uint32_t>(cpus.size()), static_cast<std::uint32_t>(cores.size())};
}

Affinity own_affinity() {
    std::array<cpu_set_t, Affinity().size() / CPU_SETSIZE> masks{};
    sched_getaffinity(0, sizeof masks, masks.data());
    return std::bit_cast<Affinity>(masks);
}

CpuCounts count_allowed_cpus() {
    static Recent<CpuCounts> counts;
    return counts.get([] { return count_cpus(Topology().cpus()); },
                      std::hash<Affinity>()(own_affinity()));
}

std::vector<std::uint32_t> placement_order(std::span<const Cpu> cpus) {
    std::map<std::uint32_t, std::uint32_t> on_core;
    std::map<std::uint32_t, std::uint32_t> on_node;
    std::map<std::uint32_t, std::uint32_t> on_cache;
    const auto crowding = [&](const Cpu& cpu) {
        return std::tuple(on_core[cpu.core], -cpu.speed, on_node[cpu.numa_node],
                          on_cache[cpu.cache], cpu.number);
    };

    std::vector<Cpu> free(cpus.begin(), cpus.end());
    std::vector<std::uint32_t> order;
    while (!free.empty()) {
        const auto best =
            std::min_element(free.begin(), free.end(),
                             [&](const Cpu& a, const Cpu& b) { return crowding(a) < crowding(b); });
        order.push_back(best->number);
        ++on_core[best->core];
        ++on_node[best->numa_node];
        ++on_cache[best->cache];
        free.erase(best);
    }
    return order;
}

}  // namespace tutti
