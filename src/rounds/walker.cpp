#include "rounds/walker.hpp"

#include <utility>

#include "base/math.hpp"
#include "search/local/ddfw.hpp"
#include "search/local/probsat.hpp"
#include "search/local/tabu.hpp"
#include "structure/circuit/definer.hpp"

namespace tutti {
namespace {

/// What each algorithm gets without any progress, as a part of the most that it can get.
constexpr double least_share = 0.01;
/// Tabu search runs only where it fits, and crosses long plateaus there.
constexpr double least_tabu_share = 0.1;
/// Among gates a walk is soon next to a model, where it stays: one flip only moves the fault on.
constexpr double most_share_among_gates = 0.025;
/// So few falsified clauses are near a model.
constexpr std::size_t near = 4;

}  // namespace

Walker::Walker(Desk& desk, const UserClauses& source, double share)
    : desk_(desk), source_(source), most_share_(share), turn_(1'000'000 + 5 * source.size) {
    for (Contender& contender : contenders_) contender.share = share / 10;
}

void Walker::take_turn(Seat& seat) {
    const TickMeter meter(seat.clock(), desk_.counters.walk_ticks);
    const Ticks searched = seat.searched() - last_turn_end_.value_or(seat.searched());
    for (Contender& contender : contenders_) {
        if (done_) break;
        contender.credit += scaled(searched, contender.share);
        if (contender.credit < turn_ || !prepare(seat)) continue;
        if (contender.algorithm == Algorithm::tabu && !choices_->prevail()) continue;
        play(seat, contender);
        if (contender.walk->best_falsified() > 0) continue;
        Model model = contender.walk->best();
        for (const Lit lit : fixed_) model[lit.var()] = !lit.negative();
        seat.report({.model = std::move(model)});
        ++desk_.counters.walk_models;
        done_ = true;
    }
    last_turn_end_ = seat.searched();
}

/// Reads the clauses at the first turn, without the variables that have been fixed by then.
bool Walker::prepare(Seat& seat) {
    if (clauses_) return true;
    const std::optional<Glimpse> glimpse = seat.glimpse();
    if (!glimpse) return false;
    seat.clock().pay_ahead(5 * cost::walk_visit * source_.size);
    const VariableMap& map = glimpse->generation->map;
    variables_ = map.images.variables();
    for (const Var var : all_vars(variables_))
        if (const Image image = map.images[var]; image.is_true() || image.is_false())
            fixed_.emplace_back(var, image.is_false());
    circuit_like_ = map.variables() + fixed_.size() < variables_ - variables_ / 10;
    std::vector<Lit> open;
    for (const Lits clause : source_.clauses()) {
        if (std::any_of(clause.begin(), clause.end(),
                        [&](Lit lit) { return map.image(lit).is_true(); }))
            continue;
        open.assign(clause.begin(), clause.end());
        std::erase_if(open, [&](Lit lit) { return map.image(lit).is_false(); });
        list_.add(open);
    }
    done_ = list_.shortest() == 0;
    if (done_) return false;
    choices_.emplace(clauses_.emplace(list_, variables_), variables_);
    mostly_gates_ = !choices_->prevail() && sample_is_mostly_gates(seat.clock());
    return true;
}

bool Walker::sample_is_mostly_gates(TickClock& clock) {
    constexpr int sample = 64;
    circuit::Definer definer(*clauses_, variables_);
    std::vector<Var> used;
    for (const Var var : all_vars(variables_))
        if (!clauses_->of(Lit(var)).empty() || !clauses_->of(~Lit(var)).empty())
            used.push_back(var);
    Ticks ticks = variables_;
    int gates = 0;
    for (int draw = 0; draw < sample && !used.empty() && ticks < turn_; ++draw)
        if (definer.definable(used[desk_.random.below(size32(used))], ticks)) ++gates;
    clock.charge(ticks);
    return 3 * gates > 2 * sample;
}

/// Starts afresh from the worker's phases, ever more rarely.
void Walker::restart(Seat& seat, Contender& contender) {
    const Glimpse glimpse = seat.glimpse().value();
    const Model start = glimpse.generation->extend(glimpse.phases, variables_);
    if (contender.algorithm == Algorithm::probsat)
        contender.walk = std::make_unique<ProbSat>(*clauses_, start, seat.clock());
    else if (contender.algorithm == Algorithm::ddfw)
        contender.walk = std::make_unique<Ddfw>(*clauses_, start, seat.clock());
    else
        contender.walk =
            std::make_unique<Tabu>(*clauses_, *choices_, start, desk_.random, seat.clock());
    contender.restart_at = 4 * contender.spent + 200 * turn_;
}

void Walker::play(Seat& seat, Contender& contender) {
    if (contender.spent >= contender.restart_at) restart(seat, contender);
    desk_.counters.walk_flips += contender.walk->run(contender.credit, desk_.random);
    contender.spent += std::exchange(contender.credit, 0);
    contender.walk->retune();

    const std::size_t reached = contender.walk->recent_falsified();
    const bool leapt = reached < contender.best - contender.best / 4;
    if (reached < contender.best) {
        // In a circuit the last few clauses come and go by luck, even where there is no model.
        if (contender.best > near || !circuit_like_) contender.spent_at_best = contender.spent;
        contender.best = reached;
        if (reached <= near && reached == contender.walk->best_falsified())
            hint(seat, *contender.walk);
    }
    // Clauses of one length suggest a random formula, where probSAT succeeds without warning.
    const bool at_home = contender.algorithm == Algorithm::probsat && clauses_->uniform();
    const double least = contender.algorithm == Algorithm::tabu ? least_tabu_share : least_share;
    const double floor = at_home ? 0.6 : leapt ? 0.25 : least;
    const double ceiling = mostly_gates_ ? most_share_among_gates : 1;
    contender.share = most_share_ * std::min(std::max(progress_of(contender), floor), ceiling);
}

/// From 1 down to 0: how near a model it stays, and how lately it improved. On most formulas local
/// search stalls at once, far from a model or, if there is none, next to one.
double Walker::progress_of(const Contender& contender) const {
    const auto at_most_one = [](std::uint64_t part, std::uint64_t whole) {
        return whole <= part ? 1 : static_cast<double>(part) / static_cast<double>(whole);
    };
    const double progress = at_most_one(near, contender.walk->recent_falsified()) *
                            at_most_one(6 * contender.spent_at_best + 5 * turn_, contender.spent);
    return progress * progress;
}

void Walker::hint(Seat& seat, const Walk& walk) const {
    std::vector<Lit> lits;
    for (const Var var : all_vars(variables_)) lits.emplace_back(var, !walk.best()[var]);
    seat.report({.hint = std::move(lits)});
}

}  // namespace tutti
