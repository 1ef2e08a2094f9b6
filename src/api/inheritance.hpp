#pragma once

#include <optional>
#include <string>

#include "api/reporter.hpp"
#include "api/user_formula.hpp"
#include "checkpoint/checkpoint.hpp"

namespace tutti {

/// Stands between a solver and its checkpoints: says whether one is of this solver's formula,
/// makes new ones, and holds the knowledge that the next portfolio is to go on from.
class Inheritance {
public:
    Inheritance(UserFormula& formula, Reporter& reporter)
        : formula_(formula), reporter_(reporter) {}

    /// Throws `InputError` unless the checkpoint is of the solver's formula, or brings one to a
    /// solver that has none.
    void check_formula(const Checkpoint& checkpoint, const std::string& name);
    /// Takes in a checkpoint that has passed that check.
    void adopt(Checkpoint checkpoint, std::string name);

    /// Without the formula and a proof.
    [[nodiscard]] Checkpoint make_checkpoint(std::optional<Knowledge> known);
    /// The formula, for a checkpoint that is to stand alone.
    [[nodiscard]] Checkpoint::Given given();

    std::optional<Knowledge> knowledge;
    std::string source;        ///< the name of the checkpoint that was adopted, if any
    std::uint64_t number = 0;  ///< of the run's latest checkpoint, in all its processes

private:
    UserFormula& formula_;
    Reporter& reporter_;
};

/// What a call wants of the knowledge that it goes on from.
struct Purpose {
    bool plain;  ///< it is `one-shot`, on the formula as it was, without a listener for lemmas
    std::uint64_t cubes = 0;  ///< the fingerprint of its list
};

/// Throws `InputError` if the knowledge is final, and was gained for another purpose.
void require_fit(const Knowledge& knowledge, const std::string& name, Purpose purpose);

}  // namespace tutti
