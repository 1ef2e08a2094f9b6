#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "formula/input.hpp"
#include "search/worker.hpp"

namespace tutti {

/// Unit propagation over the user's clauses alone. It has a worker of its own that never searches,
/// so its answers do not depend on what the solver has learnt or simplified.
class PlainPropagation {
public:
    enum class Scope {
        all,
        assumed,  ///< without the literals that need no assumption
    };

    /// Whether it holds clauses that the input has let go, and must be replaced.
    [[nodiscard]] bool outdated(const Input& input) const { return input.outdates(cursor_); }

    /// The permanent literals that are true after propagating the assumptions, or nothing after a
    /// conflict.
    std::optional<std::vector<Lit>> run(const Input& input, Lits assumptions, Scope scope) {
        const ClausePieces fresh{input.clauses_since(cursor_)};
        generation_->append(fresh, assumptions, [](Lits /*changed*/) {});
        worker_.backtrack(0);
        worker_.adopt(generation_);
        const VariableMap& map = generation_->map;
        Core& core = worker_.core();

        bool consistent = !core.refuted;
        for (const Lit assumption : assumptions) {
            const Lit lit = map.image(assumption).literal();
            if (!consistent || core.trail.is_true(lit)) continue;
            consistent = !core.trail.is_false(lit);
            if (!consistent) continue;
            core.trail.decide(lit);
            consistent = !core.propagator.propagate();
        }
        if (!consistent) return std::nullopt;
        std::vector<Lit> implied;
        const std::uint32_t first = scope == Scope::all ? 0 : core.trail.root_size();
        for (const Lit lit : core.trail.lits().subspan(first))
            implied.push_back(map.permanent(lit));
        return implied;
    }

private:
    TaskPool serial_;
    std::shared_ptr<Generation> generation_ =
        std::make_shared<Generation>(0, VariableMap(), ClausePieces(), Reconstruction(), serial_);
    Worker worker_{Options(), 0, nullptr};
    Input::Cursor cursor_;
};

}  // namespace tutti
