#pragma once

#include "base/options.hpp"

namespace tutti {

/// What follows from whether another call may come after this one.
struct CallPolicy {
    /// No later call can name a variable or add a clause. So a technique may lose what only such a
    /// call would need: the clauses that restore an eliminated variable, or all models but one.
    bool formula_is_final;
    /// Nobody needs a worker after the answer. So it may be left half loaded, retire for want of
    /// memory, or stop in a state that timing has chosen.
    bool workers_are_spent;
    /// The call may be one of many easy ones. So the first worker begins alone, and no round runs
    /// until a call has shown that it is long.
    bool expects_easy_calls;

    static CallPolicy of(const Options& options) {
        constexpr CallPolicy one_shot{true, true, false};
        constexpr CallPolicy incremental{false, false, true};
        return options.one_shot ? one_shot : incremental;
    }
};

/// Whether a technique may add variables. A proof gives them numbers, which a later call could
/// name.
inline bool may_add_variables(const Options& options, bool under_proof) {
    return options.add_variables && (!under_proof || CallPolicy::of(options).formula_is_final);
}

}  // namespace tutti
