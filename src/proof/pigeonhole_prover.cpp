// Cook's (1976) reduction, on any bipartite graph. Take away a pigeon and one of its holes. Whoever
// sat in that hole moves to where that pigeon sat, which extension variables express, and a problem
// of the same kind is left. The new seats are the fill-in of an elimination on a sparse matrix, so
// the pigeon with the fewest seats goes first.
//
// Before that, a counter turns a hole of capacity k into k holes: for its first tenant, its second,
// and so on. Another turns a pigeon that demands d places into d pigeons.

#include "proof/pigeonhole_prover.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace tutti {
namespace {

using Seat = Overcrowding::Seat;
/// A hole for one pigeon, as the literal of each that may sit there. The proof has a binary clause
/// for each two of them.
using Place = std::map<std::uint32_t, Lit>;

struct Removal {
    std::uint32_t pigeon;
    std::uint32_t place;
};

bool is_one_place(const Overcrowding::Hole& hole) {
    return hole.capacity == 1 &&
           std::ranges::adjacent_find(hole.seats, {}, &Seat::pigeon) == hole.seats.end();
}

/// The steps that turn a hole into places. Most go through its sets of `capacity` + 1 seats.
double steps_to_divide(const Overcrowding::Hole& hole) {
    const auto seats = static_cast<double>(hole.seats.size());
    double sets = 1;
    double steps = seats * (seats + 16) * hole.capacity;
    for (std::uint32_t size = 0; size <= hole.capacity && sets > 0; ++size) {
        sets = sets * (seats - size) / (size + 1);
        steps += 4 * sets;
    }
    return steps;
}

/// The number of the first pigeon that each becomes, and last how many there are then.
std::vector<std::uint32_t> first_parts(const Overcrowding& problem) {
    std::vector<std::uint32_t> firsts{0};
    for (const std::uint32_t demand : problem.demands) firsts.push_back(firsts.back() + demand);
    return firsts;
}

std::vector<std::vector<Lit>> literals_by_pigeon(const Overcrowding& problem) {
    std::vector<std::vector<Lit>> lits(problem.demands.size());
    for (const Overcrowding::Hole& hole : problem.holes)
        for (const Seat seat : hole.seats) lits[seat.pigeon].push_back(seat.lit);
    return lits;
}

/// The steps that show a demand to be met go through all sets of fewer literals.
double steps_to_meet(std::size_t lits, std::uint32_t demand) {
    const auto size = static_cast<double>(lits);
    double sets = 1;
    for (std::uint32_t count = 0; count < demand && demand > 1; ++count)
        sets = sets * (size + 1 - count) / (count + 1) + sets;
    return demand > 1 ? sets * (1 + size / 4) + 16 * size * demand : 0;
}

/// Rehearses the reduction on the graph alone, to choose its order and learn its cost.
class ReductionPlanner {
public:
    explicit ReductionPlanner(const Overcrowding& problem) {
        const std::vector<std::uint32_t> firsts = first_parts(problem);
        places_of_.resize(firsts.back());
        for (const Overcrowding::Hole& hole : problem.holes)
            for (std::uint32_t rank = 0; rank < hole.capacity; ++rank) {
                pigeons_of_.emplace_back();
                for (const Seat seat : hole.seats)
                    for (std::uint32_t part = firsts[seat.pigeon]; part < firsts[seat.pigeon + 1];
                         ++part)
                        link(part, size32(pigeons_of_) - 1);
            }
        for (std::uint32_t pigeon = 0; pigeon + 1 < firsts.back(); ++pigeon) enqueue(pigeon);
    }

    std::optional<std::vector<Removal>> plan(double steps, ProofBuilder& proof) {
        std::vector<Removal> removals;
        while (!queue_.empty() && steps >= 0) {
            const std::uint32_t pigeon = queue_.extract(queue_.begin()).value().second;
            const std::uint32_t place = std::ranges::min(
                places_of_[pigeon], {}, [&](std::uint32_t one) { return pigeons_of_[one].size(); });
            proof.charge(ProofBuilder::typical_step * places_of_[pigeon].size() *
                         pigeons_of_[place].size());
            steps -= static_cast<double>(take_away(removals.emplace_back(Removal{pigeon, place})));
        }
        return steps >= 0 ? std::optional(std::move(removals)) : std::nullopt;
    }

private:
    void link(std::uint32_t pigeon, std::uint32_t place) {
        places_of_[pigeon].insert(place);
        pigeons_of_[place].insert(pigeon);
    }
    void enqueue(std::uint32_t pigeon) { queue_.emplace(places_of_[pigeon].size(), pigeon); }

