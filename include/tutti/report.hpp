#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tutti/export.h"
#include "tutti/result.hpp"

namespace tutti {

/// A work counter. It repeats exactly in a deterministic run.
struct Counter {
    std::string_view name;
    std::string_view meaning;
    std::uint64_t value = 0;

    bool operator==(const Counter&) const = default;
};

/// What one worker runs, and what it has done in all calls so far.
struct TUTTI_API WorkerReport {
    std::string mode;
    std::string branching;
    double decay = 0;
    std::string phase;
    std::string restart;
    std::string reduce;
    std::optional<std::uint32_t> cpu;  ///< where it was pinned
    double busy_seconds = 0;           ///< its thread's CPU time
    double task_seconds = 0;           ///< of that, what went to tasks
    double wait_seconds = 0;           ///< wall time spent waiting for its peers' batches
    std::uint32_t open_variables = 0;  ///< neither fixed nor eliminated
    std::uint64_t clause_bytes = 0;    ///< its own clauses and watches
    std::vector<Counter> counters;
    std::vector<double>
        period_seconds;  ///< of the last call and without tasks, under `period-times`

    /// Throws `UsageError` if there is no counter of that name.
    [[nodiscard]] std::uint64_t counter(std::string_view name) const;
};

/// The CPU time of the tasks of one service in one run, such as the simplifier's.
struct ServiceReport {
    /// Tasks that may run side by side, once those of the step before have ended.
    struct Step {
        std::uint64_t period;  ///< of the run, which the service has then reached
        std::uint32_t slots;   ///< so many at once
        std::vector<double> seconds;
    };

    std::uint64_t first_period;  ///< where the run begins in the workers' `period_seconds`
    std::vector<Step> steps;
};

/// How far a call has come, if its work has an end in sight.
struct Progress {
    std::string_view work;    ///< `cubes`, `conquering`, `models` or `circuit`
    double share = 0;         ///< of the search space that is done, from 0 to 1
    std::uint64_t count = 0;  ///< of the cubes settled, the models visited or the inputs tried
    std::optional<double> seconds_left;
};

struct TUTTI_API Report {
    Result result = Result::unknown;  ///< of the last call
    std::string reason;               ///< why that result is unknown
    std::optional<std::uint32_t> winner;
    std::uint32_t generations = 0;  ///< simplified formulas made so far
    double wall_seconds = 0;        ///< since the solver was made
    double cpu_seconds = 0;         ///< of the whole process
    double peak_memory_mb = 0;      ///< of the whole process
    std::vector<WorkerReport> workers;
    std::vector<ServiceReport> services;    ///< of the last call, under the option `period-times`
    std::uint64_t inherited_conflicts = 0;  ///< of the workers', those that came with a checkpoint
    std::optional<Progress> progress{};     ///< of the running call, or else the last

    /// A counter's sum over the workers.
    [[nodiscard]] std::uint64_t total(std::string_view name) const;
};

}  // namespace tutti
