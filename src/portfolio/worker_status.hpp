#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "platform/resources.hpp"
#include "search/core.hpp"
#include "tutti/report.hpp"

namespace tutti {

/// A worker as the user sees it, as of the end of its latest period.
struct WorkerStatus {
    Counters counters;
    std::uint32_t generation = 0;
    std::uint32_t open_variables = 0;
    std::uint64_t clause_bytes = 0;
    std::optional<std::uint32_t> cpu;
    double busy_seconds = 0;
    double task_seconds = 0;
    double wait_seconds = 0;
};

/// Where a peer posts its status, for any thread to read.
class StatusBoard {
public:
    /// Has a service's counters count as this worker's.
    void attach(StatusBoard& service);
    void begin_call();
    /// The latest `history` postings of the run are kept for `rewind_to`.
    void begin_run(std::size_t history);
    void post(const Core& core, std::uint64_t period);
    void post(const Counters& counters, std::uint64_t period);
    /// Goes back to the counters as they stood at the end of a period of the last run.
    void rewind_to(std::uint64_t period);

    // These time the calling thread.
    void start_timing() { cpu_seconds_seen_ = thread_cpu_seconds(); }
    void time_period(std::uint64_t period, bool keep);
    void note_cpu(std::optional<std::uint32_t> cpu);
    void note_wait(double seconds) { unposted_wait_ += seconds; }
    void note_tasks(double seconds);
    /// Has the next run's periods numbered from here in `period_seconds`.
    void continue_at(std::size_t period) { first_period_ = period; }
    /// Keeps the times of a service in the present run.
    void note_steps(std::vector<ServiceReport::Step> steps);

    [[nodiscard]] WorkerStatus status() const;
    // Both are of the last call, and empty unless the options ask for them.
    [[nodiscard]] std::vector<double> period_seconds() const;
    [[nodiscard]] std::vector<ServiceReport> services() const;

private:
    struct Posting {
        std::uint64_t period;
        WorkerStatus status;
    };

    void remember(std::uint64_t period);

    std::size_t longest_history_ = 0;
    WorkerStatus before_history_;
    std::deque<Posting> history_;
    double cpu_seconds_seen_ = 0;
    double unposted_wait_ = 0;
    std::size_t first_period_ = 0;

    mutable std::mutex mutex_;  // guards the rest, and is taken before that of an attached board
    WorkerStatus status_;
    std::vector<StatusBoard*> attached_;
    std::vector<double> period_seconds_;
    std::vector<ServiceReport> services_;
};

/// Counts the thread's CPU time during its life as a worker's time for tasks.
class TaskTimer {
public:
    explicit TaskTimer(StatusBoard& board) : board_(board) {}
    TaskTimer(const TaskTimer&) = delete;
    TaskTimer& operator=(const TaskTimer&) = delete;
    ~TaskTimer() { board_.note_tasks(thread_cpu_seconds() - start_); }

private:
    StatusBoard& board_;
    double start_ = thread_cpu_seconds();
};

}  // namespace tutti
