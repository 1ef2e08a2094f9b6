#pragma once

#include "base/options.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace tutti::test {

struct Resumed {
    Outcome outcome;
    std::uint64_t stops = 0;
};

/// Solves with one new solver after another, on one checkpoint. They take the `settings` in turn,
/// and each may do a few more `ticks` than the last. Fails the test unless every step of the proof
/// holds, and it refutes the formula just if that is the answer.
Resumed solve_with_stops(const Formula& formula, const std::vector<std::string>& settings,
                         std::uint64_t ticks, bool with_proof = true);

}  // namespace tutti::test
