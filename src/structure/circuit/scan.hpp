#pragma once

#include <optional>

#include "structure/circuit/kernels.hpp"
#include "structure/circuit/sieve.hpp"

namespace tutti::circuit {

/// Tries the assignments of a circuit's inputs, in **parts** that any thread may take.
///
/// A part fixes the sieve's last inputs, and has a program of its own from which those constants
/// have removed what they can. The first inputs are counted through, and the rest fill the lanes.
class Scan {
public:
    /// With more loop inputs, making the programs costs less, and they are less special.
    static constexpr std::uint32_t usual_loop_inputs = 12;

    Scan(const Circuit& circuit, const Sieve& sieve, Interpreter interpreter,
         std::uint32_t most_loop_inputs = usual_loop_inputs);

    [[nodiscard]] std::uint64_t parts() const { return std::uint64_t{1} << fixed_inputs_; }
    [[nodiscard]] std::uint64_t assignments_in_part() const {
        return std::uint64_t{1} << (loop_inputs_ + lane_inputs_);
    }
    /// The circuit's inputs whose values are the bits of a part's number, the lowest first.
    [[nodiscard]] std::span<const std::uint32_t> fixed_inputs() const {
        return std::span(sieve_.origins).last(fixed_inputs_);
    }
    /// What a part may cost, before any has been tried.
    [[nodiscard]] Ticks expected_cost() const;

    /// Returns a model of the circuit's formula, if the part has one.
    [[nodiscard]] std::optional<VarMap<Flag>> search(std::uint64_t part,
                                                     const Charge& charge) const;

private:
    class Survivors;

    const Circuit& circuit_;
    const Sieve& sieve_;
    Interpreter interpreter_;
    std::uint32_t lane_inputs_;
    std::uint32_t loop_inputs_;
    std::uint32_t fixed_inputs_;
};

}  // namespace tutti::circuit
