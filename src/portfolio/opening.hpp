#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "portfolio/worker_driver.hpp"
#include "setup/memory_plan.hpp"

namespace tutti {

/// The search of the input as it is, so that an easy formula never pays for the first round.
///
/// From four workers on, a quarter of them search throughout that round. In a smaller portfolio one
/// worker makes a short search. Lemmas follow from the input, so they stay valid, and a model of
/// the input is a model.
class Opening {
public:
    /// At most `room` of the workers search.
    Opening(const Options& options, std::uint32_t workers, std::uint64_t room, ClausePieces input,
            std::uint32_t variables, TaskPool& pool);

    /// Whether this worker searches for as long as the round takes.
    [[nodiscard]] bool lasts(std::uint32_t index) const {
        return throughout_ && index >= 1 && index <= searchers_;
    }
    /// Plays one worker's part, if it has any. `hints` are the user's, in permanent variables.
    void play(WorkerDriver& driver, WorkerLink& link, std::uint32_t index, Lits hints);
    /// For the round.
    std::shared_ptr<const ClausePieces> take_input() { return std::move(input_); }

private:
    MemoryPlan::Extent extent_;
    bool throughout_;
    std::uint32_t searchers_;
    std::shared_ptr<const ClausePieces> input_;
    /// For each worker that searches. Each lets go of it when it is done.
    std::vector<std::shared_ptr<const Generation>> unsimplified_;
};

}  // namespace tutti
