#pragma once

#include <string>
#include <vector>

#include "search/core.hpp"
#include "search/marks.hpp"

namespace tutti {

/// Shortens a first-UIP clause without adding a level to it.
///
/// Minimisation drops each literal that the others imply (Sorensson and Biere 2009). Shrinking
/// replaces all the literals of one level by that level's unique implication point, if what it
/// needs from lower levels is implied by the clause (Fleury and Biere 2021).
class Minimizer {
public:
    static std::vector<std::string> choices() { return {"none", "local", "recursive", "shrink"}; }

    Minimizer(Core& core, Marks& marks);

    void grow(std::uint32_t variables) { in_block_.grow(variables, false); }

    /// Leaves the literals after the first sorted by falling level. A variable that enters the
    /// clause is marked and appended to `met`.
    void shorten(std::vector<Lit>& clause, std::vector<Var>& met);

private:
    void sort_by_level(std::vector<Lit>& clause);
    Lit find_block_uip(Lits block);
    bool open_causes(Lit implied, Level level, std::uint32_t& open);
    bool causes_are_implied(Lit lit, unsigned depth);
    bool is_implied(Lit lit, unsigned depth);

    Core& core_;
    Marks& marks_;
    bool enabled_;
    bool shrinks_;
    unsigned max_depth_;
    VarMap<Flag> in_block_;
    std::vector<Var> block_vars_;
    std::vector<Lit> sorted_;
    std::vector<std::uint32_t> level_ends_;
    Ticks ticks_ = 0;
};

}  // namespace tutti
