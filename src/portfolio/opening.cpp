#include "portfolio/opening.hpp"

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

Opening::Opening(const Options& options, std::uint32_t workers, std::uint64_t room,
                 ClausePieces input, std::uint32_t variables, TaskPool& pool)
    : extent_(variables, input),
      throughout_(workers >= 4),
      searchers_(static_cast<std::uint32_t>(std::min<std::uint64_t>(
          room, options.opening_conflicts == 0 ? 0 : std::max(workers / 4, 1U)))),
      unsimplified_(workers) {
    if (searchers_ == 0) {
        input_ = std::make_shared<const ClausePieces>(std::move(input));
        return;
    }
    const auto whole = std::make_shared<const Generation>(variables, std::move(input), pool);
    std::fill_n(unsimplified_.begin() + (workers > 1 ? 1 : 0), searchers_, whole);
    input_ = {whole, &whole->clauses};
}

void Opening::play(WorkerDriver& driver, WorkerLink& link, std::uint32_t index, Lits hints) {
    if (!unsimplified_[index]) return;
    Run& run = link.run();
    Worker& worker = driver.worker();
    const Query no_query;
    WorkerDriver::Task task{no_query, hints};
    task.adopts = false;
    if (!throughout_) {
        task.conflicts = run.options().opening_conflicts;
        task.enough = [&](Ticks searched, const Generation& /*input*/) {
            return searched >=
                   opening_budget(extent_, worker.core().counters.decisions, run.workers() == 1);
        };
    }
    try {
        driver.search(link, std::exchange(unsimplified_[index], nullptr), task);
    } catch (const Stopped&) {
        worker.unload();  // it is only half loaded
        throw;
    }
    if (throughout_ || driver.result() != Result::unknown) return;
    run.log(1, concat("opening: no answer after ", worker.core().counters.conflicts, " conflicts"));
    worker.unload();
    release_scratch(extent_.clauses);
}

}  // namespace tutti
