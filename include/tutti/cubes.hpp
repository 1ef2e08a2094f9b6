#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "tutti/export.h"
#include "tutti/result.hpp"

namespace tutti {

/// A cube is a list of literals that are assumed together.
using Cubes = std::vector<std::vector<int>>;

/// Whether every model of a formula is in one of some cubes.
enum class Coverage {
    unchecked,      ///< not all of the cubes have been refuted
    whole,          ///< every assignment is in a cube
    gaps_refuted,   ///< some are in none, but those are no models
    no_model,       ///< the formula was refuted before the cubes were
    gaps_open,      ///< some assignments may be in no cube, and a short search did not refute them
    model_outside,  ///< a model is in none
};

/// What `Solver::solve_cubes` found.
struct CubeOutcome {
    /// `unsatisfiable` speaks of the cubes alone, unless they cover the formula.
    Result result = Result::unknown;
    std::optional<std::size_t> satisfied;  ///< the cube that the model is in
    std::vector<std::size_t> open;         ///< the other ones that have not been refuted
    Coverage coverage = Coverage::unchecked;

    /// Whether the formula itself is refuted.
    [[nodiscard]] bool covered() const {
        return coverage == Coverage::whole || coverage == Coverage::gaps_refuted ||
               coverage == Coverage::no_model;
    }
};

/// A list of models that one solver makes, in one call of `Solver::enumerate` or in many. It keeps
/// only where the list has come to.
class TUTTI_API Enumeration {
public:
    /// Models are told apart by the `variables`, and all satisfy the `assumptions`.
    ///
    /// If it is `proved`, the solver's proof goes on to refute the formula together with the
    /// assumptions and the negations of the models. `write_expansion` then writes those too, and
    /// `verify` checks that. It takes one call, which must be the solver's last.
    explicit Enumeration(std::vector<int> variables, std::vector<int> assumptions = {},
                         bool proved = false);
    Enumeration(Enumeration&& other) noexcept;
    Enumeration& operator=(Enumeration&& other) noexcept;
    ~Enumeration();

    /// Whether there is no further model.
    [[nodiscard]] bool complete() const;
    /// How many have been visited.
    [[nodiscard]] std::uint64_t models() const;

private:
    friend class CubeCalls;
    struct State;

    std::unique_ptr<State> state_;
};

}  // namespace tutti
