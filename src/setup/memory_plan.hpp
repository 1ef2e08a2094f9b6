#pragma once

#include <algorithm>
#include <cstdint>

#include "formula/generation.hpp"
#include "search/phase/rephaser.hpp"

namespace tutti {

/// Shares out a cap on memory. It works from estimates and never asks the system what is in use,
/// so that what it decides is a function of the formula and the options.
class MemoryPlan {
public:
    /// The size of a formula, as far as memory goes.
    struct Extent {
        std::uint64_t variables = 0;
        std::uint64_t clauses = 0;
        std::uint64_t literals = 0;

        Extent(std::uint32_t its_variables, const ClausePieces& pieces) : variables(its_variables) {
            for (const ClauseList& piece : pieces) {
                clauses += piece.size();
                literals += piece.literals();
            }
        }
    };

    /// No cap.
    MemoryPlan() = default;
    /// A tenth is left for what the estimates miss.
    MemoryPlan(std::uint64_t cap, const Extent& input) : alarm_(cap - cap / 8) {
        const std::uint64_t fixed =
            (std::uint64_t{12} << 20) + 4 * input.literals + 24 * input.variables;
        room_ = cap - cap / 10 - std::min(fixed, cap - cap / 10);
    }

    /// The resident bytes at which the estimates have proved too low.
    [[nodiscard]] std::uint64_t alarm() const { return alarm_; }

    [[nodiscard]] bool fits_first_round(const Extent& input) const {
        return round_bytes(input) <= room_;
    }

    /// How many workers can take part in the first round, if only with their cores. They get half
    /// of the room that it leaves.
    [[nodiscard]] std::uint64_t workers_in_first_round(const Extent& input) const {
        return std::max<std::uint64_t>((room_ - round_bytes(input)) / 2 / helper_bytes(input), 1);
    }

    /// How many of these can search the input meanwhile.
    [[nodiscard]] std::uint64_t workers_beside_first_round(const Extent& input,
                                                           std::uint32_t workers) const {
        const std::uint64_t taken =
            round_bytes(input) + shared_bytes(input) + workers * helper_bytes(input);
        return (room_ - std::min(taken, room_)) / worker_bytes(input);
    }

    [[nodiscard]] bool fits_round(const Generation& generation, std::uint32_t workers) const {
        return later_round_bytes(generation, workers) + workers * worker_bytes(generation) <=
               room_for_workers(generation);
    }

    /// Local search has its own copy of the input, and no hope on a very large one.
    [[nodiscard]] bool fits_walker(std::uint64_t literals, const Generation& generation,
                                   std::uint32_t workers) const {
        constexpr std::uint64_t most_literals = 2'000'000;
        return literals <= most_literals &&
               workers * (40 * literals + worker_bytes(generation)) <= room_for_workers(generation);
    }

    [[nodiscard]] std::uint64_t workers_that_fit(const Generation& generation) const {
        return room_for_workers(generation) / worker_bytes(generation);
    }

    /// The same with room for rounds, if that costs at most half of them.
    [[nodiscard]] std::uint64_t workers_that_fit_with_rounds(const Generation& generation,
                                                             std::uint32_t workers) const {
        const std::uint64_t all = workers_that_fit(generation);
        const std::uint64_t displaced =
            later_round_bytes(generation, std::min<std::uint64_t>(all, workers)) /
                worker_bytes(generation) +
            1;
        return 2 * displaced <= all ? all - displaced : all;
    }

    /// What one worker's clauses and watches may take. Arrays that grow need room to move.
    [[nodiscard]] std::uint64_t clause_allowance(const Generation& generation,
                                                 std::uint32_t workers) const {
        const std::uint64_t for_rounds =
            fits_round(generation, workers) ? later_round_bytes(generation, workers) : 0;
        const std::uint64_t share = (room_for_workers(generation) - for_rounds) / workers;
        return clause_bytes(copied_part(generation)) + least_learnt / 2 +
               (share - std::min(share, worker_bytes(generation))) / 3;
    }

private:
    static constexpr std::uint64_t least_learnt = std::uint64_t{8} << 20;
    /// A worker's thread, clause buffer and filter. `least_learnt` has room for them.
    static constexpr std::uint64_t link_bytes = std::uint64_t{3} << 19;

    static Extent extent_of(const Generation& generation) {
        return {generation.map.variables(), generation.clauses};
    }
    /// What each worker makes a copy of.
    static Extent copied_part(const Generation& generation) {
        Extent extent = extent_of(generation);
        extent.clauses -= generation.shorts.ternaries();
        extent.literals -= 3 * generation.shorts.ternaries();
        return extent;
    }
    static std::uint64_t round_bytes(const Extent& e) {
        return 90 * e.variables + 30 * e.clauses + 26 * e.literals;
    }
    /// What a task needs for itself, at most: that of elimination. Each worker may be running one.
    static std::uint64_t scratch_bytes(const Extent& e) { return 11 * e.variables; }
    static std::uint64_t helper_bytes(const Extent& e) { return link_bytes + scratch_bytes(e); }
    static std::uint64_t later_round_bytes(const Generation& generation, std::uint64_t workers) {
        Extent extent = extent_of(generation);
        extent.clauses += generation.shorts.binaries();
        extent.literals += 2 * generation.shorts.binaries();
        return round_bytes(extent) +
               (workers - std::min<std::uint64_t>(workers, 1)) * scratch_bytes(extent);
    }
    static std::uint64_t clause_bytes(const Extent& e) { return 40 * e.clauses + 4 * e.literals; }
    static std::uint64_t shared_bytes(const Extent& e) {
        return 4 * (e.clauses + e.literals) + 16 * e.variables;
    }
    static std::uint64_t worker_bytes(const Extent& e) {
        return least_learnt + 134 * e.variables + 3 * clause_bytes(e) / 2;
    }
    static std::uint64_t worker_bytes(const Generation& generation) {
        const Extent extent = extent_of(generation);
        // Workers rephase at different times, so a quarter of a walk's copy is enough for each.
        const std::uint64_t walk =
            generation.size > Rephaser::most_walked_clauses
                ? 0
                : 16 * generation.size + 12 * (extent.literals + 2 * generation.shorts.binaries());
        return worker_bytes(copied_part(generation)) + walk / 4;
    }

    [[nodiscard]] std::uint64_t room_for_workers(const Generation& generation) const {
        const std::uint64_t shared =
            shared_bytes(extent_of(generation)) + generation.shorts.words().size_bytes();
        return room_ - std::min(shared, room_);
    }

    std::uint64_t room_ = UINT64_MAX;
    std::uint64_t alarm_ = UINT64_MAX;
};

}  // namespace tutti
