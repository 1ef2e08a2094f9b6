#pragma once

#include "portfolio/link.hpp"
#include "portfolio/worker_status.hpp"

namespace tutti {

/// A worker's link. The worker runs tasks whenever it would wait, and when it is ahead of a
/// service. So they fall to the fastest workers, which would otherwise wait later.
class WorkerLink final : public Link {
public:
    WorkerLink(Run& run, std::uint32_t index, Core& core, StatusBoard& board,
               const Callbacks* callbacks);

    /// Offers a lemma of the worker to the user and the peers. Returns whether it is now shared.
    bool offer(Lits lemma, Lbd lbd);
    /// Lets the period pass without search.
    void rest();

private:
    void wait(Bell& bell, const Predicate& done) override;
    void between_periods() override;
    std::uint32_t post_status() override;

    Core& core_;
    StatusBoard& board_;
    std::unique_lock<std::mutex> turn_;
    std::uint64_t common_time_ = 0;
    std::vector<Lit> scratch_;
};

}  // namespace tutti
