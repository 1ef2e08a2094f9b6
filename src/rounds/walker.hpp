#pragma once

#include <array>
#include <memory>
#include <optional>

#include "rounds/service.hpp"
#include "search/local/choices.hpp"
#include "search/local/walk.hpp"

namespace tutti {

/// The service of local search, for one run and one worker. It starts from that worker's phases,
/// hints at where it has come, and gets as much time as its progress has earned.
///
/// It walks on the user's clauses: elimination, added variables and broken symmetries all help
/// clause learning and hinder local search.
class Walker final : public Service {
public:
    /// `share` is the most that it takes, relative to the worker's search.
    Walker(Desk& desk, const UserClauses& source, double share);

    void take_turn(Seat& seat) override;

private:
    enum class Algorithm { probsat, ddfw, tabu };

    /// One algorithm, and its account.
    struct Contender {
        Algorithm algorithm;
        std::unique_ptr<Walk> walk{};
        double share = 0;  ///< of the worker's search
        Ticks credit = 0;
        Ticks spent = 0;
        Ticks spent_at_best = 0;
        Ticks restart_at = 0;
        std::size_t best = SIZE_MAX;
    };

    bool prepare(Seat& seat);
    bool sample_is_mostly_gates(TickClock& clock);
    void restart(Seat& seat, Contender& contender);
    void play(Seat& seat, Contender& contender);
    [[nodiscard]] double progress_of(const Contender& contender) const;
    void hint(Seat& seat, const Walk& walk) const;

    Desk& desk_;
    const UserClauses& source_;
    double most_share_;
    Ticks turn_;
    std::optional<Ticks> last_turn_end_;
    bool circuit_like_ = false;  // simplification removed many variables, as it does gates
    bool mostly_gates_ = false;
    bool done_ = false;
    std::vector<Lit> fixed_;
    ClauseList list_;
    std::uint32_t variables_ = 0;
    std::optional<WalkClauses> clauses_;
    std::optional<Choices> choices_;
    std::array<Contender, 3> contenders_{
        {{Algorithm::tabu}, {Algorithm::probsat}, {Algorithm::ddfw}}};
};

}  // namespace tutti
