#include "setup/machine.hpp"

#include <algorithm>
#include <tuple>

#include "platform/cgroup.hpp"
#include "platform/placement.hpp"

namespace tutti {

Machine::Machine(const Options& options, std::uint32_t sharers)
    : workers_(static_cast<std::uint32_t>(options.threads)) {
    if (workers_ == 1 && options.pin != "on") return;
    if (options.pin != "off") topology_.emplace();
    const auto [cpus, cores] = topology_ ? count_cpus(topology_->cpus()) : count_allowed_cpus();
    const std::uint32_t quota = cgroup_limits().cpus.value_or(UINT32_MAX);
    if (workers_ == 0) workers_ = std::clamp(std::min(cores, quota) / sharers, 1U, max_workers);
    cores_ = std::min({workers_, cpus, quota});

    // Two small runs that both pinned would take the same cores and leave the others idle.
    if (topology_ && (options.pin == "on" || (workers_ >= cores && sharers == 1)))
        cpus_ = placement_order(topology_->cpus());
}

std::optional<std::uint32_t> Machine::pin(std::uint32_t worker) const {
    if (!topology_ || !pins()) return {};
    const std::uint32_t cpu = cpus_[worker % cpus_.size()];
    return topology_->pin_this_thread(cpu) ? std::optional(cpu) : std::nullopt;
}

void Machine::spread(const ShortClauses& shorts) const {
    // Fewer stay in the caches, and share their pages with other data.
    constexpr std::size_t fewest_words = 1 << 19;
    if (!topology_ || !pins() || shorts.words().size() < fewest_words) return;
    const std::span<const Cpu> cpus = topology_->cpus();
    const auto elsewhere = [&](const Cpu& cpu) { return cpu.numa_node != cpus[0].numa_node; };
    if (std::ranges::any_of(cpus, elsewhere))  // a refusal costs speed, nothing else
        std::ignore = topology_->interleave(std::as_bytes(shorts.words()));
}

}  // namespace tutti
