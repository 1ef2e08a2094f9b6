#pragma once

#include <memory>
#include <optional>

#include "formula/query.hpp"
#include "platform/gauge.hpp"
#include "rounds/service.hpp"
#include "structure/circuit/enumeration.hpp"

namespace tutti {

/// The service that enumerates a small circuit, for one run. It reports a model, or else lemmas
/// which say that there is none.
///
/// It reads the user's clauses, whose gates no elimination has blurred. It knows how long it will
/// take and search does not, so its share grows as the search so far comes near that length.
class Enumerator final : public Service {
public:
    /// What another can go on from. Checkpoints store it.
    struct Progress {
        ClauseList query;        ///< that the rest is for, as the lemmas that would refute it
        Ticks searched = 0;      ///< by all workers together
        std::vector<Lit> units;  ///< that were added to the source
        std::optional<circuit::Enumeration::Bookmark> bookmark;

        static auto fields(auto& self) {
            return std::tie(self.query, self.searched, self.units, self.bookmark);
        }
    };

    /// The query is among the clauses of the source too. It goes on from `progress` if that is of
    /// the same query, and keeps it up to date.
    Enumerator(Desk& desk, const UserClauses& source, const Query& query, Progress& progress,
               Gauge& gauge);

    void take_turn(Seat& seat) override;

private:
    void work(Seat& seat, double earned);
    bool begin(Seat& seat);
    void look_for_inputs(Seat& seat);
    void try_assignments(Seat& seat, double urgency);
    void show_progress() const;
    [[nodiscard]] double share() const;
    [[nodiscard]] std::uint32_t earners(std::uint32_t workers) const;

    Desk& desk_;
    const UserClauses& source_;
    const Query& query_;
    std::optional<Ticks> last_turn_end_;  // in a worker's search ticks
    Progress& progress_;
    Gauge& gauge_;
    // The ticks that each kind of work has earned. Both may be overdrawn.
    double input_credit_ = 0;
    double assignment_credit_ = 0;
    std::unique_ptr<circuit::Enumeration> enumeration_;
    bool done_ = false;
};

}  // namespace tutti
