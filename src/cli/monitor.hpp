#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "cli/console.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// Watches over a run from a thread of its own: prints progress, keeps the time limit, and turns
/// SIGINT, SIGTERM and SIGXCPU into an interrupt and SIGUSR1 into statistics. Only one may exist.
class Monitor {
public:
    /// A `time_limit` of 0 is none.
    Monitor(Solver& solver, Console& console, double time_limit);
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;
    ~Monitor();

    /// Why the monitor interrupted the solver, or nothing if it did not.
    [[nodiscard]] std::string reason();

private:
    void watch();

    Solver& solver_;
    Console& console_;
    double time_limit_;
    std::mutex mutex_;  // guards the two flags
    std::condition_variable wake_;
    bool finished_ = false;
    bool timed_out_ = false;
    std::thread thread_;
};

}  // namespace tutti::cli
