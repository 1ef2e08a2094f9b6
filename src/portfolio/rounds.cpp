#include "portfolio/rounds.hpp"

#include "portfolio/round_job.hpp"
#include "rounds/take_snapshot.hpp"

namespace tutti {

std::vector<Lit> Rounds::run_first(Core& host, Link& link, Snapshot input) {
    RoundJob job(host, link);
    Simplifier::FirstRound round = simplifier_.first_round(job.context(), std::move(input));
    generation_ = std::move(round.generation);
    job.complete(generation_);
    schedule_.restart(host);
    schedule_.learn_from(job.context().clock);
    return std::move(round.lucky_model);
}

void Rounds::attend(Worker& host, Link& link) {
    Core& core = host.core();
    if (link.loan() == nullptr) {
        if (given_up_ || core.refuted) return;
        thorough_ = simplifier_.rounds() == 0 && schedule_.first_due(core);
        if (!thorough_ && !schedule_.due(core, link.run().workers(), simplifier_.rounds())) return;
        prepare(host, link);
    }
    if (core.refuted || link.over() || link.period() < lenders_ready_) return;
    try {
        run_next(host, link);
    } catch (const Stopped&) {
        // If a peer has answered, the next call has the round. If a limit has cut it short, the
        // next call might only meet that limit again.
        if (!link.over() || link.run().aborted()) schedule_.restart(core);
        throw;
    } catch (const std::bad_alloc&) {
        if (!link.run().survives_shortage()) throw;
        given_up_ = true;
        link.run().log(0, "out of memory: the formula is not simplified any further");
    }
}

/// Vivifies where the host's learnt clauses can help, and asks for cores.
void Rounds::prepare(Worker& host, Link& link) {
    constexpr double vivify_share = 0.025;
    Core& core = host.core();
    Run& run = link.run();
    if (options_.vivify_irredundant && vivify_backoff_.ready()) {
        const Ticks budget = scaled(schedule_.host_reference(core, run.workers()), vivify_share);
        const TickMeter meter(core.clock, core.counters.simplify_ticks);
        vivify_backoff_.report(host.vivify_irredundant(budget) > 0);
    }
    lenders_ready_ = 0;
    const std::uint32_t cores =
        thorough_ ? run.workers() - run.workers() / 4 : schedule_.cores(run.workers());
    if (cores == 1) return;
    link.borrow(run.open_loan(cores));
    lenders_ready_ = link.period() + 1 + (run.in_step() ? options_.margin : 0);
}

void Rounds::run_next(Worker& host, Link& link) {
    Core& core = host.core();
    const std::uint32_t workers = link.run().workers();
    const std::uint64_t rounds = simplifier_.rounds();
    const std::uint64_t swept = core.counters.swept;
    const double variables = std::max(core.trail.variables(), 1U);
    Ticks reference = schedule_.reference(core, workers, rounds);
    host.backtrack(0);
    RoundJob job(core, link);
    if (workers > 2) job.share_findings();
    Snapshot snapshot = take_snapshot(core, job.context());
    if (thorough_) {
        std::size_t literals = 0;
        for (const ClauseList& piece : *snapshot.clauses) literals += piece.literals();
        reference = std::max(reference, simplifier_.first_reference(literals));
    }
    // The round gets the room of the host's clauses, whose copies must be in the proof by then.
    core.proof.append_steps(job.context().proof);
    host.shelve();
    generation_ = simplifier_.next_round(job.context(), std::move(snapshot), reference);
    job.complete(generation_);
    schedule_.restart(core);
    schedule_.learn_from(job.context().clock);
    schedule_.note_swept(static_cast<double>(core.counters.swept - swept) / variables, workers,
                         rounds);
}

}  // namespace tutti
