#pragma once

#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "platform/topology.hpp"

namespace tutti {

/// The processors that the calling thread may use, by number. It is empty if they do not fit.
using Affinity = std::bitset<8192>;
Affinity own_affinity();

struct CpuCounts {
    std::uint32_t cpus;
    std::uint32_t cores;
};
CpuCounts count_cpus(std::span<const Cpu> cpus);
/// Those within the calling thread's affinity mask. The topology is seldom loaded for this.
CpuCounts count_allowed_cpus();

/// The numbers of all the processors, in the order in which workers take them: one on each
/// physical core, the fastest kind first, spread over NUMA nodes and L3 caches, and only then
/// their SMT siblings.
std::vector<std::uint32_t> placement_order(std::span<const Cpu> cpus);

}  // namespace tutti