    /// Returns the steps that it takes.
    std::size_t take_away(Removal removal) {
        std::set<std::uint32_t> targets = std::exchange(places_of_[removal.pigeon], {});
        for (const std::uint32_t place : targets) pigeons_of_[place].erase(removal.pigeon);
        targets.erase(removal.place);
        const std::set<std::uint32_t> movers = std::exchange(pigeons_of_[removal.place], {});
        for (const std::uint32_t mover : movers) {
            const bool queued = queue_.erase({places_of_[mover].size(), mover}) > 0;
            places_of_[mover].erase(removal.place);
            for (const std::uint32_t place : targets) link(mover, place);
            if (queued) enqueue(mover);
        }
        std::size_t steps = 0;
        for (const std::uint32_t place : targets)
            steps += movers.size() * (8 + 2 * pigeons_of_[place].size());
        return steps;
    }

    std::vector<std::set<std::uint32_t>> places_of_;
    std::vector<std::set<std::uint32_t>> pigeons_of_;
    std::set<std::pair<std::size_t, std::uint32_t>> queue_;  // never the last pigeon
};

/// A sequential counter (Sinz 2005), defined in both directions. Its entry [i][c] says that at
/// least c of the first i literals are true.
std::vector<std::vector<Lit>> define_counter(Lits lits, std::uint32_t most, ProofBuilder& proof,
                                             ClauseList& record) {
    std::vector<std::vector<Lit>> at_least;
    at_least.emplace_back(most + 1, ProofBuilder::never)[0] = ProofBuilder::always;
    for (const Lit lit : lits) {
        std::vector<Lit> counts = at_least.back();
        for (std::size_t count = most; count > 0; --count)
            counts[count] = proof.define(counts[count], counts[count - 1], lit, record);
        at_least.push_back(std::move(counts));
    }
    return at_least;
}

/// Numbers the true literals of a pigeon, up to its demand, and proves that each number is given.
class Ranking {
public:
    Ranking(Lits lits, std::uint32_t demand, ProofBuilder& proof, ClauseList& record)
        : lits_(lits), proof_(proof) {
        const std::vector<std::vector<Lit>> at_least = define_counter(lits, demand, proof, record);
        for (std::size_t at = 0; at < lits.size(); ++at) {
            std::vector<Lit>& ranks = ranks_[lits[at]];
            for (std::size_t count = 1; count <= demand; ++count) {
                proof.add({~at_least[at + 1][count], at_least[at + 1][count - 1]}, record);
                ranks.push_back(proof.define(ProofBuilder::never, at_least[at + 1][count],
                                             ~at_least[at][count], record));
            }
        }
        std::vector<Lit> clause{at_least.back()[demand]};
        refute_fewer(clause, demand - 1);
        proof.remove_all(lemmas_);
    }

    /// For each number, the literal which says that this one has it.
    [[nodiscard]] Lits ranks_of(Lit lit) const { return ranks_.at(lit); }

private:
    /// The clause decides the first literals, and allows only so many `more` to be true.
    void refute_fewer(std::vector<Lit>& clause, std::size_t more) {
        if (more > 0 && clause.size() <= lits_.size()) {
            clause.push_back(~lits_[clause.size() - 1]);
            refute_fewer(clause, more - 1);
            clause.back() = ~clause.back();
            refute_fewer(clause, more);
            clause.pop_back();
        }
        proof_.add(clause, lemmas_);
    }

    Lits lits_;
    ProofBuilder& proof_;
    std::map<Lit, std::vector<Lit>> ranks_;
    ClauseList lemmas_;
};

/// Counts a hole's seats, and proves that none is taken beyond its capacity.
class SeatCounter {
public:
    SeatCounter(const Overcrowding::Hole& hole, ProofBuilder& proof, ClauseList& record)
        : seats_(hole.seats),
          proof_(proof),
          at_least_(define_counter(hole.literals(), hole.capacity, proof, record)) {
        for (std::size_t seat = hole.capacity; seat < seats_.size(); ++seat) {
            std::vector<Lit> clause{~seats_[seat].lit};
            bound(clause, seat, hole.capacity);
            proof.add({clause[0], ~at_least_[seat][hole.capacity]}, record);
            proof.remove_all(lemmas_);
        }
    }

