#pragma once

#include <algorithm>
#include <vector>

#include "base/random.hpp"
#include "search/core.hpp"
#include "search/path_stints.hpp"

namespace tutti {

/// Leads a worker into a part of the search space that few others are in (after Zhang, Bonacina and
/// Hsiang 1996). All guided workers decide the generation's `splits` first and in the same order,
/// each with signs of its own.
///
/// These are plain decisions. When a part is refuted, the lemma flips one of them and the worker
/// is in the next part. So no work is handed out, no part can be lost, and every lemma holds for
/// all.
class GuidingPath {
public:
    /// Marks a lemma that closes a part. No other long lemma has an LBD below 2.
    static constexpr Lbd closing_lbd = 1;

    explicit GuidingPath(Ticks shortest_stint) : stints_(shortest_stint) {}

    /// Paths are numbered from 1. The first 2^k differ within their first k signs, and the later
    /// signs are scattered, so that workers who meet in one part soon divide it.
    void load(const Generation& generation, std::uint64_t number) {
        lits_.clear();
        if (number == 0) return;
        std::uint64_t signs = 0;
        for (const Var permanent : generation.splits) {
            const Image image = generation.map.image(Lit(permanent));
            if (!image.is_literal()) continue;
            const std::uint64_t bit = ((number - 1) >> lits_.size()) & 1;
            const bool negative = ((scramble(signs + (lits_.size() << 32)) & 1) ^ bit) != 0;
            signs = 2 * signs + bit;
            lits_.push_back(image.literal() ^ negative);
        }
    }

    /// In a stint that is not guided the path makes no decisions, and so closes no parts.
    PathStints& stints() { return stints_; }
    [[nodiscard]] bool stint_over(Ticks now) const { return !lits_.empty() && stints_.over(now); }
    [[nodiscard]] bool pays() const { return !lits_.empty() && stints_.paid(); }

    /// The next decision, or `Lit::none()`. The path begins above the level `base`.
    [[nodiscard]] Lit next(const Trail& trail, Level base) const {
        if (!stints_.guided() || trail.level() - base >= lits_.size()) return Lit::none();
        for (const Lit lit : lits_)
            if (!trail.is_true(lit) && !trail.is_false(lit)) return lit;
        return Lit::none();
    }

    /// The level at which the path's decisions end.
    [[nodiscard]] Level end(const Trail& trail, Level base) const {
        Level level = base;
        while (stints_.guided() && level < trail.level() &&
               std::find(lits_.begin(), lits_.end(), trail.decision(level + 1)) != lits_.end())
            ++level;
        return level;
    }

    /// Whether a conflict at the trail's level refutes a whole part.
    [[nodiscard]] bool closes_part(const Trail& trail, Level base) const {
        return trail.level() > base && trail.level() - base <= lits_.size() &&
               end(trail, base) == trail.level();
    }

private:
    std::vector<Lit> lits_;
    PathStints stints_;
};

}  // namespace tutti
