#include "api/reporter.hpp"

#include <utility>

namespace tutti {
namespace {

WorkerReport report_on(const Options& options, const WorkerStatus& status,
                       std::vector<double> period_seconds) {
    const bool automatic = options.branching == "auto";
    WorkerReport report{
        options.mode,
        automatic ? (options.mode == "focused" ? "duet" : "vsids") : options.branching,
        automatic && options.mode == "focused" ? options.focused_decay : options.decay,
        options.phase,
        options.restart,
        options.reduce,
        status.cpu,
        status.busy_seconds,
        status.task_seconds,
        status.wait_seconds,
        status.open_variables,
        status.clause_bytes,
        {},
        std::move(period_seconds)};
    for (const CounterRow& row : counter_table)
        report.counters.push_back({row.name, row.meaning, status.counters.*row.field});
    return report;
}

}  // namespace

void Reporter::watch(Portfolio& portfolio, const Leader* leader) {
    const std::scoped_lock lock(mutex_);
    portfolio_ = &portfolio;
    leader_ = leader;
}

void Reporter::note_outcome(Result result, std::string reason) {
    const std::scoped_lock lock(mutex_);
    result_ = result;
    reason_ = std::move(reason);
    winner_ = result == Result::unknown ? std::nullopt : portfolio_->winner();
}

Report Reporter::report() const {
    const std::scoped_lock lock(mutex_);
    Report report{result_,
                  reason_,
                  winner_,
                  0,
                  wall_seconds() - born_,
                  process_cpu_seconds(),
                  static_cast<double>(peak_resident_bytes()) / (1 << 20),
                  {},
                  {}};
    if (portfolio_ == nullptr) return report;
    for (std::uint32_t index = 0; index < portfolio_->size(); ++index) {
        WorkerDriver& driver = portfolio_->driver(index);
        const WorkerStatus status = driver.board().status();
        report.generations = std::max(report.generations, status.generation);
        report.workers.push_back(
            report_on(driver.worker().core().options, status, driver.board().period_seconds()));
    }
    report.services = portfolio_->driver(0).board().services();
    if (leader_ == nullptr) return report;
    for (const auto& [number, account] : leader_->colleagues())
        report.workers.push_back(
            report_on(configuration_.for_worker(number, leader_->place().all_workers),
                      account.status, account.period_seconds));
    return report;
}

}  // namespace tutti
