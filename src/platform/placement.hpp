#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "platform/topology.hpp"

namespace tutti {

std::uint32_t count_cores(std::span<const Cpu> cpus);

/// The numbers of all the processors, in the order in which workers take them: one on each
/// physical core, the fastest kind first, spread over NUMA nodes and L3 caches, and only then
/// their SMT siblings.
std::vector<std::uint32_t> placement_order(std::span<const Cpu> cpus);

}  // namespace tutti
