#include "cubes/hand.hpp"

#include <utility>

#include "formula/cnf.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

/// A cube is not given up in parts before it has shown that it is worth the post.
constexpr Ticks shortest_to_halve = 2;  // periods
/// The search of a leaf must be long beside a lookahead.
constexpr Ticks search_for_each_split = 10;

}  // namespace

void prove_closed(Lits cube, ProofLog& proof) {
    if (!proof.enabled() || cube.empty()) return;
    std::vector<Lit> clause;
    for (const Lit lit : cube) clause.push_back(~lit);
    if (normalize(clause)) proof.add_permanent(clause);
}

Hand::Hand(Worker& worker, std::uint32_t number, const Agenda& agenda)
    : worker_(worker),
      core_(worker.core()),
      aim_(agenda.aim),
      proves_(agenda.proves),
      projector_(worker, agenda.listing) {
    tally_.worker = number;
}

void Hand::obey(Order order) {
    if (!empty() && cube().origin >= order.horizon) entered_ = false;
    std::erase_if(cubes_, [&](const auto& each) { return each.second.origin >= order.horizon; });
    std::ranges::move(order.cubes, std::back_inserter(cubes_));
    asked_ = (asked_ || order.give) && !empty();
    told_to_stop_ |= order.stop;
    if (order.confirm) aim_ = Aim::confirm;
}

Result Hand::play(Count conflict_limit) {
    const Count& conflicts = core_.counters.conflicts;
    while (!empty() && !core_.clock.period_over() && conflicts < conflict_limit) {
        if (!entered_) enter();
        if (asked_) give();
        if (conquers()) split_if_hard();

        const Count allowed = std::min(cube().allowance.conflicts, no_limit - conflicts_noted_);
        const Result result = worker_.search(std::min(conflict_limit, conflicts_noted_ + allowed));
        if (core_.refuted) return Result::unsatisfiable;
        if (result == Result::unsatisfiable) {
            close_leaf();
        } else if (result == Result::unknown) {
            note(Kind::worked);
            if (cube().allowance.used_up()) leave(Kind::given_up);
        } else if (aim_ == Aim::any_model || aim_ == Aim::confirm) {
            return result;
        } else {
            on_model();
        }
    }
    return Result::unknown;
}

bool Hand::conquers() {
    return core_.options.conquer && (aim_ == Aim::any_model || aim_ == Aim::first_cube) &&
           cube().allowance == Allowance();
}

void Hand::enter() {
    entered_ = true;
    entered_at_ = noted_at_ = now();
    conflicts_noted_ = core_.counters.conflicts;
    share_closed_ = 0;
    follow(0);
}

void Hand::follow(std::size_t kept) {
    worker_.follow(cube().lits, kept);
    leaf_since_ = now();
    leaf_is_new_ = true;
}

void Hand::note(Kind kind, Cube told) {
    const Ticks ticks = now() - std::exchange(noted_at_, now());
    const Count conflicts = core_.counters.conflicts;
    cube().allowance.spend(conflicts - std::exchange(conflicts_noted_, conflicts), ticks);
    tally_.events.push_back(
        {kind, cubes_.front().first, ticks, std::exchange(share_closed_, 0), std::move(told)});
}

void Hand::leave(Kind kind, Cube told) {
    note(kind, std::move(told));
    cubes_.pop_front();
    entered_ = false;
    asked_ = asked_ && !empty();
}

/// A witness holds all variables of the worker's generation. Another can confirm it by little more
/// than propagation, on any machine and after a checkpoint.
void Hand::on_model() {
    if (aim_ == Aim::all_models) {
        const std::size_t kept = cube().lits.size();
        projector_.take_model(cube(), tally_);
        worker_.follow(cube().lits, kept);
        return close_leaf();
    }
    Cube witness{cube().origin, {}};
    for (const Lit lit : core_.trail.lits())
        witness.lits.push_back(core_.generation->map.permanent(lit));
    const std::uint64_t origin = witness.origin;
    leave(Kind::satisfied, std::move(witness));
    obey({.cubes = {}, .horizon = origin});
}

