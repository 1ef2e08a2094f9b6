#include "setup/roles.hpp"

#include <array>
#include <string_view>
#include <vector>

#include "base/options.hpp"
#include "base/text.hpp"

namespace tutti {
namespace {

struct Role {
    std::uint32_t fewest;  ///< the row is used in runs of this many workers
    std::uint32_t most;    ///< up to this many
    std::string_view settings;
};

constexpr std::uint32_t any = UINT32_MAX;

// The i-th worker that is no prover takes the i-th row whose range holds the number of workers.
// Those beyond the last row start again from the first, in another **lap**.
// clang-format off
constexpr std::array roles{
    // A lone worker has to be good at both proofs and models.
    Role{1, 1,   "mode=alternate walk-share=0.3"},
    // Two take one mode each: rapid restarts for proofs, target phases for models. Duet is the best
    // partner of VSIDS, since its VMTF turns solve circuits on which VSIDS is lost.
    Role{2, 2,   "mode=focused branching=duet decay=0.85"},
    // Distance is quickest on some arithmetic, but costly. So it soon leaves a focused VSIDS.
    Role{3, any, "mode=focused branching=distance distance-conflicts=2000 decay=0.85"},
    Role{2, any, "mode=stable branching=vsids walk-share=1"},
    // CHB is good at satisfiable formulas, and at others than VSIDS is.
    Role{3, any, "mode=stable branching=chb"},
    // With a worker to itself, VMTF adds more to these than any other heuristic.
    Role{4, any, "mode=focused branching=vmtf"},
    // The adaptive decay has the best PAR-2 alone. Most encodings have mostly false models.
    Role{4, any, "mode=focused branching=adaptive initial-phase=false"},
    // LRB shares CHB's strengths, which target phases under rapid restarts turn elsewhere.
    Role{4, any, "mode=focused branching=lrb phase=target initial-phase=false"},
    // The best fixed decay alone, in both modes.
    Role{4, any, "mode=alternate branching=vsids decay=0.9"},
    // The bandit found more models in the stable mode than VSIDS did.
    Role{4, any, "mode=stable branching=bandit initial-phase=false"},
    // ACIDS is poor at proofs and good at models; a random start keeps it away from the others.
    Role{4, any, "mode=alternate branching=acids phase=random"},
};
// clang-format on

// What sets the workers of one lap apart, besides a random variable order for each. The laps after
// these differ in that alone.
constexpr std::array<std::string_view, 8> laps{
    "",
    // Few learnt clauses and quick propagation, and the other way round.
    "reduce-interval=200 vivify-effort=0.1",
    "reduce-interval=1200 vivify-effort=0.3",
    // Fewer restarts, or more.
    "restart-margin=1.25 mode-interval=4000 rephase-interval=3000",
    "restart-margin=1.05 chrono=0 mode-interval=300",
    // Search that never pauses to vivify, and other ways to reduce.
    "vivify-interval=0 rephase-interval=300",
    "reduce=glucose chrono=10 walk-effort=0.2",
    "reduce-interval=100 restart-margin=1.15",
};

// Different heuristics find different models, but a refutation needs workers that are in different
// places. A **prover** stays in its own: its scores forget quickly, and it restarts late.
constexpr std::array<std::string_view, 3> provers{
    "mode=focused branching=vmtf restart-margin=1.25",
    "mode=focused branching=vsids decay=0.85 restart-margin=1.25",
    "mode=focused branching=vmtf restart-margin=1.15",
};

/// From so many workers on, they divide the search, and two in three further ones are provers.
constexpr std::uint32_t many = 4;
constexpr std::uint32_t least_scatter = 12;
/// Many workers share a cache, so only the host's clause database keeps growing in a long run.
constexpr std::string_view bounded_database = " reduce-growth=10";

/// Which of the two tables a worker's role is from, and how many workers before it have one there.
struct RoleSlot {
    bool is_prover;
    std::uint32_t number;
};

RoleSlot role_slot_of(std::uint32_t index) {
    if (index < many) return {false, index};
    const std::uint32_t trio = (index - many) / 3;
    const std::uint32_t place = (index - many) % 3;
    return place == 0 ? RoleSlot{false, many + trio} : RoleSlot{true, 2 * trio + place - 1};
}

/// A guiding path makes most proofs shorter, but ruins the search on some formulas. So half of the
/// workers stay free, among them the host, which is often busy with a round. Which rows those are
/// changes from lap to lap, so that every heuristic runs both ways.
bool is_guided(RoleSlot slot, std::size_t rows) {
    if (slot.is_prover) return slot.number % 2 == 0;
    return (slot.number % rows / 2 + slot.number / rows) % 2 == 1;
}

/// Paths are numbered in the order of the workers. A cluster can have more workers than paths.
std::uint32_t path_of(std::uint32_t index, std::size_t rows) {
    if (!is_guided(role_slot_of(index), rows)) return 0;
    // The pattern repeats after two laps and their provers, of whom half are guided.
    const auto cycle = static_cast<std::uint32_t>(6 * rows);
    const std::uint32_t in_cycles = (index - std::min(index, many)) / cycle * cycle;
    std::uint32_t before = in_cycles / 2;
    for (std::uint32_t other = 0; other < index - in_cycles; ++other)
        before += is_guided(role_slot_of(other), rows) ? 1U : 0U;
    return before % max_workers + 1;
}

}  // namespace

std::string role_of(std::uint32_t index, std::uint32_t workers) {
    std::vector<std::string_view> rows;
    for (const Role& role : roles)
        if (role.fewest <= workers && workers <= role.most) rows.push_back(role.settings);
    if (workers < many || index == 0) return std::string(rows[index]);

    const auto [is_prover, number] = role_slot_of(index);
    const std::string common = concat(bounded_database, " path=", path_of(index, rows.size()));
    if (is_prover)
        return concat(provers[number % provers.size()], common,
                      " shuffle=true scatter=", least_scatter + number / provers.size());
    const std::size_t lap = number / rows.size();
    return concat(rows[number % rows.size()], ' ', laps[lap % laps.size()], common,
                  " scatter=", least_scatter, lap > 0 ? " shuffle=true" : "");
}

}  // namespace tutti
