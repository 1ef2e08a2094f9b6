#include "portfolio/worker_driver.hpp"

#include <utility>

#include "base/text.hpp"
#include "platform/resources.hpp"

namespace tutti {
namespace {

std::uint64_t saturating_sum(std::uint64_t a, std::uint64_t b) {
    return a + std::min(b, no_limit - a);
}

}  // namespace

WorkerDriver::WorkerDriver(std::uint32_t index, std::uint64_t stream, const Options& options,
                           const DratFormat* format, const Callbacks* callbacks)
    : index_(index), callbacks_(callbacks), worker_(options, stream, format) {}

void WorkerDriver::begin_call(Count conflicts, Ticks ticks) {
    board_.begin_call();
    conflict_limit_ = saturating_sum(worker_.core().counters.conflicts, conflicts);
    tick_limit_ = saturating_sum(worker_.core().clock.now(), ticks);
}

bool WorkerDriver::limit_reached() const {
    return worker_.core().counters.conflicts >= conflict_limit_ ||
           worker_.core().clock.now() >= tick_limit_;
}

void WorkerDriver::take_part(Run& run, const std::function<void(WorkerLink&)>& body) {
    result_.reset();
    walked_model_.reset();
    try {
        try {
            if (!retired_) work(run, body);
        } catch (const std::bad_alloc&) {
            // Nobody else would ask the user whether to stop.
            const bool needed = callbacks_ != nullptr && callbacks_->on_period;
            if (needed || !run.survives_shortage() || result_) throw;
            worker_.core().unload();
            release_free_heap();
            retired_ = true;
            run.log(0, concat("out of memory: worker ", index_, " retires"));
        }
        if (retired_) retire(run);
    } catch (...) {
        run.abandon(std::current_exception());
    }
    worker_.core().exporter = nullptr;
    run.leave(index_);
}

void WorkerDriver::sit_out(Ticks ticks) {
    Core& core = worker_.core();
    core.clock.charge(ticks);
    core.ticks_away += ticks;
    core.counters.simplify_ticks += ticks;
    board_.post(core, 0);
}

void WorkerDriver::work(Run& run, const std::function<void(WorkerLink&)>& body) {
    Core& core = worker_.core();
    WorkerLink link(run, index_, core, board_, callbacks_);
    core.exporter = [&link](Lits lemma, Lbd lbd) { return link.offer(lemma, lbd); };
    link.drive(core.clock, tick_limit_);
    try {
        body(link);
    } catch (const Stopped&) {  // a service's turn or the loading of a generation was cut short
    }
    link.finish(result_ ? Link::Ending::answered : Link::Ending::stopped);
}

/// What it has logged since its last period is dropped: no peer has seen any of it.
void WorkerDriver::retire(Run& run) const {
    if (run.proof() != nullptr) run.proof()->submit(index_, 0, {}, ProofStream::Sequel::retired);
    run.retire();
}

void WorkerDriver::load(WorkerLink& link, std::shared_ptr<const Generation> start,
                        const Task& task) {
    Core& core = worker_.core();
    if (task.backlog_to_fill != nullptr)
        core.exporter = [&](Lits lemma, Lbd lbd) {
            task.backlog_to_fill->offer(core, lemma, lbd);
            return link.offer(lemma, lbd);
        };
    link.note_generation(start->number);
    worker_.assume(task.query);
    worker_.adopt(std::exchange(start, nullptr));
    worker_.hint(task.hints);
    if (task.backlog_to_import != nullptr)
        task.backlog_to_import->for_each(
            [this](Lits lemma, Lbd lbd) { worker_.import_copy(lemma, lbd); });
    if (core.refuted) result_ = Result::unsatisfiable;
}

void WorkerDriver::search(WorkerLink& link, std::shared_ptr<const Generation> start,
                          const Task& task) {
    Core& core = worker_.core();
    clause_allowance_ = task.clause_allowance;
    load(link, std::move(start), task);
    if (core.refuted) return;

    const Ticks began = core.clock.now();
    const Count conflict_limit =
        std::min(conflict_limit_, saturating_sum(core.counters.conflicts, task.conflicts));
    // Many calls that are each shorter than a period earn a round too.
    if (!link.over()) catch_up(link, task);
    while (!result_ && !(result_ = search_on(link, task, conflict_limit))) {
        if (core.counters.conflicts >= conflict_limit || !core.clock.keep_going()) return;
        catch_up(link, task);
        if (link.over() || (task.enough && task.enough(core.clock.now() - began, *core.generation)))
            return;
    }
}

std::optional<Result> WorkerDriver::search_on(WorkerLink& link, const Task& task,
                                              Count conflict_limit) {
    if (task.play && !worker_.core().refuted) return task.play(index_, link, conflict_limit);
    const Result result = worker_.search(conflict_limit);
    return result != Result::unknown ? std::optional(result) : std::nullopt;
}

void WorkerDriver::take(Finding finding) {
    if (!finding.hint.empty()) worker_.hint(finding.hint);
    for (const Lits lemma : finding.lemmas) worker_.import_copy(lemma, size32(lemma));
    if (!finding.model) return;
    walked_model_ = std::move(finding.model);
    result_ = Result::satisfiable;
}

void WorkerDriver::catch_up(Link& link, const Task& task) {
    Core& core = worker_.core();
    if (task.attend) task.attend(index_, link, [this](Finding found) { take(std::move(found)); });
    if (link.over() || walked_model_) return;
    if (task.adopts && link.newest_generation() != core.generation->number)
        worker_.adopt(link.run().generations().move_to(index_, link.newest_generation()));
    {
        const TickMeter meter(core.clock, core.counters.import_ticks);
        link.drain([&](Lits lemma, Lbd lbd) {
            worker_.import(lemma, lbd);
            core.clock.keep_going();
        });
    }
    keep_within_allowance();
    heed_alarm(link.run(), task.memory_alarm);
}

void WorkerDriver::keep_within_allowance() {
    Core& core = worker_.core();
    if (core.clauses.bytes() <= clause_allowance_) return;
    worker_.shed();
    ++core.counters.sheddings;
    // If that is not enough, doing it in every period would not be either.
    clause_allowance_ =
        std::max<std::uint64_t>(clause_allowance_, core.clauses.bytes() + core.clauses.bytes() / 8);
}

/// Linux grants allocations that it cannot back, so a shortage has to be looked for.
void WorkerDriver::heed_alarm(Run& run, std::uint64_t alarm) {
    constexpr std::uint32_t periods_between_looks = 32;
    if (!run.survives_shortage() || ++looks_skipped_ < periods_between_looks) return;
    looks_skipped_ = 0;
    if (resident_bytes() <= alarm || !run.gives_way(index_)) return;
    worker_.unload();
    throw std::bad_alloc();
}

Model WorkerDriver::model(std::uint32_t ids) const {
    if (!walked_model_) return worker_.core().generation->extend(worker_.model(), ids);
    Model model = *walked_model_;
    model.grow(std::max(ids, model.variables()), false);
    return model;
}

}  // namespace tutti
