#include "search/trail.hpp"

namespace tutti {

Lits Trail::backtrack(Level target) {
    if (target >= level()) return {};
    const std::uint32_t start = starts_[target];
    starts_.resize(target);
    propagated_ = std::min(propagated_, start);
    const Lits above(lits_.data() + start, size_ - start);
    size_ = start;

    if (in_order_) {
        for (const Lit lit : above) values_[lit] = values_[~lit] = Value::unknown;
        return above;
    }
    undone_.clear();
    for (const Lit lit : above) {
        Assignment& assignment = assignments_[lit.var()];
        if (assignment.level > target) {
            values_[lit] = values_[~lit] = Value::unknown;
            undone_.push_back(lit);
        } else {
            assignment.position = size_;
            lits_[size_++] = lit;
        }
    }
    in_order_ = target <= 1;
    return undone_;
}

}  // namespace tutti
