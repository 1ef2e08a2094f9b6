#include "rounds/enumerator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "search/costs.hpp"

namespace tutti {
namespace {

// Shares of a worker's search.
constexpr double input_search_share = 0.01;
constexpr double closing_in_share = 0.25;
constexpr double most_enumeration_share = 8;

}  // namespace

Enumerator::Enumerator(Desk& desk, const UserClauses& source, const Query& query,
                       Progress& progress, Gauge& gauge)
    : desk_(desk), source_(source), query_(query), progress_(progress), gauge_(gauge) {
    if (ClauseList asked = refutation_of(query); asked != progress.query)
        progress = {std::move(asked), 0, {}, {}};
}

void Enumerator::take_turn(Seat& seat) {
    if (done_) return;
    // Its own turns earn it nothing, or each could be longer than the last.
    const Ticks since = seat.searched() - last_turn_end_.value_or(seat.searched());
    progress_.searched += seat.workers() * since;
    work(seat, static_cast<double>(since) * desk_.context.options.simplify_effort);
    last_turn_end_ = seat.searched();
}

void Enumerator::work(Seat& seat, double earned) {
    const double urgency = share();
    const bool closing_in = enumeration_ && enumeration_->closing_in();
    input_credit_ += earned * ((closing_in ? closing_in_share : input_search_share) + urgency / 16);
    assignment_credit_ += earned * urgency * earners(seat.workers());
    if (!enumeration_ && !begin(seat)) return;

    const auto undecided = [&] { return enumeration_->result() == Result::unknown; };
    if (undecided() && enumeration_->promising()) look_for_inputs(seat);
    const bool in_sight = enumeration_->remaining() != circuit::Enumeration::endless;
    if (undecided() && in_sight) try_assignments(seat, urgency);

    if (enumeration_->result() == Result::satisfiable) seat.report({enumeration_->model()});
    if (enumeration_->result() == Result::unsatisfiable)
        seat.report({.lemmas = refutation_of(query_)});
    // An answer may not reach the worker before the run ends, so its last step is not noted.
    if (undecided()) progress_.bookmark = enumeration_->bookmark();
    done_ = !undecided() || (!in_sight && !enumeration_->promising());
    if (done_) enumeration_.reset();
}

/// What the rounds have fixed so far may spare some inputs.
bool Enumerator::begin(Seat& seat) {
    const auto cost = static_cast<double>(circuit::Enumeration::first_look_cost(source_.size));
    if (input_credit_ < cost && !progress_.bookmark) return false;
    const std::optional<Glimpse> glimpse = seat.glimpse();
    if (!glimpse) return false;
    seat.clock().pay_ahead(2 * cost::walk_visit * source_.size);
    ClauseList clauses = source_.clauses();
    const VariableMap& map = glimpse->generation->map;
    if (!progress_.bookmark) {
        progress_.units.clear();
        for (const Var var : all_vars(map.images.variables()))
            if (const Image image = map.images[var]; image.is_true() || image.is_false())
                progress_.units.emplace_back(var, image.is_false());
    }
    for (const Lit unit : progress_.units) clauses.add({unit});
    enumeration_ = std::make_unique<circuit::Enumeration>(
        std::move(clauses), map.images.variables(), desk_.context.options.seed, progress_.bookmark);
    return true;
}

void Enumerator::look_for_inputs(Seat& seat) {
    if (enumeration_->has_looked() &&
        input_credit_ < static_cast<double>(enumeration_->look_cost()))
        return;
    seat.run(1, [&] {
        if (enumeration_->look_for_inputs(desk_.context, static_cast<Ticks>(input_credit_)))
            seat.log(1, concat("enumeration: ", desk_.counters.circuit_inputs,
                               " inputs determine the other variables"));
    });
    input_credit_ -= static_cast<double>(desk_.clock.work());
}

/// A share above the search's own takes more cores than there are workers, which slows them down.
void Enumerator::try_assignments(Seat& seat, double urgency) {
    constexpr Ticks shortest_turn = 2'000'000;
    const Ticks step = std::max<Ticks>(enumeration_->step_cost(), 1);
    const bool shared_out = enumeration_->under_way() && seat.workers() > 1;
    const Ticks wanted = seat.workers() * static_cast<Ticks>(std::ceil(urgency + 0.1));
    const Ticks cores =
        shared_out ? std::clamp<Ticks>(enumeration_->remaining() / step, 1, wanted) : 1;
    const Ticks turn = enumeration_->under_way() ? std::min(cores * std::max(shortest_turn, step),
                                                            enumeration_->remaining())
                                                 : step;
    if (assignment_credit_ < static_cast<double>(turn)) return;
    seat.run(static_cast<std::uint32_t>(cores),
             [&] { enumeration_->try_assignments(desk_.context, turn); });
    assignment_credit_ -= static_cast<double>(desk_.clock.work());
    show_progress();
}

/// Until it has a good part of the time, search is likelier to end the run, and its pace says
/// little.
void Enumerator::show_progress() const {
    constexpr double good_part = 0.25;
    const std::optional<circuit::Enumeration::Bookmark> mark = enumeration_->bookmark();
    if (!mark || share() < good_part || desk_.context.options.conquer) return;
    const auto done = static_cast<double>(mark->spent);
    const auto left = static_cast<double>(enumeration_->remaining());
    gauge_.post({"circuit", done / (done + left), desk_.counters.enumerated, done, left});
}

/// It equals the search once that has cost a quarter of what is left, and falls with the square
/// before. So a formula that search solves much sooner loses next to nothing.
double Enumerator::share() const {
    if (!enumeration_) return 0;
    const double ratio = 4.0 * static_cast<double>(progress_.searched) /
                         static_cast<double>(std::max<Ticks>(enumeration_->remaining(), 1));
    return std::min(ratio * ratio, most_enumeration_share);
}

/// The workers whose search it earns by. Planning is serial, and earns by one.
std::uint32_t Enumerator::earners(std::uint32_t workers) const {
    return enumeration_ && enumeration_->under_way() ? workers : 1;
}

}  // namespace tutti
