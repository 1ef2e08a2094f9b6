#pragma once

#include <functional>
#include <optional>

#include "cubes/letters.hpp"
#include "portfolio/worker_driver.hpp"

namespace tutti {

class Portfolio;

/// A call that keeps a checkpoint is cut into **legs**. Each has a portfolio of its own, which goes
/// on from the knowledge of the one before, whether that comes from memory or from a file.
struct Leg {
    std::uint64_t number = 0;
    Ticks ticks = no_limit;  ///< that each worker searches in it

    static auto fields(auto& self) { return std::tie(self.number, self.ticks); }
};

/// The other machines of a cluster, as the portfolio of one of them sees them. They take part in
/// the search of a single call, and not in the first round.
class Remote {
public:
    /// Workers are numbered across the machines. The first machine simplifies for all.
    struct Place {
        std::uint32_t first_worker;
        std::uint32_t all_workers;
    };

    /// What the workers here are about to do.
    struct Search {
        Portfolio& portfolio;
        Run& run;
        std::uint32_t start;  ///< the generation, which the run has published
        Lits hints;
        const UserClauses* walk;  ///< null if there is to be no local search
        const Numbering& numbering;
        Leg leg;
        std::span<const Recollection> recollections;  ///< that the workers go on from
        std::optional<Aim> aim;                       ///< if there are cubes
    };

    /// The answer of a worker elsewhere.
    struct Answer {
        Result result;
        Model model;
    };
    struct Outcome {
        std::optional<std::uint32_t> winner;  ///< those elsewhere come after the ones here
        std::optional<Answer> answer;
    };

    Remote() = default;
    Remote(const Remote&) = delete;
    Remote& operator=(const Remote&) = delete;
    virtual ~Remote() = default;

    [[nodiscard]] virtual Place place() const = 0;
    /// In periods.
    [[nodiscard]] virtual Count epoch() const = 0;

    /// Calls `work`, which runs the workers here, and serves the run's gateway until the search has
    /// ended everywhere.
    virtual Outcome accompany(Search search, const std::function<void()>& work) = 0;
};

}  // namespace tutti
