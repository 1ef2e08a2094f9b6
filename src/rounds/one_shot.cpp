#include "rounds/one_shot.hpp"

#include "base/text.hpp"
#include "rounds/recipe.hpp"
#include "simplify/round/renumber.hpp"

namespace tutti {
namespace {

constexpr Ticks shortest_turn = 5'000'000;

}  // namespace

/// It begins when its look at the structure costs little beside the call so far. Its search is then
/// as strong as a worker's for a while, and later has a twentieth of all the workers' time.
void OneShot::take_turn(Seat& seat) {
    const Options& options = desk_.context.options;
    if (done_) return;
    if (!paid_until_) paid_until_ = seat.searched();
    const Ticks since = seat.searched() - *paid_until_;
    if (!formula_) {
        if (since <
            options.one_shot_ticks + std::min<Ticks>(options.one_shot_ticks, 500) * source_.size)
            return;
        const std::optional<Glimpse> glimpse = seat.glimpse();
        if (!glimpse) return;
        done_ = !backoff_.ready();
        if (done_) return;
        variables_ = glimpse->generation->map.images.variables();
        if (!query_.assumptions.empty() || query_.constraint) try_without_query(seat);
        if (!done_) try_with_query(seat);
        backoff_.report(formula_ != nullptr);
    } else if (since >= shortest_turn) {
        const bool is_young = worker_->core().clock.now() < 10 * options.one_shot_ticks;
        answer(seat,
               search(seat, scaled(since, is_young ? 1 : std::min(0.05 * seat.workers(), 1.0))));
    } else {
        return;
    }
    paid_until_ = seat.searched();
}

/// A single assumption can spoil the symmetry by which the formula is refuted at once.
void OneShot::try_without_query(Seat& seat) {
    begin(seat, source_.without_query());
    done_ = formula_ && search(seat, 4 * shortest_turn) == Result::unsatisfiable;
    if (!done_) return;
    ++desk_.counters.one_shot_answers;
    seat.report({.lemmas = refutation_of({})});
}

void OneShot::try_with_query(Seat& seat) {
    begin(seat, source_.clauses());
    done_ = !formula_;
    if (formula_) answer(seat, search(seat, shortest_turn));
}

void OneShot::begin(Seat& seat, ClauseList clauses) {
    worker_.reset();
    formula_.reset();
    seat.clock().pay_ahead(5 * source_.size);
    seat.run(1, [&] {
        const Generation base(variables_, ClausePieces(), desk_.pool);
        auto workspace =
            std::make_unique<Workspace>(desk_.context, base, ClausePieces{std::move(clauses)});
        Recipe recipe(desk_.context.options);
        recipe.allow_removing_models();
        recipe.hints = source_.hints();
        const Ticks reference = recipe.first_reference(workspace->given_literals());
        if (!recipe.exploit_structure(*workspace, reference)) return;
        recipe.apply(*workspace, {}, reference, true);
        const std::shared_ptr<Generation> simplified = renumber_densely(std::move(workspace), base);
        simplified->parities = recipe.parities().rows;
        formula_ = simplified;
    });
    if (formula_)
        seat.log(1,
                 concat("a one-shot search begins on ", formula_->map.variables(), " variables"));
}

Result OneShot::search(Seat& seat, Ticks ticks) {
    const Options& options = desk_.context.options;
    const bool is_new = !worker_;
    if (is_new) worker_ = std::make_unique<Worker>(options, 0, nullptr);
    TickClock& clock = worker_->core().clock;
    clock.start(options.period, no_limit, [&] {
        seat.clock().charge(options.period);
        desk_.counters.one_shot_ticks += options.period;
        return seat.clock().keep_going();
    });
    if (is_new) worker_->adopt(formula_);
    Result result = Result::unknown;
    for (const Ticks end = clock.now() + ticks;
         result == Result::unknown && clock.now() < end && clock.keep_going();)
        result = worker_->search(no_limit);
    return result;
}

void OneShot::answer(Seat& seat, Result result) {
    done_ = result != Result::unknown;
    desk_.counters.one_shot_answers += done_ ? 1 : 0;
    if (result == Result::unsatisfiable) seat.report({.lemmas = refutation_of(query_)});
    if (result != Result::satisfiable) return;
    Model model = formula_->extend(worker_->model(), variables_);
    model.grow(variables_);  // without those that its own round has added
    seat.report({.model = std::move(model)});
}

}  // namespace tutti
