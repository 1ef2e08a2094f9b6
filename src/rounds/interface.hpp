#pragma once

#include <algorithm>
#include <cstdint>

#include "base/maps.hpp"
#include "formula/query.hpp"

namespace tutti {

/// The permanent variables that later calls are likely to name, and that a round therefore keeps:
/// those that the user has frozen, and those of the queries since the round before it.
class Interface {
public:
    /// `freezes` is positive for the variables that the user has frozen.
    explicit Interface(const VarMap<std::uint32_t>& freezes) : freezes_(freezes) {}

    void note(const Query& query) {
        ++call_;
        query.for_each_literal([this](Lit lit) {
            if (lit.var().index() >= last_named_.variables())
                last_named_.grow(lit.var().index() + 1, 0);
            last_named_[lit.var()] = call_;
        });
    }
    void on_round_completed() { first_recent_call_ = std::max<std::uint64_t>(call_, 1); }

    template <typename Visit>
    void for_each(const Visit& visit) const {
        for (const Var var : all_vars(last_named_.variables()))
            if (last_named_[var] >= first_recent_call_) visit(var);
        for (const Var var : all_vars(freezes_.variables()))
            if (freezes_[var] > 0) visit(var);
    }

private:
    const VarMap<std::uint32_t>& freezes_;
    VarMap<std::uint64_t> last_named_;  // calls are counted from 1
    std::uint64_t call_ = 0;
    std::uint64_t first_recent_call_ = 1;
};

}  // namespace tutti
