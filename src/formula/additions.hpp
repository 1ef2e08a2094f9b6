#pragma once

#include <cstdint>

#include "base/clause_list.hpp"
#include "formula/gaps.hpp"

namespace tutti {

/// The clauses that the user has added to a generation. Workers read them at their own pace, and
/// again if they reload, so a clause stays until a unit that they will also read satisfies it.
class Additions {
public:
    void add(Lits clause) { clauses_.add(clause); }

    /// Frees the clauses that a unit among them satisfies. It looks only once the list has
    /// doubled, so it may be called after every addition.
    void drop_satisfied(std::uint32_t variables);

    /// Visits the clauses that came after `mark`, which starts at 0, and moves that to the end.
    template <typename Visit>
    void read_on(std::size_t& mark, const Visit& visit) const {
        for (auto at = clauses_.at(gaps_.place_of(mark)); at != clauses_.end(); ++at) visit(*at);
        mark = gaps_.origin_of(clauses_.end_offset());
    }

    [[nodiscard]] bool empty() const { return clauses_.empty(); }
    [[nodiscard]] std::size_t size() const { return clauses_.size(); }

private:
    ClauseList clauses_;
    Gaps gaps_;  // in the offsets of `clauses_`
    std::size_t words_at_last_look_ = 0;
};

}  // namespace tutti
