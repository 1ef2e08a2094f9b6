#include "formula/additions.hpp"

#include <utility>

#include "base/maps.hpp"

namespace tutti {

void Additions::drop_satisfied(std::uint32_t variables) {
    if (clauses_.shortest() > 1 || clauses_.end_offset() <= 2 * words_at_last_look_ + variables)
        return;
    LitMap<Flag> is_unit(variables, false);
    for (const Lits clause : clauses_)
        if (clause.size() == 1) is_unit[clause[0]] = true;

    ClauseList kept;
    Gaps gaps;
    std::size_t offset = 0;
    for (const Lits clause : clauses_) {
        if (clause.size() == 1 ||
            std::ranges::none_of(clause, [&](Lit lit) -> bool { return is_unit[lit]; })) {
            gaps.note(kept.end_offset(), gaps_.origin_of(offset));
            kept.add(clause);
        }
        offset += 1 + clause.size();
    }
    gaps.note(kept.end_offset(), gaps_.origin_of(offset));
    clauses_ = std::move(kept);
    gaps_ = std::move(gaps);
    words_at_last_look_ = clauses_.end_offset();
}

}  // namespace tutti
