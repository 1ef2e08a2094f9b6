#pragma once

#include "portfolio/link.hpp"
#include "portfolio/worker_status.hpp"

namespace tutti {

/// A service's link. Its periods, and the turns of its parallel loops, are tasks for the workers.
/// Only a round that has the machine to itself has a thread instead, and oneTBB for its loops.
class ServiceLink final : public Link {
public:
    /// What runs it: one of the first two.
    struct Runner {
        TaskBoard::Entry* entry = nullptr;
        TaskArena* arena = nullptr;
        const Callbacks* callbacks = nullptr;
    };

    /// `own` are for the link itself, and `posted` go to the board.
    ServiceLink(Run& run, std::uint32_t index, Port::Diet diet, Counters& own, ProofLog& proof,
                const Counters& posted, StatusBoard& board, Runner runner);

    TaskPool pool_for(std::uint32_t cores);
    void promise(std::uint64_t time) const override;
    void call_out(const std::function<void()>& call) override;
    /// The CPU time of each task so far, if the options ask for that.
    std::vector<ServiceReport::Step> take_steps();

private:
    void wait(Bell& bell, const Predicate& done) override;
    void between_periods() override;
    std::uint32_t post_status() override;
    [[nodiscard]] bool needs_workers() const override { return runner_.entry != nullptr; }

    void run_loop(std::size_t count, std::uint32_t slots, const Task& task);
    void untimed(const std::function<void()>& action);
    void end_step(std::uint64_t reached);

    const Counters& posted_;
    StatusBoard& board_;
    Runner runner_;

    const bool timed_ = run_.options().period_times;
    double resumed_at_ = thread_cpu_seconds();
    double step_seconds_ = 0;
    std::vector<ServiceReport::Step> steps_;
};

}  // namespace tutti
