#include "python/shared_solver.hpp"

#include <nanobind/nanobind.h>

#include <future>
#include <system_error>
#include <utility>

#include "platform/threads.hpp"
#include "python/gil.hpp"

namespace tutti::python {
namespace {

namespace nb = nanobind;

/// Asking for signals takes the GIL, which a busy Python thread yields only after 5 ms.
constexpr std::chrono::milliseconds signal_interval{100};

/// From here on, loading takes far longer than starting a thread.
constexpr std::size_t long_load = 1'000'000;

[[noreturn]] void raise_memory_error(const char* reason) {
    PyErr_SetString(PyExc_MemoryError, reason);
    throw nb::python_error();
}

}  // namespace

void raise_if_out_of_memory(const std::string& reason) {
    if (reason.find("memory") != std::string::npos) raise_memory_error(reason.c_str());
}

class SharedSolver::Busy {
public:
    explicit Busy(SharedSolver& owner) : owner_(owner) {
        owner_.busy_ = true;
        owner_.handler_raised_ = false;
        owner_.exhausted_.clear();
    }
    Busy(const Busy&) = delete;
    Busy& operator=(const Busy&) = delete;
    ~Busy() {
        owner_.busy_ = false;
        owner_.next_signal_check_ = Clock::time_point::max();
        owner_.ceilings_.clear();
    }

private:
    SharedSolver& owner_;
};

SharedSolver::SharedSolver() {
    solver_->on_poll([this] { return should_stop(); });
}

SharedSolver::~SharedSolver() {
    // Only in the child of a fork in mid-call, where the solver's threads and locks are lost.
    if (busy_) static_cast<void>(solver_.release());  // NOLINT(bugprone-unused-return-value)
}

Solver& SharedSolver::even_if_busy() {
    if (!solver_) throw UsageError("this solver is closed");
    return *solver_;
}

Solver& SharedSolver::idle() {
    if (busy_)
        throw UsageError(
            "this solver is in the middle of a call, and can only be interrupted or asked for its "
            "report");
    return even_if_busy();
}

void SharedSolver::close() {
    if (!solver_) return;
    idle();
    solver_.reset();
}

Result SharedSolver::search(const std::function<Result(Solver&)>& call,
                            std::vector<Budget> budgets) {
    Solver& solver = idle();
    for (Budget& budget : budgets) budget.allowed += count_of(budget.counter);
    ceilings_ = std::move(budgets);
    reached_.clear();
    watcher_error_ = nullptr;
    if (watcher) next_watch_ = Clock::now() + signal_interval;

    Result result = Result::unknown;
    if (std::exchange(unloaded_, 0) >= long_load) {  // loading does not poll
        supervise([&](Solver& same) { result = call(same); });
    } else {
        const Busy busy(*this);
        next_signal_check_ = Clock::now() + signal_interval;
        const WithoutGil release;
        result = call(solver);
    }
    exhausted_ = result == Result::unknown ? reached_ : "";
    if (handler_raised_) throw nb::python_error();
    if (watcher_error_) std::rethrow_exception(std::exchange(watcher_error_, nullptr));
    if (result == Result::unknown) raise_if_out_of_memory(solver.report().reason);
    return result;
}

void SharedSolver::supervise(const std::function<void(Solver&)>& call) {
    Solver& solver = idle();
    const Busy busy(*this);
    std::future<void> done;
    try {
        done = std::async(std::launch::async, call, std::ref(solver));
    } catch (const std::system_error&) {
        raise_memory_error(
            "the system has no thread for this call: too little memory, or a limit on processes");
    }
    bool raised = false;
    {
        const WithoutGil release;
        while (!raised && on_main_thread() &&
               done.wait_for(signal_interval) == std::future_status::timeout) {
            const nb::gil_scoped_acquire acquire;
            raised = PyErr_CheckSignals() != 0;
        }
        if (raised) solver.interrupt();
        done.wait();
    }
    if (raised) {
        solver.clear_interrupt();  // the call may have ended without seeing it
        throw nb::python_error();
    }
    done.get();
}

bool SharedSolver::should_stop() {
    if (!busy_) return false;
    if (!handler_raised_ && Clock::now() >= next_signal_check_ && on_main_thread()) {
        const nb::gil_scoped_acquire acquire;
        handler_raised_ = PyErr_CheckSignals() != 0;  // the exception waits in the thread's state
        next_signal_check_ = Clock::now() + signal_interval;
    }
    if (watcher && !handler_raised_ && !watcher_error_ && Clock::now() >= next_watch_)
        call_watcher();
    return handler_raised_ || watcher_error_ || over_budget();
}

void SharedSolver::call_watcher() {
    const nb::gil_scoped_acquire acquire;
    try {
        watcher();
    } catch (const nb::python_error&) {
        watcher_error_ = std::current_exception();
    }
    next_watch_ = Clock::now() + signal_interval;
}

void SharedSolver::keep_log() {
    idle().on_log([this](int /*level*/, std::string_view line) {
        const std::scoped_lock lock(log_mutex_);
        log_.emplace_back(line);
    });
}

std::vector<std::string> SharedSolver::take_log() {
    const std::scoped_lock lock(log_mutex_);
    return std::exchange(log_, {});
}

bool SharedSolver::over_budget() {
    for (const Budget& ceiling : ceilings_)
        if (count_of(ceiling.counter) >= ceiling.allowed) {
            reached_ = ceiling.counter;
            return true;
        }
    return false;
}

std::uint64_t SharedSolver::count_of(std::string_view counter) const {
    const Report report = solver_->report();
    return report.workers.empty() ? 0 : report.workers[0].counter(counter);
}

}  // namespace tutti::python
