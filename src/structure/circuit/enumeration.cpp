#include "structure/circuit/enumeration.hpp"

#include <algorithm>
#include <utility>

#include "base/math.hpp"
#include "structure/circuit/tables.hpp"

namespace tutti::circuit {
namespace {

/// A few hours of many cores, on a small circuit.
constexpr std::size_t most_inputs = 48;
constexpr std::size_t most_near_inputs = 60;
/// From a larger set the search for inputs does not get there.
constexpr std::size_t most_promising_inputs = 100;
/// Each core has a copy of the gates, and a program for them.
constexpr std::size_t most_circuit_gates = 200'000;
/// One by the variables' looks, and one that looks ahead.
constexpr std::uint64_t first_attempts = 2;

/// Any odd factor permutes the parts. This one makes the first of them a fair sample. Stored
/// bookmarks rest on it.
std::uint64_t part_number(std::uint64_t turn) { return (turn + 1) * 0x9e3779b97f4a7c15; }

Charge charge_to(RoundClock& clock) {
    return [&clock](Ticks ticks) { clock.charge(ticks); };
}

}  // namespace

Enumeration::Plan::Plan(const Residue& formula, std::vector<Var> its_inputs, std::uint64_t its_seed,
                        const Charge& charge)
    : inputs(std::move(its_inputs)), seed(its_seed), circuit(formula, inputs, charge) {
    if (!circuit.complete() || circuit.graph().size() > most_circuit_gates) return;
    Random random(seed);
    sieve = std::make_unique<Sieve>(circuit, random, charge);
    scan = std::make_unique<Scan>(circuit, *sieve, available_interpreters().front());
}

std::size_t Enumeration::inputs() const {
    return std::min(search_ && search_->found() ? search_->best().size() : SIZE_MAX,
                    plan_ ? plan_->inputs.size() : SIZE_MAX);
}

Enumeration::Bookmark Enumeration::bookmark_of(const Plan& plan) const {
    Bookmark mark{{}, plan.parts_done, plan.spent_on_parts, {}, plan.seed, tables_tried_};
    for (const Var input : plan.inputs) mark.inputs.push_back(formula_->originals()[input.index()]);
    for (const std::uint32_t index : plan.scan->fixed_inputs())
        mark.fixed_inputs.push_back(mark.inputs[index]);
    return mark;
}

std::optional<Enumeration::Bookmark> Enumeration::bookmark() const {
    return plan_ && plan_->parts_done > 1 ? bookmark_of(*plan_) : bookmark_;
}

/// Another release may plan otherwise, and the scan then starts afresh.
void Enumeration::take_up(const Bookmark& mark, RoundContext& context) {
    if (mark.inputs.size() > most_inputs) return;
    if (mark.tables) start_again_with_tables(context);
    const std::vector<Var>& originals = formula_->originals();
    std::vector<Var> own;
    for (const Var input : mark.inputs) {
        const auto place = std::ranges::find(originals, input);
        if (place == originals.end()) return;
        own.emplace_back(static_cast<std::uint32_t>(place - originals.begin()));
    }
    auto plan = std::make_unique<Plan>(*formula_, own, mark.seed, charge_to(context.clock));
    if (!plan->scan || bookmark_of(*plan).fixed_inputs != mark.fixed_inputs ||
        mark.parts_done < 2 || mark.parts_done >= plan->scan->parts())
        return;
    plan->parts_done = mark.parts_done;
    plan->spent_on_parts = mark.spent;
    plan_ = std::move(plan);
}

bool Enumeration::promising() const {
    constexpr std::uint64_t patience = 300;
    if (given_up_ || result_ != Result::unknown) return false;
    if (attempts_ < first_attempts) return true;
    if (inputs() <= most_inputs || tables_tried_)
        return inputs() <= most_promising_inputs && attempts_ < patience + 2 * attempts_at_best_;
    return search_->found();
}

bool Enumeration::closing_in() const {
    constexpr std::uint64_t patience = 30;
    return attempts_at_best_ > first_attempts && inputs() <= most_near_inputs &&
           attempts_ < patience + 3 * attempts_at_best_;
}

/// Where there are no few inputs, an attempt may take very long to fail.
Ticks Enumeration::attempt_limit() const {
    const Ticks per_literal = search_->found() ? 1000 : 400;
    return 2'000'000 + per_literal * formula_->clauses().literals();
}

Ticks Enumeration::look_cost() const {
    return search_->found() ? last_attempt_cost_ : attempt_limit();
}

bool Enumeration::look_for_inputs(RoundContext& context, Ticks budget) {
    const Ticks start = context.clock.work();
    budget = context.grant(budget);
    if (!formula_) read_formula(context.clock);
    if (bookmark_ && search_) take_up(*bookmark_, context);
    bookmark_.reset();
    bool improved = false;
    for (bool again = promising(); again;) {
        if (attempts_ == first_attempts && inputs() > most_inputs && !tables_tried_)
            start_again_with_tables(context);
        else if (attempt(context)) improved = true;
        again = promising() && context.clock.work() - start + look_cost() <= budget;
    }
    // With an input less, starting again pays until half is done.
    if (improved && plan_ && 2 * plan_->parts_done < plan_->scan->parts()) {
        plan_.reset();
        rivals_ = 0;
    }
    context.counters.enumeration_ticks += context.clock.work() - start;
    return improved;
}

void Enumeration::read_formula(RoundClock& clock) {
    Ticks ticks = 0;
    formula_ = std::make_unique<Residue>(std::exchange(given_, {}), variables_, ticks);
    clock.charge(ticks);
    if (formula_->refuted()) result_ = Result::unsatisfiable;
    else search_ = std::make_unique<InputSearch>(*formula_, random_.next());
}

/// Returns whether it found fewer inputs.
bool Enumeration::attempt(RoundContext& context) {
    const std::size_t before = inputs();
    const Ticks limit = context.grant(attempt_limit());
    last_attempt_cost_ = 0;
    search_->attempt([&](Ticks ticks) {
        context.clock.charge(ticks - std::exchange(last_attempt_cost_, ticks));
        return ticks < limit;
    });
    ++attempts_;
    if (inputs() >= before) return false;
    attempts_at_best_ = attempts_;
    context.counters.circuit_inputs = inputs();
    return true;
}

/// The clauses for tables slow every attempt down, so they are a last resort.
void Enumeration::start_again_with_tables(RoundContext& context) {
    constexpr Ticks most_for_tables = 200'000'000;
    assert(!plan_);
    tables_tried_ = true;
    const ClauseList implied =
        spell_out_tables(*formula_, context.grant(most_for_tables), charge_to(context.clock));
    if (implied.empty()) return;
    search_.reset();
    formula_->add(implied);
    search_ = std::make_unique<InputSearch>(*formula_, random_.next());
    attempts_ = attempts_at_best_ = 0;
}

Ticks Enumeration::planning_cost() const { return 500 * formula_->clauses().literals(); }

Ticks Enumeration::step_cost() const { return plan_ ? plan_->part_cost() : planning_cost(); }

Ticks Enumeration::remaining() const {
    if (given_up_ || inputs() > most_inputs) return endless;
    if (plan_)
        return scaled(plan_->scan->parts() - plan_->parts_done, static_cast<double>(step_cost()));
    // A hopeful guess: the plan that it leads to will know better.
    const std::uint64_t blocks = std::uint64_t{1} << inputs() >> lane_bits;
    return planning_cost() + blocks * (20 + formula_->clauses().literals() / 50);
}

/// Rival plans may cost a fiftieth of the scan.
bool Enumeration::under_way() const {
    constexpr std::uint32_t most_rivals = 12;
    if (!plan_ || plan_->parts_done == 0) return false;
    return plan_->parts_done > 1 || rivals_ == most_rivals ||
           remaining() / 50 / (rivals_ + 1) < planning_cost() + step_cost();
}

/// The plan and its first part are steps of their own, since each gives a better estimate.
void Enumeration::try_assignments(RoundContext& context, Ticks budget) {
    assert(remaining() != endless);
    const Ticks start = context.clock.work();
    const std::uint64_t cores = context.clock.cores();
    if (under_way()) {
        budget = context.grant(budget);
        scan_parts(context, *plan_, cores * std::max<Ticks>(budget / step_cost() / cores, 1));
    } else if (!plan_) {
        plan_ = std::make_unique<Plan>(*formula_, search_->best(), random_.next(),
                                       charge_to(context.clock));
        given_up_ = !plan_->scan;
        if (given_up_) plan_.reset();
    } else if (plan_->parts_done == 0) {
        scan_parts(context, *plan_, 1);
    } else {
        try_rival_plan(context);
    }
    context.counters.enumeration_ticks += context.clock.work() - start;
}

/// In another order the inputs reach other definitions first, and the sample picks other filters.
void Enumeration::try_rival_plan(RoundContext& context) {
    ++rivals_;
    std::vector<Var> order = search_->best();
    random_.shuffle(std::span(order));
    auto rival = std::make_unique<Plan>(*formula_, order, random_.next(), charge_to(context.clock));
    if (!rival->scan) return;
    scan_parts(context, *rival, 1);
    if (rival->part_cost() < plan_->part_cost()) plan_ = std::move(rival);
}

void Enumeration::scan_parts(RoundContext& context, Plan& plan, std::uint64_t count) {
    constexpr Ticks report_interval = 100'000;
    const Scan& scan = *plan.scan;
    std::vector<std::optional<VarMap<Flag>>> models(
        std::min(count, scan.parts() - plan.parts_done));
    const Ticks start = context.clock.work();
    context.clock.run(context.pool, models.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        Ticks ticks = 0;
        Ticks reported = 0;
        const auto charge = [&](Ticks more) {
            ticks += more;
            if (ticks - reported < report_interval) return;
            reported = ticks;
            context.clock.report(ticks);
        };
        models[index] = scan.search(part_number(plan.parts_done + index) % scan.parts(), charge);
        return ticks;
    });
    plan.spent_on_parts += context.clock.work() - start;
    plan.parts_done += models.size();
    context.counters.enumerated += models.size() * scan.assignments_in_part();

    for (const std::optional<VarMap<Flag>>& model : models) {
        if (!model) continue;
        model_ = formula_->extend(*model);
        result_ = Result::satisfiable;
        return;
    }
    if (plan.parts_done == scan.parts()) result_ = Result::unsatisfiable;
}

}  // namespace tutti::circuit
