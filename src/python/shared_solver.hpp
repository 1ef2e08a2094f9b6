#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "tutti/solver.hpp"

namespace tutti::python {

/// Raises `MemoryError` if the library gave up for want of memory or of a thread. `None` would be
/// read as "unsatisfiable" by a caller who has set no limit.
void raise_if_out_of_memory(const std::string& reason);

/// A solver that Python's threads and signals can get at. Long calls release the GIL, so it is the
/// GIL that guards all members here, and `busy_` that guards the solver.
class SharedSolver {
public:
    /// The first worker's counter may grow by so much in a call.
    struct Budget {
        std::string counter;
        std::uint64_t allowed = 0;
    };

    SharedSolver();
    SharedSolver(const SharedSolver&) = delete;
    SharedSolver& operator=(const SharedSolver&) = delete;
    ~SharedSolver();

    /// For the calls that may be made while another is running.
    Solver& even_if_busy();
    /// For all other short calls. No Python code may run while the reference is in use.
    Solver& idle();
    void close();
    [[nodiscard]] bool closed() const { return !solver_; }

    /// Says that the next search will begin by loading so many more literals.
    void note_added(std::size_t literals) { unloaded_ += literals; }

    /// Makes a call that polls, without the GIL. If a signal handler raises an exception meanwhile,
    /// the call is stopped and that exception thrown. So is `MemoryError`.
    Result search(const std::function<Result(Solver&)>& call, std::vector<Budget> budgets = {});
    /// The same for a call that does not poll. It runs on a thread of its own.
    void supervise(const std::function<void(Solver&)>& call);

    /// Is called with the GIL every tenth of a second of a search, which ends if it throws. May be
    /// empty.
    std::function<void()> watcher;
    /// Keeps the solver's log from now on, until it is taken. Any thread may log.
    void keep_log();
    std::vector<std::string> take_log();

    /// The counter whose budget ended the last search, or an empty string.
    [[nodiscard]] const std::string& exhausted() const { return exhausted_; }

private:
    using Clock = std::chrono::steady_clock;
    class Busy;

    bool should_stop();
    void call_watcher();
    bool over_budget();
    [[nodiscard]] std::uint64_t count_of(std::string_view counter) const;

    std::unique_ptr<Solver> solver_ = std::make_unique<Solver>();
    bool busy_ = false;
    std::size_t unloaded_ = 0;
    std::string exhausted_;

    // While the solver is busy, these belong to the thread that runs it.
    std::vector<Budget> ceilings_;
    std::string reached_;
    Clock::time_point next_signal_check_ = Clock::time_point::max();
    bool handler_raised_ = false;
    Clock::time_point next_watch_;
    std::exception_ptr watcher_error_;

    std::mutex log_mutex_;  // guards the rest
    std::vector<std::string> log_;
};

}  // namespace tutti::python
