#include "rounds/simplifier.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "base/call_policy.hpp"
#include "base/math.hpp"
#include "base/text.hpp"
#include "simplify/round/renumber.hpp"
#include "structure/structure.hpp"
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
constexpr double vivify_share = 0.05;
constexpr double structure_share = 0.01;
constexpr double revisit_share = 0.003;
constexpr double later_symmetry_share = 0.005;
// Small formulas gain most from these, and need more for them than their share.
constexpr Ticks least_addition_budget = 3'000'000;
constexpr Ticks least_revisit_budget = 1'000'000;
constexpr Ticks least_structure_budget = 10'000'000;

/// Paths are deeper than it takes to part the workers, so that one who is done finds work left.
constexpr std::size_t spare_splits = 7;

}  // namespace

void Simplifier::serve_paths(std::uint64_t paths) {
    split_count_ =
        paths == 0 ? 0 : spare_splits + static_cast<std::size_t>(std::bit_width(paths - 1));
}

Ticks Simplifier::first_reference(std::size_t literals) const {
    return scaled(std::min(1000 * literals, 100'000'000 + 200 * literals),
                  options_.simplify_effort);
}

/// A model counter or sampler adds constraints all the time, and switches the older ones off.
void Simplifier::give_parities(const Parities& fresh, Generation& generation) {
    constexpr std::size_t most_rows = 256;
    std::vector<Lits> rows;
    for (const Parities* list : {&std::as_const(given_parities_), &fresh})
        for (const Lits row : *list)
            if (row.size() > 2) rows.push_back(row);
    Parities newest;
    for (const Lits row : std::span(rows).last(std::min(rows.size(), most_rows))) newest.add(row);
    given_parities_ = std::move(newest);
    generation.parities = parities_;
    generation.parities.append(given_parities_);
    ++generation.parity_edition;
}

/// Takes the clauses out of the snapshot.
std::unique_ptr<Workspace> Simplifier::open(RoundContext& context, Snapshot& snapshot) const {
    const Generation& base = *snapshot.base;
    auto workspace =
        std::make_unique<Workspace>(context, base, *std::exchange(snapshot.clauses, nullptr));
    release_scratch(workspace->clauses.size());
    const auto freeze = [&](Lit permanent) {
        if (const Image image = base.map.image(permanent); image.is_literal())
            workspace->freeze(image.literal().var());
    };
    interface_.for_each([&](Var var) { freeze(Lit(var)); });
    for (const Lits row : base.parities)
        for (const Lit lit : row) freeze(lit);
    workspace->commit(workspace->new_edits());
    return workspace;
}

Simplifier::FirstRound Simplifier::first_round(RoundContext& context, Snapshot snapshot) {
    const Generation& base = *snapshot.base;
    for (const ClauseList& piece : *snapshot.clauses) input_literals_ += piece.literals();
    std::unique_ptr<Workspace> workspace = open(context, snapshot);

    std::optional<std::vector<Lit>> model;
    if (options_.lucky && !workspace->refuted()) model = find_lucky_model(*workspace);
    if (model) {
        for (Lit& lit : *model) lit = base.map.permanent(lit);
        ++context.counters.lucky;
    } else {
        simplify(*workspace, first_reference(input_literals_));
    }
    return {close(std::move(workspace), base), std::move(model).value_or(std::vector<Lit>())};
}

std::shared_ptr<Generation> Simplifier::next_round(RoundContext& context, Snapshot snapshot,
                                                   Ticks reference) {
    std::unique_ptr<Workspace> workspace = open(context, snapshot);
    keep_splits(*workspace, snapshot);
    if (options_.subsume)
        subsume_by_learnt(*workspace, snapshot.good_learnt, scaled(reference, subsume_share / 4));
    simplify(*workspace, reference);
    return close(std::move(workspace), *snapshot.base);
}

/// New splits forfeit the parts that have been closed, so they are chosen ever more rarely.
void Simplifier::keep_splits(Workspace& workspace, const Snapshot& snapshot) {
    if (split_count_ > 0 && rounds_ >= next_split_round_) {
        splits_ = choose_splits(workspace, snapshot.good_learnt, split_count_);
        if (!splits_.empty()) next_split_round_ = 4 * rounds_;
    }
    for (const Var permanent : splits_)
        if (const Image image = snapshot.base->map.image(Lit(permanent)); image.is_literal())
            workspace.freeze(image.literal().var());
}

