#pragma once

#include <string_view>

#include "base/text.hpp"
#include "setup/configuration.hpp"
#include "tutti/error.hpp"

namespace tutti {

/// Knows which of a solver's calls may be made now. Each `require` throws `UsageError` if not.
class CallGuard {
public:
    /// After `broken`, the workers may be in any state: memory ran out, or a callback threw.
    enum class Condition { idle, busy, broken };

    /// Keeps callbacks out during a call that leaves the solver whole, however it ends.
    class Busy {
    public:
        explicit Busy(CallGuard& guard) : guard_(guard) { guard_.enter(Condition::busy); }
        Busy(const Busy&) = delete;
        Busy& operator=(const Busy&) = delete;
        ~Busy() { guard_.enter(Condition::idle); }

    private:
        CallGuard& guard_;
    };

    explicit CallGuard(const Configuration& configuration) : configuration_(configuration) {}

    void enter(Condition condition) { condition_ = condition; }
    [[nodiscard]] bool busy() const { return condition_ == Condition::busy; }
    /// Says that the workers exist, and have their options and their proof.
    void note_start() { started_ = true; }
    /// Says that the proof now rests on more than the formula.
    void note_last_call() { last_call_made_ = true; }

    void require_idle() const {
        if (condition_ == Condition::busy)
            throw UsageError("a callback may only interrupt the solver or ask for its report");
        if (condition_ == Condition::broken)
            throw UsageError("an earlier call failed half way, and this solver cannot go on");
    }
    void require_unstarted(std::string_view what) const {
        if (started_) throw UsageError(concat(what, " must be set before the first call of solve"));
    }
    void require_open_formula() const {
        require_idle();
        if (last_call_made_) throw UsageError("a proved enumeration is a solver's last call");
        if (started_ && one_shot())
            throw UsageError(
                "option 'one-shot' promised a single call of solve, and that has been made");
    }
    /// A single call may drop models, so what it has derived need not follow from the clauses.
    void require_incremental(std::string_view what) const {
        require_idle();
        if (one_shot())
            throw UsageError(concat(what, " does not go together with option 'one-shot'"));
    }
    void require_may_assume() const {
        if (one_shot()) throw UsageError("option 'one-shot' promised a call without assumptions");
    }
    void require_recordable() const {
        if (!one_shot())
            throw UsageError("only a single call without assumptions can be recorded or replayed");
        if (configuration_.common().deterministic)
            throw UsageError(
                "a deterministic run repeats by itself, and is neither recorded nor replayed");
    }

private:
    [[nodiscard]] bool one_shot() const { return configuration_.common().one_shot; }

    const Configuration& configuration_;
    Condition condition_ = Condition::idle;
    bool started_ = false;
    bool last_call_made_ = false;
};

}  // namespace tutti
