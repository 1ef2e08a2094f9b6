#include "setup/roles.hpp"

#include <array>
#include <vector>

namespace tutti {
namespace {

struct RoleRow {
    std::uint32_t fewest;  ///< the row is used in runs of this many workers
    std::uint32_t most;    ///< up to this many
    Adjustment heuristics;
};

constexpr std::uint32_t any = UINT32_MAX;

// The i-th worker that is no prover takes the i-th row whose range holds the number of workers.
// Those beyond the last row start again from the first, in another **lap**.
// clang-format off
constexpr std::array roles{
    // A lone worker has to be good at both proofs and models.
    RoleRow{1, 1,   [](Options& o) { o.mode = "alternate"; o.walk_share = 0.3; }},
    // Two take one mode each: rapid restarts for proofs, target phases for models. Duet is the best
    // partner of VSIDS, since its VMTF turns solve circuits on which VSIDS is lost.
    RoleRow{2, 2,   [](Options& o) { o.mode = "focused"; o.branching = "duet"; o.decay = 0.85; }},
    // Distance is quickest on some arithmetic, but costly. So it soon leaves a focused VSIDS.
    RoleRow{3, any, [](Options& o) { o.mode = "focused"; o.branching = "distance"; o.distance_conflicts = 2000; o.decay = 0.85; }},
    RoleRow{2, any, [](Options& o) { o.mode = "stable"; o.branching = "vsids"; o.walk_share = 1; }},
    // CHB is good at satisfiable formulas, and at others than VSIDS is.
    RoleRow{3, any, [](Options& o) { o.mode = "stable"; o.branching = "chb"; }},
    // With a worker to itself, VMTF adds more to these than any other heuristic.
    RoleRow{4, any, [](Options& o) { o.mode = "focused"; o.branching = "vmtf"; }},
    // The adaptive decay has the best PAR-2 alone. Most encodings have mostly false models.
    RoleRow{4, any, [](Options& o) { o.mode = "focused"; o.branching = "adaptive"; o.initial_phase = false; }},
    // LRB shares CHB's strengths, which target phases under rapid restarts turn elsewhere.
    RoleRow{4, any, [](Options& o) { o.mode = "focused"; o.branching = "lrb"; o.phase = "target"; o.initial_phase = false; }},
    // The best fixed decay alone, in both modes.
    RoleRow{4, any, [](Options& o) { o.mode = "alternate"; o.branching = "vsids"; o.decay = 0.9; }},
    // The bandit found more models in the stable mode than VSIDS did.
    RoleRow{4, any, [](Options& o) { o.mode = "stable"; o.branching = "bandit"; o.initial_phase = false; }},
    // ACIDS is poor at proofs and good at models; a random start keeps it away from the others.
    RoleRow{4, any, [](Options& o) { o.mode = "alternate"; o.branching = "acids"; o.phase = "random"; }},
};

// What sets the workers of one lap apart, besides a random variable order for each. The laps after
// these differ in that alone.
constexpr std::array<Adjustment, 8> laps{
    [](Options& /*o*/) {},
    // Few learnt clauses and quick propagation, and the other way round.
    [](Options& o) { o.reduce_interval = 200; o.vivify_effort = 0.1; },
    [](Options& o) { o.reduce_interval = 1200; o.vivify_effort = 0.3; },
    // Fewer restarts, or more.
    [](Options& o) { o.restart_margin = 1.25; o.mode_interval = 4000; o.rephase_interval = 3000; },
    [](Options& o) { o.restart_margin = 1.05; o.chrono = 0; o.mode_interval = 300; },
    // Search that never pauses to vivify, and other ways to reduce.
    [](Options& o) { o.vivify_interval = 0; o.rephase_interval = 300; },
    [](Options& o) { o.reduce = "glucose"; o.chrono = 10; o.walk_effort = 0.2; },
    [](Options& o) { o.reduce_interval = 100; o.restart_margin = 1.15; },
};

// Different heuristics find different models, but a refutation needs workers that are in different
// places. A **prover** stays in its own: its scores forget quickly, and it restarts late. Two in
// three look for models as well, for as long as their parts do not close.
constexpr std::array<Adjustment, 3> provers{
    [](Options& o) { o.mode = "focused"; o.branching = "vmtf"; o.restart_margin = 1.25; },
    [](Options& o) { o.mode = "alternate"; o.branching = "vsids"; o.decay = 0.85; o.restart_margin = 1.25; },
    [](Options& o) { o.mode = "alternate"; o.branching = "vmtf"; o.restart_margin = 1.15; },
};
// clang-format on

/// From so many workers on, their signs are scattered, and two in three further ones are provers.
constexpr std::uint32_t many = 4;
constexpr std::uint32_t least_scatter = 12;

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
/// rows stay free, among them the first worker's. Which those are changes from lap to lap, so that
/// every heuristic runs both ways. Of the provers only one stays free.
bool is_guided(RoleSlot slot, std::size_t rows) {
    if (slot.is_prover) return slot.number != 1;
    return (slot.number % rows / 2 + slot.number / rows) % 2 == 1;
}

/// Paths are numbered in the order of the workers. A cluster can have more workers than paths.
std::uint32_t path_of(std::uint32_t index, std::size_t rows) {
    const RoleSlot slot = role_slot_of(index);
    if (!is_guided(slot, rows)) return 0;
    const std::uint32_t others = slot.is_prover ? index - slot.number : slot.number;
    const std::uint32_t provers_before = index - others;
    // Each row is guided once in two laps.
    const auto two_laps = static_cast<std::uint32_t>(2 * rows);
    std::uint32_t before =
        provers_before - (provers_before > 1 ? 1 : 0) + others / two_laps * two_laps / 2;
    for (std::uint32_t other = 0; other < others % two_laps; ++other)
        before += is_guided({false, other}, rows) ? 1U : 0U;
    return before % max_workers + 1;
}

}  // namespace

void Role::apply_to(Options& options) const {
    heuristics(options);
    variation(options);
    options.path = path;
    options.scatter = scatter;
    options.shuffle = shuffle;
    if (bounded_database) options.reduce_growth = 10;
}

Role role_of(std::uint32_t index, std::uint32_t workers) {
    std::vector<Adjustment> rows;
    for (const RoleRow& row : roles)
        if (row.fewest <= workers && workers <= row.most) rows.push_back(row.heuristics);
    // A few workers can spare none for staying free. They rely on their stints to leave a bad path.
    if (workers < many) return {.heuristics = rows[index], .path = index + 1};
    if (index == 0) return {rows[index]};

    const auto [is_prover, number] = role_slot_of(index);
    const std::size_t lap = number / rows.size();
    Role role = is_prover ? Role{provers[number % provers.size()]}
                          : Role{rows[number % rows.size()], laps[lap % laps.size()]};
    role.path = path_of(index, rows.size());
    role.scatter = least_scatter + (is_prover ? number / provers.size() : 0);
    role.shuffle = is_prover || lap > 0;
    role.bounded_database = true;
    return role;
}

}  // namespace tutti
