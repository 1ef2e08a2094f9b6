// At-most-one constraints, in any mixture of encodings. The pairwise, sequential, ladder,
// commander, product and binary ones all exclude by chains of binary clauses. So the holes are
// cliques of the graph in which two literals are joined if one implies the other's negation.

#include <algorithm>
#include <tuple>
#include <utility>

#include "structure/counting/pigeons.hpp"

namespace tutti {
namespace {

class CliqueFinder {
public:
    CliqueFinder(Workspace& workspace, const Flock& flock, Ticks end)
        : workspace_(workspace),
          flock_(flock),
          end_(end),
          holes_(workspace.variables()),
          notes_(workspace.variables()) {}

    /// Stray exclusions make small cliques across the holes. So the largest are taken first, and
    /// the literals of those that this spoils try again.
    Holes find() && {
        std::vector<Lit> seeds = list_exclusions();
        for (std::uint32_t pass = 1; !seeds.empty() && workspace_.now() < end_; ++pass) {
            std::vector<std::vector<Lit>> cliques;
            for (const Lit seed : seeds) {
                if (notes_[seed].proposed_in == pass || workspace_.now() >= end_) continue;
                std::vector<Lit> clique = grow(seed);
                for (const Lit lit : clique) notes_[lit].proposed_in = pass;
                if (!clique.empty()) cliques.push_back(std::move(clique));
            }
            std::stable_sort(cliques.begin(), cliques.end(),
                             [](const auto& a, const auto& b) { return a.size() > b.size(); });
            for (const std::vector<Lit>& clique : cliques)
                if (std::ranges::all_of(clique, [&](Lit lit) { return is_free(lit); }))
                    holes_.add(clique, 1);
            workspace_.charge(cost::occurrence * seeds.size());
            std::erase_if(
                seeds, [&](Lit lit) { return !is_free(lit) || notes_[lit].proposed_in != pass; });
        }
        return std::move(holes_);
    }

private:
    struct Note {
        std::uint32_t first = 0;  ///< its range of `exclusions_`
        std::uint32_t count = 0;
        std::uint32_t stamp = 0;
        std::uint32_t proposed_in = 0;
    };

    [[nodiscard]] bool is_free(Lit lit) const { return holes_.hole_of[lit] == nobody; }
    [[nodiscard]] Lits excluded_by(Lit lit) const {
        return Lits(exclusions_).subspan(notes_[lit].first, notes_[lit].count);
    }

    /// Returns the literals that exclude any.
    std::vector<Lit> list_exclusions() {
        std::vector<Lit> excluding;
        for (const Lits pigeon : flock_.pigeons)
            for (const Lit lit : pigeon) {
                if (workspace_.now() >= end_) return {};
                notes_[lit].first = size32(exclusions_);
                follow_implications(lit);
                notes_[lit].count = size32(exclusions_) - notes_[lit].first;
                if (notes_[lit].count > 0) excluding.push_back(lit);
            }
        return excluding;
    }

    /// A chain that has long excluded nothing belongs to no encoding.
    void follow_implications(Lit start) {
        constexpr std::size_t patience = 32;
        const ClauseStore& clauses = workspace_.clauses;
        notes_[start].stamp = notes_[~start].stamp = ++stamp_;
        implied_.assign(1, start);
        Ticks ticks = 0;
        for (std::size_t i = 0; i < implied_.size() && workspace_.now() + ticks < end_ &&
                                i < patience + 4 * (exclusions_.size() - notes_[start].first);
             ++i) {
            ticks += cost::clause_read + cost::occurrence * clauses.count(~implied_[i]);
            for (const Occurrence occurrence : clauses.of(~implied_[i])) {
                if (!occurrence.is_binary()) continue;
                const Lit lit = occurrence.partner();
                if (std::exchange(notes_[lit].stamp, stamp_) == stamp_) continue;
                if (flock_.pigeon_of[~lit] != nobody) exclusions_.push_back(~lit);
                else implied_.push_back(lit);
            }
        }
        workspace_.charge(ticks);
    }

    void stamp_exclusions_of(Lit lit) {
        ++stamp_;
        for (const Lit other : excluded_by(lit)) notes_[other].stamp = stamp_;
        workspace_.charge(cost::clause_read + cost::occurrence * notes_[lit].count);
    }

    /// Grows a clique of free literals greedily, by those that exclude most of what the seed does.
    /// The seed's own pigeon comes last. Returns nothing if no other pigeon joins.
    std::vector<Lit> grow(Lit seed) {
        const auto is_rival = [&](Lit lit) {
            return flock_.pigeon_of[lit] != flock_.pigeon_of[seed];
        };
        const auto is_stamped = [&](Lit lit) { return notes_[lit].stamp == stamp_; };
        stamp_exclusions_of(seed);
        std::vector<std::tuple<bool, std::ptrdiff_t, Lit>> candidates;
        for (const Lit lit : excluded_by(seed)) {
            if (!is_free(lit) || workspace_.now() >= end_) continue;
            const Lits others = is_rival(lit) ? excluded_by(lit) : Lits();
            candidates.emplace_back(is_rival(lit), std::ranges::count_if(others, is_stamped), lit);
            workspace_.charge(cost::clause_read + others.size());
        }
        std::sort(candidates.begin(), candidates.end());
        if (candidates.empty() || !is_rival(std::get<Lit>(candidates.back()))) return {};

        std::vector<Lit> clique{seed};
        while (!candidates.empty() && workspace_.now() < end_) {
            stamp_exclusions_of(clique.emplace_back(std::get<Lit>(candidates.back())));
            workspace_.charge(candidates.size());
            std::erase_if(candidates,
                          [&](const auto& entry) { return !is_stamped(std::get<Lit>(entry)); });
        }
        return clique;
    }

    Workspace& workspace_;
    const Flock& flock_;
    Ticks end_;
    Holes holes_;
    LitMap<Note> notes_;
    std::vector<Lit> exclusions_;
    std::vector<Lit> implied_;
    std::uint32_t stamp_ = 0;
};

}  // namespace

Holes find_cliques(Workspace& workspace, const Flock& flock, Ticks end) {
    return CliqueFinder(workspace, flock, end).find();
}

}  // namespace tutti
