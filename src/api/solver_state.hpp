#pragma once

#include <optional>

#include "api/cube_calls.hpp"
#include "api/engine.hpp"
#include "base/settings.hpp"
#include "tutti/solver.hpp"

namespace tutti {

/// The parts behind a `Solver`, which passes each call on to one or two of them.
class __attribute__((visibility("hidden"))) Solver::State {
public:
    Configuration configuration;
    CallGuard guard{configuration};
    MemoryWatch memory_watch;
    StopSignal stop;
    UserFormula formula;
    std::optional<std::vector<Lit>> constraint;  ///< for the next call
    Answer answer{formula, [this] { return engine.model(); },
                  [this]() -> TaskPool& { return engine.machine().pool(); }};
    Outputs outputs{configuration.common(), stop};
    Certifier certifier;
    Callbacks callbacks;
    Reporter reporter{configuration};
    Inheritance inheritance{formula, reporter};
    const Engine::Parts parts{configuration, guard,     stop,      formula,  answer,
                              outputs,       certifier, callbacks, reporter, inheritance};
    Engine engine{parts};
    CubeCalls cube_calls{engine, parts};

    /// Takes all of the settings, or none.
    void set_options(const OptionSettings& settings);
    /// For literals that a call is about to use.
    std::vector<Lit> to_permanent(std::span<const int> literals);
    /// For clauses that a call is about to add.
    Input& input_to_extend();
    /// One that stands alone.
    Checkpoint make_checkpoint(bool with_knowledge);
    void load(std::string_view bytes, const std::string& name);
};

}  // namespace tutti
