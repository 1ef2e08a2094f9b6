#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "cluster/leader.hpp"
#include "platform/resources.hpp"
#include "portfolio/portfolio.hpp"
#include "tutti/report.hpp"

namespace tutti {

/// What a solver says about its latest call and its workers. Any thread may ask.
class Reporter {
public:
    explicit Reporter(const Configuration& configuration) : configuration_(configuration) {}

    /// Reports on these workers from now on, and on those of the other ranks if there is a leader.
    void watch(Portfolio& portfolio, const Leader* leader);
    /// Keeps what they have done, for the next ones to go on from, and lets go of them.
    void stop_watching();
    /// The same for the workers of a checkpoint. However many there were, the sums stay.
    void go_on_from(std::span<const Counters> counters);
    void note_outcome(Result result, std::string reason);

    Gauge& gauge() { return gauge_; }

    [[nodiscard]] Report report() const;
    /// Of each worker, with what it goes on from.
    [[nodiscard]] std::vector<WorkerStatus> statuses() const;

private:
    using Colleagues = std::vector<Leader::Colleague>;

    [[nodiscard]] Colleagues colleagues() const;
    [[nodiscard]] std::vector<WorkerStatus> statuses_with(const Colleagues& others) const;

    const Configuration& configuration_;
    const double born_ = wall_seconds();
    Gauge gauge_;

    mutable std::mutex mutex_;  // guards the rest
    Portfolio* portfolio_ = nullptr;
    const Leader* leader_ = nullptr;
    std::vector<WorkerStatus> earlier_;
    std::uint64_t inherited_conflicts_ = 0;
    Result result_ = Result::unknown;
    std::string reason_;
    std::optional<std::uint32_t> winner_;
};

}  // namespace tutti
