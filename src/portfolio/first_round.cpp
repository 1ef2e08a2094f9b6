#include "portfolio/first_round.hpp"

#include <utility>

#include "base/text.hpp"

namespace tutti {
namespace {

/// Enough for a few passes over the formula, and for deciding every variable twice, which is all
/// that many formulas of an extreme shape need. Beside the round it holds up only one core of
/// several.
Ticks opening_budget(const MemoryPlan::Extent& input, std::uint64_t decisions, bool alone) {
    return 20'000'000 + (alone ? 12 : 24) * input.literals +
           150 * std::min(decisions, 2 * input.variables);
}

}  // namespace

FirstRound::FirstRound(Run& run, Rounds& rounds, ClausePieces input, std::uint32_t variables,
                       const MemoryPlan& memory, TaskPool& pool)
    : run_(run),
      rounds_(rounds),
      extent_(variables, input),
      input_{std::make_shared<Generation>(variables, ClausePieces(), pool), nullptr, {}},
      throughout_(run.workers() >= 4),
      unsimplified_(run.workers()) {
    // Lemmas are not symmetric, so none may come before the witnesses of symmetry breaking.
    const Options& options = run.options();
    const bool writes_witnesses =
        run.proof() != nullptr && options.sr && options.structure && options.symmetry;
    const std::uint64_t wanted =
        options.opening_conflicts == 0 || writes_witnesses ? 0 : std::max(run.workers() / 4, 1U);
    const auto searchers = static_cast<std::uint32_t>(
        std::min(wanted, memory.workers_beside_first_round(extent_, run.workers())));
    if (searchers > 0) {
        const auto whole = std::make_shared<const Generation>(variables, std::move(input), pool);
        std::fill_n(unsimplified_.begin() + (run.workers() > 1 ? 1 : 0), searchers, whole);
        input_.clauses = {whole, &whole->clauses};
    } else {
        input_.clauses = std::make_shared<const ClausePieces>(std::move(input));
    }
    if (run.workers() > 1) loan_ = run.open_loan(run.workers() - (throughout_ ? searchers : 0));
}

void FirstRound::play(WorkerDriver& driver, std::uint32_t index, Lits hints) {
    const auto host = [&](Link& link) {
        lucky_model_ = rounds_.run_first(driver.worker().core(), link, std::move(input_));
    };
    driver.join_round(run_, loan_, host, [&](Link& link) {
        if (!unsimplified_[index]) return false;
        search_input(driver, link, index, hints);
        return throughout_ || driver.result() != Result::unknown || link.over();
    });
    if (index == 0 && driver.retired()) run_.abandon(std::make_exception_ptr(std::bad_alloc()));
}

void FirstRound::search_input(WorkerDriver& driver, Link& link, std::uint32_t index, Lits hints) {
    Worker& worker = driver.worker();
    const Query no_query;
    WorkerDriver::Task task{no_query, hints};
    task.follows_rounds = false;
    if (!throughout_) {
        task.conflicts = run_.options().opening_conflicts;
        task.enough = [&](Ticks searched) {
            return searched >=
                   opening_budget(extent_, worker.core().counters.decisions, run_.workers() == 1);
        };
    }
    try {
        driver.search(link, std::exchange(unsimplified_[index], nullptr), task);
    } catch (const Stopped&) {
        worker.unload();  // it is only half loaded
        throw;
    }
    if (throughout_ || driver.result() != Result::unknown) return;
    run_.log(1,
             concat("opening: no answer after ", worker.core().counters.conflicts, " conflicts"));
    worker.unload();
    release_scratch(extent_.clauses);
}

}  // namespace tutti
