#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tutti {

/// The outcome of checking a DRAT or SR proof.
struct ProofCheck {
    enum class Verdict {
        stopped,   ///< by an interrupt or a limit, which says nothing about the proof
        verified,  ///< the formula is unsatisfiable
        rejected,
    };

    Verdict verdict = Verdict::stopped;
    /// Why it was stopped, or the place and cause of the first bad step.
    std::string reason;
    std::vector<std::string> warnings;

    std::uint64_t clauses = 0;         ///< of the input
    std::uint64_t steps = 0;           ///< additions and deletions that were read
    std::uint64_t lemmas = 0;          ///< with the unit clauses that propagation added
    std::uint64_t checked_lemmas = 0;  ///< those that the refutation needs
    std::uint64_t rat_lemmas = 0;      ///< of these, those that propagation does not imply
    std::uint64_t witnesses = 0;       ///< steps that were read as SR

    /// The input clauses that the refutation needs, ascending, counted from 1 as they were added.
    std::vector<std::uint64_t> core;

    [[nodiscard]] bool verified() const { return verdict == Verdict::verified; }
};

}  // namespace tutti
