#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/options.hpp"
#include "formula/short_clauses.hpp"
#include "platform/per_process.hpp"
#include "platform/standing_thread.hpp"
#include "platform/task_pool.hpp"
#include "platform/topology.hpp"

namespace tutti {

/// How a run uses this machine: how many workers, their threads and where these are pinned,
/// and the pool for fork-join work. Only a run that may pin loads a topology of its own.
class Machine {
public:
    /// `sharers` counts the ranks of a cluster that may run on the same processors, with this one.
    explicit Machine(const Options& options, std::uint32_t sharers = 1);

    [[nodiscard]] std::uint32_t workers() const { return workers_; }
    [[nodiscard]] bool pins() const { return !cpus_.empty(); }
    /// Pins the calling thread for a worker, if the run pins at all. Returns where, if that worked.
    [[nodiscard]] std::optional<std::uint32_t> pin(std::uint32_t worker) const;

    /// Spreads what all workers read over the NUMA nodes, if the run is pinned to several. Else the
    /// node that made it would serve every read.
    void spread(const ShortClauses& shorts) const;

    /// How many threads can run at once.
    [[nodiscard]] std::uint32_t cores() const { return cores_; }
    TaskPool& pool() { return cores_ == 1 ? serial_ : pool_.get(); }
    /// One for each worker. They live from call to call.
    std::span<StandingThread> threads() { return threads_.get(); }

private:
    std::uint32_t workers_;
    std::optional<Topology> topology_;
    std::vector<std::uint32_t> cpus_;
    std::uint32_t cores_ = 1;
    TaskPool serial_;
    PerProcess<TaskPool> pool_{[this] { return std::make_unique<TaskPool>(cores_); }};
    PerProcess<std::vector<StandingThread>> threads_{
        [this] { return std::make_unique<std::vector<StandingThread>>(workers_); }};
};

}  // namespace tutti
