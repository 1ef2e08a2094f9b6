#include "cli/mpi/ranks.hpp"

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "api/cluster_access.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/monitor.hpp"
#include "cli/signals.hpp"
#include "cluster/follower.hpp"
#include "platform/threads.hpp"

namespace tutti::cli {
namespace {

using Cause = Network::Ending::Cause;

/// A process that ends before MPI has is an error to its launcher. But after a loss, the others may
/// never answer.
void part(Network& network) {
    network.end({});
    const bool lost = network.ending().value_or(Network::Ending()).cause >= Cause::root_lost;
    network.await_parting(std::chrono::seconds(lost ? 1 : 9));
}

/// Where srun and the MPI library have no interface in common, each task believes that it is alone.
void warn_of_lone_task() {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nobody changes the environment any more
    const char* const tasks = std::getenv("SLURM_STEP_NUM_TASKS");
    if (tasks != nullptr && parse_number<unsigned>(tasks).value_or(1) > 1)
        complain(concat("tutti: srun has started ", tasks,
                        " tasks, but MPI knows of one rank; try 'srun --mpi=pmix'"));
}

/// Returns once the network has ended.
void watch_follower(Network& network, const std::atomic<double>& megabytes) {
    constexpr std::chrono::milliseconds interval{20};
    // A launcher signals all ranks, and rank 0 should have the time to end the search in order.
    int looks_after_signal = 20;
    while (!network.ending() && !network.await_parting(interval)) {
        std::string reason;
        if (!stop_signal().empty() && --looks_after_signal < 0) reason = stop_signal();
        if (is_near_limit(memory_in_use_mb(), megabytes.load())) reason = "memory limit";
        if (!reason.empty())
            network.end({Cause::stopped, concat("rank ", network.tree().rank, ": ", reason)});
    }
}

}  // namespace

void Ranks::join(Solver& solver, const Arguments& arguments) {
    if (network_.tree().ranks == 1) return warn_of_lone_task();
    if (!arguments.record.empty() || !arguments.replay.empty())
        throw UsageError(
            "a run on several ranks can be neither recorded nor replayed; use --deterministic");
    ClusterAccess::join(solver, leader_.emplace(network_, arguments.epoch));
}

std::string Ranks::trouble() const { return network_.ending().value_or(Network::Ending()).reason; }

void Ranks::throw_if_failed() const {
    if (const std::optional<Network::Ending> ending = network_.ending();
        ending && ending->is_error())
        throw Error(ending->reason);
}

void Ranks::dismiss() { part(network_); }

void serve_as_follower(Network& network) {
    catch_signals();
    std::atomic<double> megabytes{memory_limit_mb()};  // publishes nothing but itself
    const auto on_options = [&megabytes](const Options& options) {
        if (options.memory > 0) megabytes.store(static_cast<double>(options.memory));
    };
    Threads thread;
    if (!thread.start([&] { follow(network, on_options); }))
        network.end({Cause::stopped,
                     concat("rank ", network.tree().rank, ": ", Monitor::NoThread::reason)});
    watch_follower(network, megabytes);
    part(network);

    // Rank 0 gives the exit code and the message, unless it is the one that is gone.
    const Network::Ending ending = network.ending().value_or(Network::Ending());
    if (ending.cause < Cause::root_lost) std::_Exit(0);
    // The first exit with an error makes the launcher kill all ranks, the one with the message too.
    constexpr std::chrono::seconds time_for_message{2};
    if (ending.cause == Cause::root_lost && network.tree().rank == 1)
        complain("tutti: " + ending.reason);
    else std::this_thread::sleep_for(time_for_message);
    std::_Exit(1);
}

}  // namespace tutti::cli
