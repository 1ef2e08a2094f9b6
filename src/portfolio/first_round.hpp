#pragma once

#include <memory>
#include <vector>

#include "portfolio/rounds.hpp"
#include "portfolio/worker_driver.hpp"
#include "setup/memory_plan.hpp"

namespace tutti {

/// Who does what during the first round, which is a run of its own.
///
/// The input is searched as it is, so that an easy formula never pays for the round. From four
/// workers on, a quarter of them search throughout. In a smaller portfolio one worker makes a short
/// search, the **opening**, and then joins the round. All others lend their cores from the start.
/// Lemmas follow from the input, so they stay valid, and a model of the input is a model.
class FirstRound {
public:
    FirstRound(Run& run, Rounds& rounds, ClausePieces input, std::uint32_t variables,
               const MemoryPlan& memory, TaskPool& pool);

    /// Plays one worker's part. `hints` are the user's, in permanent variables.
    void play(WorkerDriver& driver, std::uint32_t index, Lits hints);

    /// In permanent variables. Empty unless the round stopped on finding one.
    [[nodiscard]] const std::vector<Lit>& lucky_model() const { return lucky_model_; }

private:
    void search_input(WorkerDriver& driver, Link& link, std::uint32_t index, Lits hints);

    Run& run_;
    Rounds& rounds_;
    MemoryPlan::Extent extent_;
    Snapshot input_;
    bool throughout_;
    /// For each worker that searches the input. Each lets go of it when it is done.
    std::vector<std::shared_ptr<const Generation>> unsimplified_;
    std::uint32_t loan_ = 0;
    std::vector<Lit> lucky_model_;
};

}  // namespace tutti
