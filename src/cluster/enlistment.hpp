#pragma once

#include <thread>

#include "cluster/messages.hpp"
#include "platform/placement.hpp"
#include "setup/machine.hpp"

namespace tutti {

/// What this rank brings to a run.
inline message::Enlistment enlistment_of(const Machine& machine) {
    const Topology topology;
    return {machine.workers(), count_cpus(topology.cpus()).cores == 1 &&
                                   topology.cpus().size() < std::thread::hardware_concurrency()};
}

}  // namespace tutti