    /// Says that at least `count` of the first `seats` are taken.
    [[nodiscard]] Lit at_least(std::size_t seats, std::size_t count) const {
        return at_least_[seats][count];
    }

private:
    /// Proves that fewer than `count` of the first `seats` are taken, if the clause is false.
    void bound(std::vector<Lit>& clause, std::size_t seats, std::size_t count) {
        if (count == 0) return proof_.add(clause, lemmas_);
        for (std::size_t last = count - 1; last < seats; ++last) {
            clause.push_back(~seats_[last].lit);
            bound(clause, last, count - 1);
            clause.back() = ~at_least_[last + 1][count];
            proof_.add(clause, lemmas_);
            clause.pop_back();
        }
    }

    std::span<const Seat> seats_;
    ProofBuilder& proof_;
    std::vector<std::vector<Lit>> at_least_;
    ClauseList lemmas_;
};

class CookReduction {
public:
    CookReduction(const Overcrowding& problem, ProofBuilder& proof)
        : proof_(proof),
          firsts_(first_parts(problem)),
          places_of_(firsts_.back()),
          escape_(problem.escape) {
        const std::vector<std::vector<Lit>> lits = literals_by_pigeon(problem);
        for (std::uint32_t pigeon = 0; pigeon < lits.size(); ++pigeon)
            if (problem.demands[pigeon] > 1)
                rankings_.try_emplace(pigeon, lits[pigeon], problem.demands[pigeon], proof,
                                      scaffolding_);
        for (const Overcrowding::Hole& hole : problem.holes) {
            places_.resize(places_.size() + hole.capacity);
            if (!is_one_place(hole)) divide(hole);
            else
                for (const Seat seat : hole.seats) offer(seat, {&seat.lit, 1});
        }
        for (std::uint32_t place = 0; place < places_.size(); ++place) {
            for (const auto& seat : places_[place]) places_of_[seat.first].insert(place);
            for_each_pair(places_[place], {}, [&](Seat a, Seat b) {
                proof_.add({~a.lit, ~b.lit});
            });
        }
        for (std::uint32_t pigeon = 0; pigeon < firsts_.back(); ++pigeon)
            proof_.add(clause_of(pigeon));
        proof_.remove_all(scaffolding_);
    }

    void take_away(Removal removal) {
        const Place& vacated = places_[removal.place];
        for (const auto& seat : vacated) scaffolding_.add(clause_of(seat.first));
        for (const std::uint32_t place : places_of_[removal.pigeon])
            if (place != removal.place) move_to(place, removal);
        for (const auto& seat : vacated) {
            places_of_[seat.first].erase(removal.place);
            if (seat.first != removal.pigeon) proof_.add(clause_of(seat.first));
        }
        for_each_pair(vacated, {}, [&](Seat a, Seat b) { proof_.remove({~a.lit, ~b.lit}); });
        proof_.remove_all(scaffolding_);
    }

private:
    /// Visits the pairs of seats that are not both in `except` too.
    template <typename Visit>
    static void for_each_pair(const Place& seats, const Place& except, const Visit& visit) {
        std::vector<Seat> visited;
        std::vector<Seat> others;
        for (const auto& [pigeon, lit] : seats) {
            const auto entry = except.find(pigeon);
            (entry != except.end() && entry->second == lit ? visited : others)
                .push_back({pigeon, lit});
        }
        for (const Seat seat : others) {
            for (const Seat earlier : visited) visit(seat, earlier);
            visited.push_back(seat);
        }
    }

    [[nodiscard]] std::vector<Lit> clause_of(std::uint32_t pigeon) const {
        std::vector<Lit> clause;
        for (const std::uint32_t place : places_of_[pigeon])
            clause.push_back(places_[place].at(pigeon));
        if (pigeon + 1 == places_of_.size()) clause.push_back(escape_);
        return clause;
    }

