#include "cli/monitor.hpp"

#include <algorithm>
#include <chrono>
#include <new>
#include <system_error>

#include "cli/signals.hpp"
#include "cli/tables.hpp"

namespace tutti::cli {

bool is_near_limit(double megabytes, double limit) {
    return megabytes > limit - std::min(limit / 16, 64.0);
}

Monitor::Monitor(Solver& solver, Console& console, Limits limits, GiveUp give_up)
    : solver_(solver), console_(console), limits_(limits), give_up_(std::move(give_up)) {
    catch_signals();
    try {
        thread_ = std::thread([this] { watch(); });
    } catch (const std::system_error&) {
        release_stop_signals();
        throw NoThread();
    }
}

Monitor::~Monitor() {
    {
        const std::scoped_lock lock(mutex_);
        finished_ = true;
    }
    wake_.notify_one();
    thread_.join();
    if (console_.shows_status()) console_.status("");
    // A run that was not asked to stop may go on to print a long model, and must stay killable.
    if (stop_signal().empty()) release_stop_signals();
}

std::string Monitor::reason() {
    const std::scoped_lock lock(mutex_);
    return reason_while_locked();
}

std::string Monitor::reason_while_locked() const {
    if (std::string name = stop_signal(); !name.empty()) return name;
    if (timed_out_) return "time limit";
    return limits_.company != nullptr ? limits_.company->trouble() : "";
}

void Monitor::watch() {
    using namespace std::chrono;
    const auto start = steady_clock::now();
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, milliseconds(crowded_ ? 2 : 10), [this] { return finished_; })) {
        try {
            look(duration<double>(steady_clock::now() - start).count());
        } catch (const std::bad_alloc&) {
            // The solver will meet the shortage too, or memory is back at the next look.
        }
    }
}

void Monitor::look(double elapsed) {
    timed_out_ = limits_.seconds > 0 && elapsed >= limits_.seconds;
    if (!reason_while_locked().empty()) {
        solver_.interrupt();
        deadline_ = std::min(deadline_, elapsed + limits_.patience);
        if (elapsed > deadline_) give_up_(reason_while_locked());
    }

    const double megabytes = memory_in_use_mb();
    crowded_ = megabytes > 0.7 * limits_.megabytes;
    if (is_near_limit(megabytes, limits_.megabytes)) give_up_("memory limit");

    if (take_statistics_request()) print_statistics(solver_.report(), console_);
    if (console_.shows_status() && elapsed >= next_status_) {
        next_status_ = elapsed + 0.2;
        const std::optional<Progress> progress = solver_.report().progress;
        if (progress) console_.status(solver_.checking() ? "" : with_bar(*progress));
    }
    if (elapsed < next_row_ || !console_.shows(0) || solver_.checking()) return;
    print_progress(solver_.report(), rows_++, console_);
    next_row_ = elapsed + std::clamp(elapsed / 4, 1.0, 60.0);
}

}  // namespace tutti::cli
