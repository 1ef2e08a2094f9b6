#pragma once

#include <functional>
#include <span>

#include "api/engine.hpp"
#include "tutti/cubes.hpp"

namespace tutti {

/// The calls that work on a list of cubes. It makes their agendas, and reads the outcome from
/// those.
class CubeCalls {
public:
    using ModelVisitor = std::function<bool(std::span<const int>)>;

    CubeCalls(Engine& engine, Engine::Parts parts) : engine_(engine), parts_(parts) {}

    CubeOutcome solve(std::span<const std::vector<int>> cubes);
    /// A call without a query.
    Result conquer();
    std::optional<Cubes> split(std::size_t count);
    Result enumerate(Enumeration& enumeration, const ModelVisitor& visit, Ticks patience);

private:
    [[nodiscard]] const Options& options() const { return parts_.configuration.common(); }
    void begin(Enumeration::State& state);

    Engine& engine_;
    Engine::Parts parts_;
};

}  // namespace tutti
