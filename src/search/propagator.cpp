#include "search/propagator.hpp"

#include "search/costs.hpp"

namespace tutti {

/// One call of `propagate`. It copies what the inner loops need into its own fields, which the
/// compiler can keep in registers because no store can alias them.
class Propagator::Pass {
public:
    Pass(Propagator& owner, ClauseRef ignored)
        : owner_(owner),
          watches_(owner.clauses_.watches_),
          arena_(owner.clauses_.arena_),
          values_(owner.trail_.values_.data()),
          assignments_(owner.trail_.assignments_.data()),
          lits_(owner.trail_.lits_.data()),
          lists_(watches_.lists_.data()),
          shorts_(watches_.shorts().words().data()),
          size_(owner.trail_.size_),
          top_(owner.trail_.level()),
          in_order_(owner.trail_.in_order_),
          ignored_(ignored) {}

    [[gnu::always_inline]] std::optional<Conflict> run() {
        Trail& trail = owner_.trail_;
        std::uint32_t head = trail.propagated_;
        bool consistent = true;
        while (consistent && head < size_) {
            std::uint32_t count = 0;
            do {
                const Lit falsified = ~lits_[head++];
                consistent = visit_shorts(falsified);
                count = gather_unblocked(falsified, count);
            } while (consistent && head < size_ && count < batch);
            if (consistent && count > 0) consistent = visit_clauses(count);
        }
        const std::uint32_t propagated = head - trail.propagated_;
        owner_.counters_.propagations += propagated;
        owner_.clock_.charge(ticks_ + cost::propagated_literal * propagated);
        owner_.counters_.imported_clause_ticks += cost::clause_visit * unproven_visits_;
        trail.size_ = size_;
        trail.propagated_ = head;
        return consistent ? std::nullopt : std::optional(conflict_);
    }

private:
    /// Most literals have only a few clauses to visit. Those of several literals make one batch, so
    /// that their cache misses overlap. A larger one wastes more work when it meets a conflict.
    static constexpr std::uint32_t batch = 20;

    [[nodiscard]] Value value(Lit lit) const { return values_[lit.index()]; }
    [[nodiscard]] int sign_of(Lit lit) const { return static_cast<int>(value(lit)); }
    [[nodiscard]] Level level_of(Lit lit) const {
        return in_order_ ? top_ : assignments_[lit.var().index()].level;
    }

    [[gnu::always_inline]] void assign(Lit lit, Reason reason, Level level) {
        values_[lit.index()] = Value::yes;
        values_[(~lit).index()] = Value::no;
        assignments_[lit.var().index()] = {level, reason, size_};
        lits_[size_++] = lit;
        const WatchLists::List& list = lists_[(~lit).index()];
        __builtin_prefetch(shorts_ + list.shorts);
        __builtin_prefetch(watches_.pool_.data() + list.start);
    }

    /// Returns false on a conflict, like the functions below.
    [[gnu::always_inline]] bool visit_binary(Lit falsified, Lit other) {
        if (value(other) == Value::yes) return true;
        if (value(other) == Value::no) {
            conflict_ = {ClauseRef::none, {falsified, other, other}};
            return false;
        }
        assign(other, Reason(falsified), level_of(falsified));
        return true;
    }

    [[gnu::always_inline]] bool visit_ternary(Lit falsified, Lit a, Lit b) {
        if (sign_of(a) + sign_of(b) >= 0) return true;  // one is true, or neither is false
        const Lit cause = value(a) == Value::no ? a : b;
        const Lit lit = other_of(a, b, cause);
        if (value(lit) == Value::no) {
            conflict_ = {ClauseRef::none, {falsified, a, b}};
            return false;
        }
        const Level level = level_of(falsified);
        assign(lit, Reason(falsified, cause), in_order_ ? level : std::max(level, level_of(cause)));
        return true;
    }

    [[gnu::always_inline]] bool visit_shorts(Lit falsified) {
        const auto [partners, pairs] =
            ShortClauses::list_between(shorts_ + lists_[falsified.index()].shorts,
                                       shorts_ + lists_[falsified.index() + 1].shorts);
        ticks_ += cost::watch * (partners.size() + pairs.size() / 2);
        for (const Lit other : partners)
            if (!visit_binary(falsified, other)) return false;
        for (std::size_t i = 0; i < pairs.size(); i += 2)
            if (!visit_ternary(falsified, pairs[i], pairs[i + 1])) return false;
        return true;
    }

