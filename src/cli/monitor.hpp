#pragma once

#include <cmath>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "cli/company.hpp"
#include "cli/console.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// Whether a process must give up now, so as never to pass its limit.
bool is_near_limit(double megabytes, double limit);

/// Watches over a run from a thread of its own: prints progress, keeps the limits, and turns
/// signals into an interrupt or into statistics. Only one may exist.
class Monitor {
public:
    struct Limits {
        double seconds;  ///< 0 is none
        double megabytes;
        double patience;                   ///< seconds that the solver has to obey an interrupt
        const Company* company = nullptr;  ///< whose trouble stops the run too
    };
    /// Must end the process. It is called if memory is about to pass its limit, or if the solver
    /// is slow to obey an interrupt.
    using GiveUp = std::function<void(const std::string& reason)>;

    /// Thrown by the constructor if the system has no thread to give.
    struct NoThread {
        static constexpr const char* reason =
            "cannot start a thread: out of memory, or too many processes";
    };

    Monitor(Solver& solver, Console& console, Limits limits, GiveUp give_up);
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;
    ~Monitor();

    /// Why the monitor interrupted the solver, or nothing if it did not.
    [[nodiscard]] std::string reason();

private:
    void watch();
    void look(double elapsed);
    [[nodiscard]] std::string reason_while_locked() const;

    Solver& solver_;
    Console& console_;
    Limits limits_;
    GiveUp give_up_;
    std::mutex mutex_;  // guards the two flags
    std::condition_variable wake_;
    bool finished_ = false;
    bool timed_out_ = false;

    // Only the monitor's thread touches these.
    double next_row_ = 1;
    double next_status_ = 0.3;
    unsigned rows_ = 0;
    double deadline_ = HUGE_VAL;  // for obeying an interrupt
    bool crowded_ = false;

    std::thread thread_;
};

}  // namespace tutti::cli
