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
    void note_outcome(Result result, std::string reason);

    [[nodiscard]] Report report() const;

private:
    const Configuration& configuration_;
    const double born_ = wall_seconds();

    mutable std::mutex mutex_;  // guards the rest
    Portfolio* portfolio_ = nullptr;
    const Leader* leader_ = nullptr;
    Result result_ = Result::unknown;
    std::string reason_;
    std::optional<std::uint32_t> winner_;
};

}  // namespace tutti