    /// Whether a blocker is true is a coin toss, and a mispredicted branch costs more than the rest
    /// of a visit. So this loop is free of branches. Returns the new number of visits.
    [[gnu::always_inline]] std::uint32_t gather_unblocked(Lit falsified, std::uint32_t count) {
        const WatchLists::List list = lists_[falsified.index()];
        if (const std::size_t room = std::size_t{count} + list.size; room > owner_.visits_.size())
            [[unlikely]]
            owner_.visits_.resize(2 * room);
        Visit* const visits = owner_.visits_.data();
        const Watch* const pool = watches_.pool_.data();
        for (std::uint32_t place = list.start; place != list.start + list.size; ++place) {
            visits[count].place = place;
            visits[count].falsified = falsified;
            count += static_cast<std::uint32_t>(value(pool[place].blocker) != Value::yes);
        }
        ticks_ += cost::watch * list.size;
        return count;
    }

    /// The list of a false literal gains no watches, so the places stay valid. The visits whose
    /// watches leave are collected at the front.
    [[gnu::always_inline]] bool visit_clauses(std::uint32_t count) {
        Visit* const visits = owner_.visits_.data();
        Watch* const pool = watches_.pool_.data();
        Visit* const end = visits + count;
        for (const Visit* visit = visits; visit != end; ++visit)
            arena_.prefetch(pool[visit->place].ref);

        bool consistent = true;
        Visit* leaving = visits;
        Visit* visit = visits;
        for (; visit != end && consistent; ++visit) {
            Watch& watch = pool[visit->place];
            const Lit falsified = visit->falsified;
            if (watch.is_binary()) {
                consistent = visit_binary(falsified, watch.blocker);
                continue;
            }
            Clause& clause = arena_[watch.ref];
            unproven_visits_ += static_cast<std::uint32_t>(clause.probation);
            const Lit other = other_of(clause[0], clause[1], falsified);
            if (value(other) == Value::yes) {
                watch.blocker = other;
            } else if (clause.garbage) [[unlikely]] {
                *leaving++ = {visit->place, falsified, Lit::none()};
            } else if (Lit* const found = find_replacement(clause)) {
                const Lit replacement = *found;
                *found = falsified;
                clause[0] = other;
                clause[1] = replacement;
                watch.blocker = other;
                __builtin_prefetch(lists_ + replacement.index());
                *leaving++ = {visit->place, falsified, replacement};
            } else if (watch.ref != ignored_) {
                consistent = force(other, watch.ref, level_of(falsified));
            }
        }
        ticks_ += cost::clause_visit * static_cast<Ticks>(visit - visits);
        while (leaving != visits) move_watch(*--leaving);
        return consistent;
    }

    /// The last watch of the list takes the place, so later places must have moved before.
    [[gnu::always_inline]] void move_watch(const Visit& visit) {
        WatchLists::List& list = lists_[visit.falsified.index()];
        Watch* const pool = watches_.pool_.data();
        const Watch watch = pool[visit.place];
        pool[visit.place] = pool[list.start + --list.size];
        if (visit.replacement != Lit::none()) [[likely]]
            watches_.add(visit.replacement, watch);
    }

    /// An unwatched literal that is not false. The search goes round from where the last one ended.
    [[gnu::always_inline]] Lit* find_replacement(Clause& clause) {
        const std::uint32_t size = clause.size;
        std::uint32_t at = clause.search_from;
        for (std::uint32_t read = 2; read < size; ++read) {
            if (value(clause[at]) != Value::no) {
                ticks_ += read / 16;
                clause.search_from = at;
                return &clause[at];
            }
            at = at + 1 == size ? 2 : at + 1;
        }
        ticks_ += size / 16;
        return nullptr;
    }

    /// All of the clause but `lit` is false.
    [[gnu::always_inline]] bool force(Lit lit, ClauseRef ref, Level level) {
        if (value(lit) == Value::no) {
            conflict_ = {ref, {}};
            return false;
        }
        if (level != top_)
            for (const Lit other : arena_[ref])
                if (other != lit) level = std::max(level, assignments_[other.var().index()].level);
        assign(lit, Reason(ref), level);
        return true;
    }

    Propagator& owner_;
    WatchLists& watches_;
    Arena::View arena_;
    Value* values_;
    Trail::Assignment* assignments_;
    Lit* lits_;
    WatchLists::List* lists_;
    const Lit* shorts_;
    std::uint32_t size_;
    Level top_;
    bool in_order_;
    ClauseRef ignored_;
    Ticks ticks_ = 0;
    std::uint32_t unproven_visits_ = 0;
    Conflict conflict_{};
};

std::optional<Conflict> Propagator::propagate(ClauseRef ignored) {
    return Pass(*this, ignored).run();
}

}  // namespace tutti
