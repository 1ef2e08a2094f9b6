// Pigeonhole reasoning by matching. Take clauses that share no literal, the pigeons, and part their
// literals into sets of which binary clauses allow at most one to be true, the holes. A model makes
// a literal of each pigeon true, each in another hole. So if the pigeons cannot be matched to holes
// (Hall 1935), there is no model, though resolution needs exponential time to see it (Haken 1985).

#include <deque>

#include "simplify/structure/structure.hpp"

namespace tutti {
namespace {

constexpr std::uint32_t nobody = UINT32_MAX;

/// Clauses that share no literal.
struct Flock {
    explicit Flock(std::uint32_t variables) : pigeon_of(variables, nobody) {}

    bool admit(Lits clause) {
        if (std::any_of(clause.begin(), clause.end(),
                        [&](Lit lit) { return pigeon_of[lit] != nobody; }))
            return false;
        for (const Lit lit : clause) pigeon_of[lit] = size32(pigeons);
        pigeons.push_back(clause);
        return true;
    }

    std::vector<Lits> pigeons;
    LitMap<std::uint32_t> pigeon_of;
};

/// Whether a binary clause forbids some literal beside this one. A long list is taken on trust.
bool may_exclude_another(Lit lit, const ClauseStore& clauses) {
    std::uint32_t looked_at = 0;
    for (const Occurrence occurrence : clauses.of(~lit))
        if (occurrence.is_binary() || ++looked_at > 64) return true;
    return false;
}

/// Puts clauses that overlap into opposite flocks. Where each literal is in two, as the dominoes of
/// a chessboard are, that finds the black squares and the white ones.
std::array<Flock, 2> gather_flocks(Workspace& workspace, Ticks end) {
    const ClauseStore& clauses = workspace.clauses;
    const auto excludes_another = [&](Lit lit) { return may_exclude_another(lit, clauses); };
    std::array flocks{Flock(workspace.variables()), Flock(workspace.variables())};
    LitMap<Flag> spread(workspace.variables(), false);
    std::deque<std::pair<ClauseRef, std::size_t>> queue;
    for (auto seed = clauses.refs().begin(); seed != clauses.refs().end() && workspace.now() < end;
         ++seed) {
        if (clauses.alive(*seed) && clauses[*seed].size() > 2) queue.emplace_back(*seed, 0);
        for (; !queue.empty() && workspace.now() < end; queue.pop_front()) {
            const auto [ref, side] = queue.front();
            const Lits clause = clauses[ref];
            workspace.charge(cost::clause_read * clause.size());
            const std::uint32_t opposite = flocks[1 - side].pigeon_of[clause[0]];
            const bool placed =
                opposite != nobody && flocks[1 - side].pigeons[opposite].data() == clause.data();
            if (placed || !std::all_of(clause.begin(), clause.end(), excludes_another) ||
                !flocks[side].admit(clause))
                continue;
            for (const Lit lit : clause) {
                if (std::exchange(spread[lit], true)) continue;
                for (const Occurrence occurrence : clauses.of(lit))
                    if (occurrence.ref != ref) queue.emplace_back(occurrence.ref, 1 - side);
            }
        }
    }
    return flocks;
}

class Matcher {
public:
    Matcher(Workspace& workspace, const Flock& flock, Ticks end)
        : workspace_(workspace),
          flock_(flock),
          end_(end),
          hole_of_(workspace.variables(), nobody),
          excluded_by_(workspace.variables(), Lit::none()) {}

    /// False also if the budget ends first.
    bool finds_homeless_pigeon() {
        for (const Lits pigeon : flock_.pigeons)
            for (const Lit lit : pigeon) {
                if (workspace_.now() >= end_) return false;
                if (hole_of_[lit] == nobody) dig_hole(lit);
            }
        home_of_.assign(flock_.pigeons.size(), nobody);
        reached_.assign(tenant_of_.size(), {nobody, nobody});
        for (std::uint32_t pigeon = 0; pigeon < flock_.pigeons.size() && workspace_.now() < end_;
             ++pigeon)
            if (!settle(pigeon)) return true;
        return false;
    }

private:
    struct Reached {
        std::uint32_t in_search_for;
        std::uint32_t from_pigeon;
    };

    /// Grows a clique of mutually exclusive literals of different pigeons, greedily.
    void dig_hole(Lit seed) {
        const std::uint32_t hole = size32(tenant_of_);
        tenant_of_.push_back(nobody);
        candidates_.clear();
        for (const Occurrence occurrence : workspace_.clauses.of(~seed))
            if (occurrence.is_binary() && flock_.pigeon_of[~occurrence.partner()] != nobody)
                candidates_.push_back(~occurrence.partner());

        for (Lit member = seed;; member = candidates_.back()) {
            hole_of_[member] = hole;
            for (const Occurrence occurrence : workspace_.clauses.of(~member))
                if (occurrence.is_binary()) excluded_by_[~occurrence.partner()] = member;
            workspace_.charge(cost::clause_read +
                              cost::occurrence *
                                  (workspace_.clauses.count(~member) + candidates_.size()));
            std::erase_if(candidates_, [&](Lit lit) {
                return excluded_by_[lit] != member || hole_of_[lit] != nobody ||
                       flock_.pigeon_of[lit] == flock_.pigeon_of[member];
            });
            if (candidates_.empty()) return;
        }
    }

    /// Looks for an augmenting path, breadth first, and moves the pigeons along it.
    bool settle(std::uint32_t newcomer) {
        std::vector<std::uint32_t> displaced{newcomer};
        for (std::size_t i = 0; i < displaced.size(); ++i) {
            workspace_.charge(cost::clause_read * flock_.pigeons[displaced[i]].size());
            for (const Lit lit : flock_.pigeons[displaced[i]]) {
                std::uint32_t hole = hole_of_[lit];
                if (reached_[hole].in_search_for == newcomer) continue;
                reached_[hole] = {newcomer, displaced[i]};
                if (tenant_of_[hole] != nobody) {
                    displaced.push_back(tenant_of_[hole]);
                    continue;
                }
                while (hole != nobody) {
                    tenant_of_[hole] = reached_[hole].from_pigeon;
                    std::swap(hole, home_of_[tenant_of_[hole]]);
                }
                return true;
            }
        }
        return false;
    }

    Workspace& workspace_;
    const Flock& flock_;
    Ticks end_;
    LitMap<std::uint32_t> hole_of_;
    LitMap<Lit> excluded_by_;
    std::vector<Lit> candidates_;
    std::vector<std::uint32_t> tenant_of_;  // by hole
    std::vector<std::uint32_t> home_of_;    // by pigeon
    std::vector<Reached> reached_;
};

}  // namespace

void refute_by_counting(Workspace& workspace, Ticks budget) {
    Edits edits = workspace.new_edits();
    for (const Flock& flock : gather_flocks(workspace, workspace.now() + budget / 3))
        if (edits.added.empty() &&
            Matcher(workspace, flock, workspace.now() + budget / 3).finds_homeless_pigeon())
            edits.added.add(Lits());
    workspace.owner.counters.counting_refutations += edits.added.size();
    workspace.commit(std::move(edits));
}

}  // namespace tutti