    /// A pigeon has a place if the count reaches its rank within that pigeon's seats.
    void divide(const Overcrowding::Hole& hole) {
        const SeatCounter counter(hole, proof_, scaffolding_);
        for (std::size_t first = 0, end = 0; first < hole.seats.size(); first = end) {
            while (end < hole.seats.size() && hole.seats[end].pigeon == hole.seats[first].pigeon)
                ++end;
            std::vector<Lit> clause;
            for (std::size_t rank = 1; rank <= hole.capacity; ++rank)
                clause.push_back(proof_.define(ProofBuilder::never, counter.at_least(end, rank),
                                               ~counter.at_least(first, rank), scaffolding_));
            for (std::size_t seat = first; seat < end; ++seat) {
                clause.push_back(~hole.seats[seat].lit);
                proof_.add(clause, scaffolding_);
                clause.pop_back();
            }
            offer(hole.seats[first], clause);
        }
    }

    /// The literals say which of the newest places the seat's pigeon has. If that is several
    /// pigeons, the place goes to the one whose number the seat has.
    void offer(Seat seat, Lits has_place) {
        const std::span<Place> places = std::span(places_).last(has_place.size());
        const auto ranking = rankings_.find(seat.pigeon);
        const std::array only{ProofBuilder::always};
        std::uint32_t part = firsts_[seat.pigeon];
        for (const Lit rank :
             ranking != rankings_.end() ? ranking->second.ranks_of(seat.lit) : Lits(only)) {
            std::vector<Lit> clause{~rank};
            for (std::size_t place = 0; place < places.size(); ++place) {
                clause.push_back(
                    proof_.define(ProofBuilder::never, has_place[place], rank, scaffolding_));
                places[place].emplace(part, clause.back());
            }
            if (rank != ProofBuilder::always) proof_.add(clause, scaffolding_);
            ++part;
        }
    }

    /// Gives the place to whoever sat in the removed one, if the removed pigeon sat here.
    void move_to(std::uint32_t index, Removal removal) {
        Place& place = places_[index];
        const Place before = place;
        const Lit freed = place.extract(removal.pigeon).mapped();
        for (const auto& [mover, sat_there] : places_[removal.place]) {
            if (mover == removal.pigeon) continue;
            Lit& lit = place.emplace(mover, ProofBuilder::never).first->second;
            lit = proof_.define(lit, sat_there, freed, scaffolding_);
            places_of_[mover].insert(index);
        }
        const auto has_two_ways = [&](Seat seat) {
            const auto old = before.find(seat.pigeon);
            return old != before.end() && old->second != seat.lit;
        };
        for_each_pair(place, before, [&](Seat a, Seat b) {
            const bool split = has_two_ways(a) && has_two_ways(b);
            if (split) proof_.add({~a.lit, ~b.lit, freed});
            proof_.add({~a.lit, ~b.lit});
            if (split) proof_.remove({~a.lit, ~b.lit, freed});
        });
        for_each_pair(before, place, [&](Seat a, Seat b) { proof_.remove({~a.lit, ~b.lit}); });
    }

    ProofBuilder& proof_;
    std::vector<std::uint32_t> firsts_;
    std::map<std::uint32_t, Ranking> rankings_;
    std::vector<Place> places_;
    std::vector<std::set<std::uint32_t>> places_of_;
    Lit escape_;
    ClauseList scaffolding_;  // deleted at the end of each stage
};

}  // namespace

bool prove_overcrowding(Overcrowding problem, Ticks budget, ProofBuilder& proof) {
    auto steps = static_cast<double>(budget) / ProofBuilder::typical_step;
    for (Overcrowding::Hole& hole : problem.holes) {
        std::stable_sort(hole.seats.begin(), hole.seats.end(),
                         [](Seat a, Seat b) { return a.pigeon < b.pigeon; });
        steps -= steps_to_divide(hole);
        const auto is_awkward = [&](Seat a, Seat b) {
            return a.pigeon == b.pigeon && problem.demands[a.pigeon] > 1;
        };
        if (std::ranges::adjacent_find(hole.seats, is_awkward) != hole.seats.end()) return false;
    }
    const std::vector<std::vector<Lit>> lits = literals_by_pigeon(problem);
    for (std::size_t pigeon = 0; pigeon < lits.size(); ++pigeon)
        steps -= steps_to_meet(lits[pigeon].size(), problem.demands[pigeon]);
    if (steps < 0) return false;
    const std::optional<std::vector<Removal>> plan = ReductionPlanner(problem).plan(steps, proof);
    if (!plan) return false;
    CookReduction reduction(problem, proof);
    for (const Removal removal : *plan) reduction.take_away(removal);
    return true;
}

}  // namespace tutti
