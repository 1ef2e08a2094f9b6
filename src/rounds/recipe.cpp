#include "rounds/recipe.hpp"

#include <algorithm>
#include <utility>

#include "base/call_policy.hpp"
#include "base/math.hpp"
#include "structure/symmetry/symmetry.hpp"

namespace tutti {
namespace {

// Each technique's budget, as a share of the reference ticks.
constexpr double subsume_share = 0.1;
constexpr double eliminate_share = 0.3;
constexpr double backbone_share = 0.01;
constexpr double probe_share = 0.02;
constexpr double sweep_share = 0.1;
constexpr double first_sweep_share = 0.03;  // most of what it would find is soon eliminated
constexpr double transitive_share = 0.005;
constexpr double add_variables_share = 0.03;
constexpr double structure_share = 0.01;
constexpr double revisit_share = 0.003;
constexpr double later_symmetry_share = 0.005;
// Small formulas gain most from these, and need more for them than their share.
constexpr Ticks least_addition_budget = 3'000'000;
constexpr Ticks least_revisit_budget = 1'000'000;
constexpr Ticks least_structure_budget = 10'000'000;
constexpr Ticks first_look_budget = 5'000'000;

std::uint64_t merged(const Workspace& workspace) { return workspace.context.counters.substituted; }

}  // namespace

/// A release with another number of techniques tries them all again.
void Recipe::resume(SearchParities found, const Experience& earlier) {
    parities_ = std::move(found);
    sweep_progress_.effort = std::min(earlier.sweep_effort, SweepProgress::most_effort);
    if (earlier.backoffs.size() == backoffs_.size())
        std::ranges::copy(earlier.backoffs, backoffs_.begin());
}

void Recipe::apply(Workspace& workspace, const ClauseList& learnt, Ticks reference, bool first) {
    const auto share = [reference](double fraction) { return scaled(reference, fraction); };
    // A serial technique would draw the round out.
    const std::uint32_t cores = workspace.context.clock.cores();
    const auto serial_share = [&](double fraction) {
        return share(fraction) / (first ? 1 : (cores + 3) / 4);
    };
    const bool may_add = adds_variables && may_add_variables(options_, workspace.proof.enabled());

    if (options_.subsume) subsume_by_learnt(workspace, learnt, share(subsume_share / 4));
    // Structure is easiest to see before elimination has blurred the gates.
    const std::uint64_t merged_before = merged(workspace);
    if (options_.structure && first) exploit_structure(workspace, reference);
    else if (options_.substitute && !workspace.refuted()) substitute_equivalences(workspace);
    // This can shrink a dense formula a hundredfold, and all that follows with it.
    if (may_add && first && !workspace.refuted()) merge_exact_twins(workspace);
    attempt(workspace, Step::structure, options_.structure && !first, [&] {
        revisit_structure(workspace, serial_share(revisit_share) + least_revisit_budget);
    });
    attempt(workspace, Step::symmetry,
            may_break_symmetries() && !first && !workspace.proof.enabled(),
            [&] { fix_new_symmetries(workspace, serial_share(later_symmetry_share)); });
    if (may_have_new_gates(workspace, reference, first)) close_gates(workspace);
    attempt(workspace, Step::backbone, options_.backbone,
            [&] { find_binary_backbone(workspace, share(backbone_share)); });
    attempt(workspace, Step::probe, options_.probe, [&] { probe(workspace, share(probe_share)); });
    attempt(workspace, Step::sweep, options_.sweep, [&] {
        // Elimination will hide the equal signals of a miter, so each core has a look before that.
        const Ticks look = cores * std::min(reference / 4, first_look_budget);
        sweep(workspace, sweep_progress_,
              first ? share(first_sweep_share) + look : share(sweep_share));
    });
    const bool subsumed_all = !options_.subsume || subsume(workspace, share(subsume_share));
    attempt(workspace, Step::transitive, options_.transitive,
            [&] { reduce_transitively(workspace, serial_share(transitive_share)); });
    // Copies of a gate hide that their outputs are one literal, which may be a pigeon's.
    if (options_.structure && first && !workspace.refuted() &&
        merged(workspace) - merged_before > workspace.active_variables() / 10) {
        workspace.tidy();
        revisit_structure(workspace, share(revisit_share) + least_structure_budget);
    }
    // Elimination would spread pairwise constraints over long clauses, where they have no factors.
    if (may_add && first && !workspace.refuted()) {
        merge_twins(workspace, least_addition_budget / 2);
        add_variables(workspace, 2, least_addition_budget);
    }
    if (options_.eliminate) eliminate(workspace, share(eliminate_share), first);
    attempt(workspace, Step::add_variables, may_add, [&] {
        add_variables(workspace, workspace.elimination_bound,
                      serial_share(add_variables_share) + least_addition_budget);
    });
    if (added_since_congruence_) *added_since_congruence_ += workspace.take_additions();
    if (!subsumed_all) workspace.clauses.gained.reset(workspace.variables(), true);
}

/// Congruence closure reads the whole formula. Unless that is cheap, it waits for enough new
/// clauses.
bool Recipe::may_have_new_gates(Workspace& workspace, Ticks reference, bool first) {
    constexpr Ticks reference_per_clause = 1000;
    if (first || !added_since_congruence_) return !added_since_congruence_;
    *added_since_congruence_ += workspace.take_additions();
    return reference >= reference_per_clause * workspace.clauses.size() ||
           *added_since_congruence_ >= workspace.clauses.size() / 20;
}

void Recipe::close_gates(Workspace& workspace) {
    attempt(workspace, Step::congruence, options_.congruence, [&] {
        close_congruences(workspace);
        workspace.take_additions();
        added_since_congruence_ = 0;
    });
}

bool Recipe::exploit_structure(Workspace& workspace, Ticks reference) {
    const auto findings = [&counters = workspace.context.counters] {
        return counters.counting_units + counters.parity_findings + counters.parity_eliminated +
               counters.symmetry_units + counters.symmetry_cuts + counters.symmetries_broken;
    };
    const std::uint64_t enough = findings() + workspace.active_variables() / 100;
    const Ticks budget = scaled(reference, structure_share) + least_structure_budget;
    const auto count = [&] {
        if (options_.counting && !workspace.refuted())
            reason_by_counting(workspace, true, budget, std::exchange(hints, {}));
    };
    const auto substitute = [&] {
        if (options_.substitute && !workspace.refuted()) substitute_equivalences(workspace);
    };
    // A witness must keep every clause in the proof, so nothing else may have written there yet.
    if (may_break_symmetries() && workspace.proof.enabled() && options_.sr) {
        substitute();
        break_symmetries(workspace, budget);
    }
    count();
    substitute();
    if (options_.parity)
        parities_ =
            reason_about_parity(workspace, CallPolicy::of(options_).formula_is_final, 4 * budget);

    if (may_break_symmetries() && !workspace.proof.enabled()) {
        // Two copies of a circuit are costly as a symmetry, and cheap as congruent gates. A dense
        // formula is no circuit, and may be about to shrink.
        if (workspace.clauses.size() < 20 * std::size_t{workspace.variables()})
            close_gates(workspace);
        const std::uint32_t before = workspace.active_variables();
        break_symmetries(workspace, budget);
        if (workspace.active_variables() < before) count();
    }
    return workspace.refuted() || findings() > enough;
}

void Recipe::attempt(Workspace& workspace, Step step, bool enabled,
                     const std::function<void()>& technique) {
    Backoff& backoff = backoffs_[static_cast<std::size_t>(step)];
    if (!enabled || workspace.refuted() || !backoff.ready()) return;
    const auto state = [&] {
        return std::pair(workspace.active_variables(), workspace.clauses.size());
    };
    const auto before = state();
    workspace.tidy();
    technique();
    backoff.report(before != state());
}

/// The bound doubles each time that nothing more can be eliminated under it (Nabeshima, Iwanuma
/// and Inoue 2015).
void Recipe::eliminate(Workspace& workspace, Ticks budget, bool first) const {
    // A formula that has outlasted the first round is worth more, while variables keep going.
    constexpr Ticks bonus = 15'000;
    release_scratch(workspace.clauses.size());
    std::uint32_t& bound = workspace.elimination_bound;
    if (!eliminate_variables(workspace, bound, budget, first ? 0 : bonus) ||
        bound >= options_.eliminate_bound)
        return;
    bound = std::min(std::max(2 * bound, 1U), static_cast<std::uint32_t>(options_.eliminate_bound));
    workspace.clauses.changed.reset(workspace.variables(), true);
}

}  // namespace tutti