void Hand::close_leaf() {
    constexpr double relaxation = 0.99;
    if (aim_ == Aim::confirm) throw Error(wrong_model);
    if (conquers() && now() - leaf_since_ < core_.options.conquer_ticks / 8)
        easy_from_ *= relaxation;
    ++core_.counters.closed_leaves;
    share_closed_ += cube().leaf_share();
    const auto on_closed = [this](Lits node) {
        if (proves_) prove_closed(node, core_.proof);
    };
    if (cube().advance(on_closed)) follow(cube().lits.size() - 1);
    else leave(Kind::closed);
    forget_closed_leaves();
}

/// Most lemmas speak of the leaf in which they were learnt, and only slow down the next ones.
void Hand::forget_closed_leaves() {
    constexpr Count conflicts_between = 300;
    constexpr Ticks search_for_each_collection = 20;
    if (core_.counters.conflicts < conflicts_at_forgetting_ + conflicts_between ||
        now() < forgot_at_ + search_for_each_collection *
                                 core_.clauses.collection_cost(core_.trail.variables(), false))
        return;
    worker_.shed();
    conflicts_at_forgetting_ = core_.counters.conflicts;
    forgot_at_ = now();
}

/// Whole cubes go first. One with an allowance stays whole, so that its limit means the same at any
/// number of workers.
void Hand::give() {
    constexpr int most_parts = 3;
    if (cubes_.size() > 1) {
        for (const std::size_t kept = (cubes_.size() + 1) / 2; cubes_.size() > kept;
             cubes_.pop_back())
            tally_.events.push_back(
                {Kind::returned, cubes_.back().first, 0, 0, std::move(cubes_.back().second)});
        asked_ = false;
        return;
    }
    const Ticks patience = shortest_to_halve * core_.options.period;
    if (cube().allowance != Allowance() || now() - entered_at_ < patience) return;
    if (!cube().can_halve() &&
        (now() - leaf_since_ < std::max(patience, search_for_each_split * split_cost_) || !split()))
        return;
    std::optional<Cube> part;
    for (int parts = 0; parts < most_parts && (part = cube().halve()); ++parts) {
        ++core_.counters.halved_cubes;
        note(Kind::halved, std::move(*part));
    }
    asked_ = false;
}

/// A search that outlasts its budget is wasted. So a leaf with as few assigned variables as one
/// that did is split at once, until leaves prove easy again (after Heule, Kullmann, Wieringa and
/// Biere 2011).
void Hand::split_if_hard() {
    constexpr double tightening = 1.03;
    const auto assigned = [this] {
        return static_cast<double>(core_.trail.size() - core_.trail.root_size());
    };
    const Ticks budget = std::max(core_.options.conquer_ticks, search_for_each_split * split_cost_);
    if (!leaf_is_new_ && now() - leaf_since_ > budget && worker_.descend()) {
        easy_from_ = easy_from_ * tightening + 0.5;
        split();
    }
    while (std::exchange(leaf_is_new_, false) && worker_.descend() && assigned() < easy_from_)
        split();
}

/// Returns whether the leaf has got a branch.
bool Hand::split() {
    const auto permanent = [this](Lit local) {
        return aim_ == Aim::all_models ? projector_.shown_as(local)
                                       : core_.generation->map.permanent(local);
    };
    if (!worker_.descend()) return false;
    const Ticks start = now();
    const Lit lit =
        splitter_.choose([&](Var var) { return permanent(Lit(var)) != Lit::none(); }).lit;
    leaf_since_ = now();
    split_cost_ = now() - start;
    core_.counters.lookahead_ticks += split_cost_;
    if (lit == Lit::none()) return false;
    cube().branch(permanent(lit));
    follow(cube().lits.size() - 1);
    return true;
}

std::optional<Tally> Hand::take_tally(bool leaves) {
    if (entered_ && share_closed_ > 0) note(Kind::worked);
    tally_.leaves = leaves;
    if (std::exchange(has_told_, true) && !leaves && tally_.events.empty() && tally_.models == 0)
        return std::nullopt;
    Tally next;
    next.worker = tally_.worker;
    return std::exchange(tally_, std::move(next));
}

void Hand::fold() {
    if (entered_) note(Kind::worked);
    for (auto& [number, each] : std::exchange(cubes_, {}))
        tally_.events.push_back({Kind::returned, number, 0, 0, std::move(each)});
    entered_ = false;
}

}  // namespace tutti
