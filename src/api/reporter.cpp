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

void Reporter::stop_watching() {
    const std::scoped_lock lock(mutex_);
    earlier_ = statuses_with(colleagues());
    portfolio_ = nullptr;
    leader_ = nullptr;
}

void Reporter::go_on_from(std::span<const Counters> counters) {
    const std::scoped_lock lock(mutex_);
    earlier_.clear();
    inherited_conflicts_ = 0;
    for (const Counters& worker : counters) {
        earlier_.emplace_back().counters = worker;
        inherited_conflicts_ += worker.conflicts;
    }
}

Reporter::Colleagues Reporter::colleagues() const {
    return leader_ != nullptr ? leader_->colleagues() : Colleagues();
}

std::vector<WorkerStatus> Reporter::statuses() const {
    const std::scoped_lock lock(mutex_);
    return statuses_with(colleagues());
}

std::vector<WorkerStatus> Reporter::statuses_with(const Colleagues& others) const {
    if (portfolio_ == nullptr) return earlier_;
    std::vector<WorkerStatus> all;
    for (std::uint32_t index = 0; index < portfolio_->size(); ++index)
        all.push_back(portfolio_->driver(index).board().status());
    for (const Leader::Colleague& other : others) all.push_back(other.account.status);
    for (std::size_t index = 0; index < earlier_.size(); ++index) {
        const WorkerStatus& before = earlier_[index];
        WorkerStatus& status = all[index % all.size()];
        tutti::go_on_from(before.counters, status.counters);
        status.generation = std::max(status.generation, before.generation);
        status.busy_seconds += before.busy_seconds;
        status.task_seconds += before.task_seconds;
        status.wait_seconds += before.wait_seconds;
    }
    return all;
}

void Reporter::note_outcome(Result result, std::string reason) {
    const std::scoped_lock lock(mutex_);
    result_ = result;
    reason_ = std::move(reason);
    winner_ =
        result == Result::unknown || portfolio_ == nullptr ? std::nullopt : portfolio_->winner();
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
                  {},
                  inherited_conflicts_,
                  gauge_.progress()};
    const Colleagues others = colleagues();
    const std::vector<WorkerStatus> all = statuses_with(others);
    const std::size_t own = all.size() - others.size();
    for (std::uint32_t index = 0; index < all.size(); ++index) {
        const WorkerStatus& status = all[index];
        if (index < own) report.generations = std::max(report.generations, status.generation);
        if (portfolio_ == nullptr) {
            report.workers.push_back(
                report_on(configuration_.for_worker(index, size32(all)), status, {}));
        } else if (index < own) {
            WorkerDriver& driver = portfolio_->driver(index);
            report.workers.push_back(
                report_on(driver.worker().core().options, status, driver.board().period_seconds()));
        } else {
            const auto& [number, account] = others[index - own];
            report.workers.push_back(
                report_on(configuration_.for_worker(number, leader_->place().all_workers), status,
                          account.period_seconds));
        }
    }
    if (portfolio_ != nullptr) report.services = portfolio_->driver(0).board().services();
    return report;
}

}  // namespace tutti
