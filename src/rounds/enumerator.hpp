#pragma once

#include <memory>
#include <optional>

#include "formula/query.hpp"
#include "rounds/service.hpp"

namespace tutti {

namespace circuit {
class Enumeration;
}  // namespace circuit

/// The service that enumerates a small circuit, for one run. It reports a model, or else lemmas
/// which say that there is none.
///
/// It reads the user's clauses, whose gates no elimination has blurred. It knows how long it will
/// take and search does not, so its share grows as the search so far comes near that length.
class Enumerator final : public Service {
public:
    /// The query is among the clauses of the source too.
    Enumerator(Desk& desk, const UserClauses& source, const Query& query);
    ~Enumerator() override;

    void take_turn(Seat& seat) override;

private:
    void work(Seat& seat, double earned);
    bool begin(Seat& seat);
    [[nodiscard]] ClauseList refutation() const;
    void look_for_inputs(Seat& seat);
    void try_assignments(Seat& seat, double urgency);
    [[nodiscard]] double share(std::uint32_t workers) const;
    [[nodiscard]] std::uint32_t earners(std::uint32_t workers) const;

    Desk& desk_;
    const UserClauses& source_;
    const Query& query_;
    std::optional<Ticks> last_turn_end_;  // in a worker's search ticks
    Ticks searched_ = 0;
    // The ticks that each kind of work has earned. Both may be overdrawn.
    double input_credit_ = 0;
    double assignment_credit_ = 0;
    std::unique_ptr<circuit::Enumeration> enumeration_;
    bool done_ = false;
};

}  // namespace tutti
