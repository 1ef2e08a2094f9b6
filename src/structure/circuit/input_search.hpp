#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "structure/circuit/closure.hpp"

namespace tutti::circuit {

/// Looks for few variables from which all others can be computed.
///
/// Clauses do not say which way an XOR or a bijection runs, so this is a search. The first attempt
/// takes the variables that look most like inputs. Each later one drops a few of the best set, and
/// completes it by what gains most. Both end by removing every input that the others determine.
class InputSearch {
public:
    InputSearch(const Residue& formula, std::uint64_t seed);

    /// Makes one attempt, which is given up once `go_on` says no to the ticks so far.
    void attempt(const std::function<bool(Ticks)>& go_on);

    /// Whether any attempt has succeeded.
    [[nodiscard]] bool found() const { return found_; }
    [[nodiscard]] const std::vector<Var>& best() const { return best_; }

private:
    void rank_variables();
    bool complete(std::vector<Var>& inputs, bool looks_ahead);
    Var most_gainful(Var fallback);
    void prune(std::span<const Var> inputs, std::vector<Var>& kept);
    [[nodiscard]] bool in_time() const { return (*go_on_)(closure_.ticks() + ticks_ - start_); }

    const Residue& formula_;
    Closure closure_;
    const std::size_t base_;  // the closure's size without inputs
    Random random_;
    std::vector<Var> ranking_;
    std::vector<Var> best_;
    bool found_ = false;
    const std::function<bool(Ticks)>* go_on_ = nullptr;
    Ticks ticks_ = 0;  // beside the closure's
    Ticks start_ = 0;
};

}  // namespace tutti::circuit
