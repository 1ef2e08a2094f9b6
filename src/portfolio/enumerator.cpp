#include "portfolio/enumerator.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "formula/cnf.hpp"
#include "portfolio/round_job.hpp"
#include "search/costs.hpp"
#include "structure/circuit/enumeration.hpp"

namespace tutti {
namespace {

// Shares of the host's search.
constexpr double input_search_share = 0.01;
constexpr double closing_in_share = 0.25;
constexpr double most_enumeration_share = 8;

}  // namespace

Enumerator::Enumerator(Worker& host, const Walker::Source& source, const Query& query)
    : host_(host),
      core_(host.core()),
      source_(source),
      query_(query),
      began_(core_.clock.now()),
      search_began_(core_.search_ticks()) {}

Enumerator::~Enumerator() = default;

std::optional<Model> Enumerator::take_turn(Link& link) {
    // A loan is open while a round waits for its lenders.
    if (given_up_ || link.loan() != nullptr) return std::nullopt;
    const Ticks before = std::exchange(searched_, core_.search_ticks() - search_began_);
    const double earned = static_cast<double>(searched_ - before) * core_.options.simplify_effort;
    const double urgency = share(link.run().workers());
    const bool closing_in = enumeration_ && enumeration_->closing_in();
    input_credit_ += earned * ((closing_in ? closing_in_share : input_search_share) + urgency / 16);
    assignment_credit_ += earned * urgency;

    if (!enumeration_) {
        if (input_credit_ <
            static_cast<double>(circuit::Enumeration::first_look_cost(source_.size)))
            return std::nullopt;
        begin();
    }
    const auto undecided = [&] { return enumeration_->result() == Result::unknown; };
    if (undecided() && enumeration_->promising()) look_for_inputs(link);
    const bool in_sight = enumeration_->remaining() != circuit::Enumeration::endless;
    if (undecided() && in_sight) try_assignments(link);

    if (enumeration_->result() == Result::satisfiable) return enumeration_->model();
    if (enumeration_->result() == Result::unsatisfiable) {
        refute_query();
    } else if (!in_sight && !enumeration_->promising()) {
        given_up_ = true;
        enumeration_.reset();
    }
    return std::nullopt;
}

/// The assumptions cannot all hold: not at all, or not beside any literal of the constraint.
void Enumerator::refute_query() {
    const auto refute = [&](Lits further) {
        std::vector<Lit> lemma;
        for (const Lits lits : {Lits(query_.assumptions), further})
            for (const Lit lit : lits) lemma.push_back(~lit);
        if (normalize(lemma)) host_.import(lemma, size32(lemma));
    };
    if (!query_.constraint) return refute({});
    for (const Lit lit : *query_.constraint) refute({&lit, 1});
}

/// What the rounds have fixed so far may spare some inputs.
void Enumerator::begin() {
    core_.clock.pay_ahead(2 * cost::walk_visit * source_.size);
    ClauseList clauses = source_.clauses();
    const VariableMap& map = core_.generation->map;
    for (const Var var : all_vars(map.images.variables()))
        if (const Image image = map.images[var]; image.is_true() || image.is_false())
            clauses.add({Lit(var, image.is_false())});
    enumeration_ = std::make_unique<circuit::Enumeration>(
        std::move(clauses), map.images.variables(), core_.options.seed);
}

void Enumerator::look_for_inputs(Link& link) {
    if (enumeration_->has_looked() &&
        input_credit_ < static_cast<double>(enumeration_->look_cost()))
        return;
    RoundJob job(core_, link);
    if (enumeration_->look_for_inputs(job.context(), static_cast<Ticks>(input_credit_)))
        link.run().log(1, concat("enumeration: ", core_.counters.circuit_inputs,
                                 " inputs determine the other variables"));
    input_credit_ -= static_cast<double>(job.settle());
}

void Enumerator::try_assignments(Link& link) {
    // Lenders take a margin of periods to hear of a loan.
    const Ticks shortest_turn = 8 * (core_.options.margin + 1) * link.run().period();
    const std::uint32_t borrowed = enumeration_->under_way() ? cores(link.run().workers()) : 1;
    const Ticks turn = enumeration_->under_way()
                           ? std::min(std::max(shortest_turn, enumeration_->step_cost()),
                                      enumeration_->remaining() / borrowed)
                           : enumeration_->step_cost();
    if (assignment_credit_ < static_cast<double>(turn)) return;
    if (borrowed > 1) {
        link.borrow(link.run().open_loan(borrowed));
        if (!link.end_period()) throw Stopped();
    }
    RoundJob job(core_, link);
    enumeration_->try_assignments(job.context(), turn * borrowed);
    assignment_credit_ -= static_cast<double>(job.settle());
}

/// It equals the search once that has cost a quarter of what is left, and falls with the square
/// before. So a formula that search solves much sooner loses next to nothing.
double Enumerator::share(std::uint32_t workers) const {
    if (!enumeration_) return 0;
    const double ratio = 4.0 * workers * static_cast<double>(searched_) /
                         static_cast<double>(std::max<Ticks>(enumeration_->remaining(), 1));
    return std::min(ratio * ratio, most_enumeration_share);
}

/// A quarter of the workers search on, until the end is nearer than the beginning of the call.
std::uint32_t Enumerator::cores(std::uint32_t workers) const {
    const bool near_end = enumeration_->remaining() / workers <= core_.clock.now() - began_;
    const std::uint32_t wanted = near_end ? workers : std::max(3 * workers / 4, 1U);
    const Ticks steps = enumeration_->remaining() / std::max<Ticks>(enumeration_->step_cost(), 1);
    return static_cast<std::uint32_t>(std::clamp<Ticks>(steps, 1, wanted));
}

}  // namespace tutti
