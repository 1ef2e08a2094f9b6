#include "rounds/simplifier.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/stop_signal.hpp"
#include "base/text.hpp"
#include "simplify/round/renumber.hpp"
#include "simplify/round/reopen.hpp"

namespace tutti {
namespace {

/// New splits forfeit the parts that have been closed, so they are chosen ever more rarely.
std::uint64_t first_split_round_from(std::uint64_t round) {
    std::uint64_t first = 2;
    while (first < std::min(round, UINT64_MAX / 4)) first *= 4;
    return first;
}

}  // namespace

/// Paths are deeper than it takes to part the workers, so that one who is done finds work left.
void Simplifier::serve_paths(std::uint64_t paths) {
    constexpr std::size_t spare_splits = 7;
    split_count_ =
        paths == 0 ? 0 : spare_splits + static_cast<std::size_t>(std::bit_width(paths - 1));
}

/// A model counter or sampler adds constraints all the time, and switches the older ones off.
void Simplifier::give_parities(const Parities& fresh) {
    constexpr std::size_t most_rows = 256;
    std::vector<Lits> rows;
    for (const Parities* list : {&std::as_const(given_parities_), &fresh})
        for (const Lits row : *list)
            if (row.size() > 2) rows.push_back(row);
    Parities newest;
    for (const Lits row : std::span(rows).last(std::min(rows.size(), most_rows))) newest.add(row);
    given_parities_ = std::move(newest);
    generation_->parities = recipe_.parities().rows;
    generation_->parities.append(given_parities_);
    ++generation_->parity_edition;
}

/// The parities that a user gives come and go, and those of a first round stay.
void Simplifier::resume(const Progress& progress) {
    const bool are_final = CallPolicy::of(options()).formula_is_final;
    schedule_.resume(progress.rounds, progress.searched);
    recipe_.resume({are_final ? generation_->parities : Parities(), generation_->proved_parities},
                   progress.recipe);
    if (!are_final) given_parities_ = generation_->parities;
    tried_.bound = static_cast<std::uint32_t>(
        std::min<Count>(progress.elimination_bound, options().eliminate_bound));
    splits_ = generation_->splits;
    if (!splits_.empty()) next_split_round_ = first_split_round_from(progress.rounds);
}

Simplifier::Progress Simplifier::progress(Ticks searched) const {
    return {schedule_.rounds(), schedule_.searched_since_round({searched, 1, 0}), tried_.bound,
            recipe_.experience()};
}

std::uint32_t Simplifier::ids_used() const {
    return std::max(ids_used_, workspace_ ? workspace_->permanent_variables() : 0);
}

void Simplifier::begin_call(Ticks searched, const Query& query, Ticks length) {
    drop_workspace();
    schedule_.fit_into(length);
    schedule_.begin_call(searched);
    interface_.note(query);
    keeps_all_ = false;
    recipe_.adds_variables = true;
}

void Simplifier::drop_workspace() {
    ids_used_ = ids_used();
    workspace_.reset();
    desk_.proof = ProofLog(desk_.proof.format());
}

RoundSchedule::Now Simplifier::now(const Seat& seat) const {
    return {seat.searched(), seat.workers(), generation_->size + generation_->additions.size()};
}

/// The first round has eliminated nothing yet, so they still hold there by propagation.
void Simplifier::give_hints(std::vector<Cardinality> fresh,
                            std::span<const std::uint32_t> numbers) {
    if (schedule_.rounds() == 0) std::ranges::move(fresh, std::back_inserter(given_cardinalities_));
    user_numbers_ = numbers;
}

void Simplifier::hand_over_hints(const VariableMap& map) {
    auto& [constraints, numbers] = recipe_.hints;
    numbers.clear();
    for (const Var id : map.to_permanent)
        numbers.push_back(id.index() < user_numbers_.size() ? user_numbers_[id.index()] : 0);
    constraints = std::exchange(given_cardinalities_, {});
    for (Cardinality& constraint : constraints)
        for (Lit& lit : constraint.lits) lit = map.image(lit).literal();
    // A variable that only a constraint without clauses names may not be in the generation.
    std::erase_if(constraints, [](const Cardinality& constraint) {
        return !std::ranges::all_of(constraint.lits,
                                    [](Lit lit) { return Image(lit).is_literal(); });
    });
}

std::vector<Lit> Simplifier::first_round(Seat& seat, std::uint32_t cores, std::uint32_t variables,
                                         std::shared_ptr<const ClausePieces> input) {
    std::optional<std::vector<Lit>> model;
    std::shared_ptr<Generation> first;
    seat.run(cores, [&] {
        const Generation base(variables, ClausePieces(), desk_.pool);
        workspace_ = std::make_unique<Workspace>(desk_.context, base, *input);
        input.reset();
        release_scratch(workspace_->clauses.size());
        const Ticks reference = recipe_.first_reference(workspace_->given_literals());
        freeze(base);
        hand_over_hints(base.map);
        if (options().lucky && !workspace_->refuted()) model = find_lucky_model(*workspace_);
        if (model) ++desk_.counters.lucky;
        else recipe_.apply(*workspace_, {}, reference, true);
        first = close(base);
    });
    schedule_.restart(seat.searched());
    count_round(0, seat.workers());
    publish(seat, std::move(first));
    return std::move(model).value_or(std::vector<Lit>());
}

void Simplifier::thorough_round(Seat& seat, std::uint32_t cores, const ClauseList& lemmas) {
    later_round(seat, cores, lemmas, true);
}

void Simplifier::take_turn(Seat& seat) {
    const bool thorough = schedule_.first_due(now(seat));
    if (given_up_ || (!thorough && !schedule_.due(now(seat)))) return;
    try {
        return later_round(seat, schedule_.cores(seat.workers()), seat.take_lemmas(), thorough);
    } catch (const Stopped&) {
        drop_workspace();
        // A lone worker has met a limit, and the next call might only meet that again. Else a
        // worker has answered, and the next call has the round.
        if (seat.workers() == 1) schedule_.restart(seat.searched());
        throw;
    } catch (const std::bad_alloc&) {
        drop_workspace();
        if (!seat.survives_shortage()) throw;
    }
    given_up_ = true;
    seat.log(0, "out of memory: the formula is not simplified any further");
}

void Simplifier::later_round(Seat& seat, std::uint32_t cores, const ClauseList& lemmas,
                             bool thorough) {
    const RoundSchedule::Now start = now(seat);
    const Generation& base = *generation_;
    const std::uint64_t swept = desk_.counters.swept;
    const bool first = schedule_.rounds() == 0;
    double variables = 1;
    std::shared_ptr<Generation> next;
    seat.run(cores, [&] {
        desk_.context.share = nullptr;  // the workers know all that goes in
        if (!workspace_) workspace_ = reopen(desk_.context, base, tried_);
        const ClauseList learnt = absorb(*workspace_, base.map, lemmas);
        desk_.context.share = [&seat](Lits lemma) { seat.share(lemma); };
        variables = std::max(workspace_->active_variables(), 1U);
        renew_splits(learnt);
        freeze(base);
        if (first) hand_over_hints(base.map);
        const Ticks by_size = recipe_.first_reference(workspace_->given_literals());
        const Ticks reference = std::max(schedule_.reference(start), thorough ? by_size : 0);
        const Ticks trial = first || thorough ? reference : RoundSchedule::trial(reference, start);
        const double changed_before = workspace_->change();
        recipe_.apply(*workspace_, learnt, trial, first);
        if (RoundSchedule::passes(trial, reference, workspace_->change() - changed_before))
            recipe_.apply(*workspace_, {}, reference - trial, false);
        if (first || thorough || worth_publishing(splits_ != base.splits, start))
            next = close(base);
    });
    schedule_.restart(start.searched);
    count_round(static_cast<double>(desk_.counters.swept - swept) / variables, seat.workers());
    if (next) return publish(seat, std::move(next));
    seat.log(1,
             concat("round ", schedule_.rounds(), ": ", desk_.clock.work(), " ticks; no reload, ",
                    "since only ", scaled(1000, workspace_->change()), " in 1000 have changed"));
}

void Simplifier::count_round(double swept_share, std::uint32_t workers) {
    schedule_.note_round(swept_share, workers);
    ++desk_.counters.rounds;
    desk_.counters.round_ticks += desk_.clock.work();
    desk_.counters.round_serial_ticks += desk_.clock.serial_work();
}

void Simplifier::freeze(const Generation& base) {
    const auto keep = [&](Var permanent) {
        if (const Image image = base.map.image(Lit(permanent)); image.is_literal())
            workspace_->freeze(image.literal().var());
    };
    interface_.for_each(keep);
    if (keeps_all_) std::ranges::for_each(base.map.to_permanent, keep);
    for (const Var split : splits_) keep(split);
    for (const Lits row : base.parities)
        for (const Lit lit : row) keep(lit.var());
    workspace_->commit(workspace_->new_edits());
}

void Simplifier::renew_splits(const ClauseList& learnt) {
    if (split_count_ == 0 || schedule_.rounds() < next_split_round_) return;
    splits_ = choose_splits(*workspace_, learnt, split_count_);
    if (!splits_.empty()) next_split_round_ = first_split_round_from(schedule_.rounds() + 1);
}

/// What the user has added would have to be simplified all over again in the next call.
bool Simplifier::worth_publishing(bool new_splits, RoundSchedule::Now now) const {
    return workspace_->refuted() || !generation_->additions.empty() ||
           schedule_.reload_pays(workspace_->change(), now) ||
           (new_splits && schedule_.reload_is_cheap(now));
}

std::shared_ptr<Generation> Simplifier::close(const Generation& base) {
    ids_used_ = ids_used();
    Tried tried = workspace_->tried();
    std::shared_ptr<Generation> next = renumber_densely(std::move(workspace_), base);
    release_scratch(next->size);
    next->parities = recipe_.parities().rows;
    next->parities.append(given_parities_);
    next->proved_parities = recipe_.parities().proved;
    next->splits = splits_;
    tried_ = std::move(tried);
    return next;
}

void Simplifier::publish(Seat& seat, std::shared_ptr<Generation> next) {
    generation_ = std::move(next);
    schedule_.note_published(seat.searched());
    interface_.on_round_completed();
    seat.publish(generation_);
    seat.log(1, concat("generation ", generation_->number, ": ", generation_->map.variables(),
                       " variables, ", generation_->size, " clauses"));
}

}  // namespace tutti