void Simplifier::simplify(Workspace& workspace, Ticks reference) {
    const auto share = [reference](double fraction) { return scaled(reference, fraction); };
    // While a serial technique runs, the round's other cores wait.
    const std::uint32_t cores = workspace.context.clock.cores();
    const auto serial_share = [&](double fraction) {
        return share(fraction) / (rounds_ == 0 ? 1 : (cores + 1) / 2);
    };
    const bool may_add = may_add_variables(options_, workspace.proof.enabled());

    // Structure is easiest to see before elimination has blurred the gates.
    if (options_.structure && rounds_ == 0) exploit_structure(workspace, reference);
    else if (options_.substitute && !workspace.refuted()) substitute_equivalences(workspace);
    // This can shrink a dense formula a hundredfold, and all that follows with it.
    if (may_add && rounds_ == 0 && !workspace.refuted()) merge_exact_twins(workspace);
    attempt(workspace, Step::structure, options_.structure && rounds_ > 0, [&] {
        revisit_structure(workspace, serial_share(revisit_share) + least_revisit_budget);
    });
    attempt(workspace, Step::symmetry,
            may_break_symmetries() && rounds_ > 0 && !workspace.proof.enabled(),
            [&] { fix_new_symmetries(workspace, serial_share(later_symmetry_share)); });
    attempt(workspace, Step::congruence, options_.congruence,
            [&] { close_congruences(workspace); });
    attempt(workspace, Step::backbone, options_.backbone,
            [&] { find_binary_backbone(workspace, share(backbone_share)); });
    attempt(workspace, Step::probe, options_.probe, [&] { probe(workspace, share(probe_share)); });
    attempt(workspace, Step::sweep, options_.sweep, [&] {
        sweep(workspace, sweep_progress_, share(rounds_ == 0 ? first_sweep_share : sweep_share));
    });
    // With one core, the host's own vivification before the snapshot is the better use of it.
    attempt(workspace, Step::vivify, options_.vivify_irredundant && rounds_ > 0 && cores > 1,
            [&] { vivify(workspace, share(vivify_share)); });
    if (options_.subsume) subsume(workspace, share(subsume_share));
    attempt(workspace, Step::transitive, options_.transitive,
            [&] { reduce_transitively(workspace, serial_share(transitive_share)); });
    // Elimination would spread pairwise constraints over long clauses, where they have no factors.
    if (may_add && rounds_ == 0 && !workspace.refuted()) {
        merge_twins(workspace, least_addition_budget / 2);
        add_variables(workspace, 2, least_addition_budget);
    }
    if (options_.eliminate) eliminate(workspace, share(eliminate_share));
    attempt(workspace, Step::add_variables, may_add, [&] {
        add_variables(workspace, elimination_bound_,
                      serial_share(add_variables_share) + least_addition_budget);
    });
}

void Simplifier::exploit_structure(Workspace& workspace, Ticks reference) {
    const Ticks budget = scaled(reference, structure_share) + least_structure_budget;
    const auto count = [&] {
        if (options_.counting && !workspace.refuted()) reason_by_counting(workspace, true, budget);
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
    if (options_.parity) {
        SearchParities found =
            reason_about_parity(workspace, CallPolicy::of(options_).formula_is_final, 4 * budget);
        parities_ = std::move(found.rows);
        proved_parities_ = std::move(found.proved);
    }

    if (!may_break_symmetries() || workspace.proof.enabled()) return;
    const std::uint32_t before = workspace.active_variables();
    break_symmetries(workspace, budget);
    if (workspace.active_variables() < before) count();
}

void Simplifier::attempt(Workspace& workspace, Step step, bool enabled,
                         const std::function<void()>& technique) {
    Backoff& backoff = backoffs_[static_cast<std::size_t>(step)];
    if (!enabled || workspace.refuted() || !backoff.ready()) return;
    const auto state = [&] {
        return std::tuple(workspace.active_variables(), workspace.clauses.size(),
                          workspace.context.counters.vivified_irredundant);
    };
    const auto before = state();
    workspace.tidy();
    technique();
    backoff.report(before != state());
}

/// The bound doubles each time that nothing more can be eliminated under it (Nabeshima, Iwanuma
/// and Inoue 2015).
void Simplifier::eliminate(Workspace& workspace, Ticks budget) {
    release_scratch(workspace.clauses.size());
    if (!eliminate_variables(workspace, elimination_bound_, budget)) return;
    elimination_bound_ = std::min(std::max(2 * elimination_bound_, 1U),
                                  static_cast<std::uint32_t>(options_.eliminate_bound));
}

std::shared_ptr<Generation> Simplifier::close(std::unique_ptr<Workspace> workspace,
                                              const Generation& base) {
    std::shared_ptr<Generation> generation = renumber_densely(std::move(workspace), base);
    release_scratch(generation->size);
    generation->parities = parities_;
    generation->parities.append(given_parities_);
    generation->proved_parities = proved_parities_;
    generation->splits = splits_;
    ++rounds_;
    interface_.on_round_completed();
    log_(concat("generation ", generation->number, ": ", generation->map.variables(),
                " variables, ", generation->size, " clauses"));
    return generation;
}

}  // namespace tutti
