#pragma once

#include <memory>
#include <optional>
#include <tuple>

#include "simplify/round/context.hpp"
#include "structure/circuit/input_search.hpp"
#include "structure/circuit/scan.hpp"
#include "tutti/result.hpp"

namespace tutti::circuit {

/// Decides a formula by trying every assignment of a few variables that determine the rest. It
/// works in steps, so that the caller can weigh what is left against other ways to an answer. It
/// writes no proof.
class Enumeration {
public:
    /// The length of an enumeration that is not in sight.
    static constexpr Ticks endless = UINT64_MAX;

    /// How far a scan has come, in the formula's variables. Checkpoints store it.
    ///
    /// It says that there is no model in which the bits of `part_number(k)` are the values of the
    /// `fixed_inputs`, for any k below `parts_done`. The rest only helps to make the same plan.
    struct Bookmark {
        std::vector<Var> fixed_inputs;
        std::uint64_t parts_done = 0;
        Ticks spent = 0;
        std::vector<Var> inputs;
        std::uint64_t seed = 0;
        bool tables = false;

        static auto fields(auto& self) {
            return std::tie(self.fixed_inputs, self.parts_done, self.spent, self.inputs, self.seed,
                            self.tables);
        }
    };

    /// Looks at nothing yet. A `bookmark` must be of this formula, or of some of its clauses.
    Enumeration(ClauseList formula, std::uint32_t variables, std::uint64_t seed,
                std::optional<Bookmark> bookmark = {})
        : given_(std::move(formula)),
          variables_(variables),
          random_(seed),
          bookmark_(std::move(bookmark)) {}

    /// Nothing unless a scan is under way.
    [[nodiscard]] std::optional<Bookmark> bookmark() const;

    /// Looks for a smaller set of inputs, with about so much work. Returns whether it found one.
    bool look_for_inputs(RoundContext& context, Ticks budget);
    [[nodiscard]] bool has_looked() const { return formula_ != nullptr; }
    /// The least work that `look_for_inputs` should be granted: at first, and from then on.
    static Ticks first_look_cost(std::size_t literals) { return 100'000 + 100 * literals; }
    [[nodiscard]] Ticks look_cost() const;
    /// Whether `look_for_inputs` has a chance to bring the end nearer.
    [[nodiscard]] bool promising() const;
    /// Whether it keeps finding smaller sets, and is not far from one that would do.
    [[nodiscard]] bool closing_in() const;

    /// Tries assignments on the context's cores, with about so much work. Needs an end in sight.
    void try_assignments(RoundContext& context, Ticks budget);
    /// An estimate of the work that is left for `try_assignments`.
    [[nodiscard]] Ticks remaining() const;
    /// The least work that `try_assignments` does on a core.
    [[nodiscard]] Ticks step_cost() const;
    /// Whether the planning is over, which only one core can do.
    [[nodiscard]] bool under_way() const;

    [[nodiscard]] Result result() const { return result_; }
    /// After a satisfiable result.
    [[nodiscard]] const VarMap<Flag>& model() const { return model_; }

private:
    /// A circuit, all that is made from it, and how far its scan has come.
    struct Plan {
        Plan(const Residue& formula, std::vector<Var> its_inputs, std::uint64_t its_seed,
             const Charge& charge);

        [[nodiscard]] Ticks part_cost() const {
            return parts_done > 0 ? spent_on_parts / parts_done : scan->expected_cost();
        }

        std::vector<Var> inputs;
        std::uint64_t seed;
        Circuit circuit;
        std::unique_ptr<Sieve> sieve;
        std::unique_ptr<Scan> scan;  ///< null if the circuit is of no use
        std::uint64_t parts_done = 0;
        Ticks spent_on_parts = 0;
    };

    void read_formula(RoundClock& clock);
    void take_up(const Bookmark& mark, RoundContext& context);
    [[nodiscard]] Bookmark bookmark_of(const Plan& plan) const;
    bool attempt(RoundContext& context);
    void start_again_with_tables(RoundContext& context);
    [[nodiscard]] std::size_t inputs() const;
    [[nodiscard]] Ticks attempt_limit() const;
    [[nodiscard]] Ticks planning_cost() const;
    void try_rival_plan(RoundContext& context);
    void scan_parts(RoundContext& context, Plan& plan, std::uint64_t count);

    ClauseList given_;
    std::uint32_t variables_;
    Random random_;
    std::optional<Bookmark> bookmark_;  // until it has been taken up
    std::unique_ptr<Residue> formula_;
    std::unique_ptr<InputSearch> search_;  // null if propagation refutes the formula
    std::uint64_t attempts_ = 0;
    std::uint64_t attempts_at_best_ = 0;
    Ticks last_attempt_cost_ = 0;
    bool tables_tried_ = false;
    bool given_up_ = false;

    std::unique_ptr<Plan> plan_;
    std::uint32_t rivals_ = 0;

    Result result_ = Result::unknown;
    VarMap<Flag> model_;
};

}  // namespace tutti::circuit
