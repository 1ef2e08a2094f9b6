#pragma once

#include <utility>

#include "cubes/cube.hpp"

// What the dealer and the hands tell each other. A letter travels with its sender's batch, so in a
// deterministic run it arrives in a period that timing has not chosen.
namespace tutti {

/// What the cubes of a call are searched for.
enum class Aim {
    first_cube,  ///< the first of the list that has a model
    any_model,
    all_models,
    confirm,  ///< any model, of a cube that is known to have one
};

/// From the dealer.
struct Order {
    std::uint32_t worker = 0;                           ///< across all machines
    std::vector<std::pair<std::uint64_t, Cube>> cubes;  ///< each with a number of its own
    std::uint64_t horizon = UINT64_MAX;  ///< cubes of this origin and later ones are to be dropped
    bool give = false;                   ///< another worker has nothing to do
    bool confirm = false;
    bool stop = false;

    static auto fields(auto& self) {
        return std::tie(self.worker, self.cubes, self.horizon, self.give, self.confirm, self.stop);
    }
};

/// To the dealer. The first one says that the worker is there.
struct Tally {
    struct Event {
        enum class Kind {
            worked,
            closed,
            satisfied,  ///< `cube` is a model
            given_up,
            returned,  ///< as `cube`
            halved,    ///< `cube` is the part that was given away
        };

        Kind kind = Kind::worked;
        std::uint64_t number = 0;
        // Since the last event of this cube.
        Ticks ticks = 0;
        double share = 0;
        Cube cube;

        static auto fields(auto& self) {
            return std::tie(self.kind, self.number, self.ticks, self.share, self.cube);
        }
    };

    std::uint32_t worker = 0;
    std::vector<Event> events;
    std::uint64_t models = 0;
    std::vector<Flag> values;  ///< of the shown variables, model by model
    bool leaves = false;

    static auto fields(auto& self) {
        return std::tie(self.worker, self.events, self.models, self.values, self.leaves);
    }
};

}  // namespace tutti
