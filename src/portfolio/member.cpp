#include "portfolio/member.hpp"

#include <utility>

#include "platform/resources.hpp"

namespace tutti {
namespace {

std::uint64_t saturating_sum(std::uint64_t a, std::uint64_t b) {
    return a + std::min(b, no_limit - a);
}

}  // namespace

Member::Member(std::uint32_t index, const Options& options, const DratFormat* format,
               const Callbacks* callbacks)
    : index_(index), callbacks_(callbacks), worker_(options, index, format) {
    worker_.core().exporter = [this](Lits lemma, Lbd lbd) { return offer(lemma, lbd); };
}

void Member::set_limits(Count conflicts, Ticks ticks) {
    conflict_limit_ = saturating_sum(worker_.core().counters.conflicts, conflicts);
    tick_limit_ = saturating_sum(worker_.core().clock.now(), ticks);
}

bool Member::limit_reached() const {
    return worker_.core().counters.conflicts >= conflict_limit_ ||
           worker_.core().clock.now() >= tick_limit_;
}

void Member::run(Race& race, const Brief& brief, Ticks stint, const Chore& chore) {
    take_part(race, [&] {
        newest_generation_ = brief.generation;
        clause_allowance_ = brief.clause_allowance;
        worker_.assume(brief.assumptions);
        worker_.adopt(race.move_to(index_, brief.generation));
        worker_.hint(brief.hints);
        std::optional<Walker> walker;
        if (brief.walk_source != nullptr && worker_.core().options.walk_share > 0)
            walker.emplace(worker_, *brief.walk_source);
        search(saturating_sum(worker_.core().clock.now(), stint), chore,
               walker ? &*walker : nullptr);
    });
}

void Member::run_task(Race& race, const std::function<void(Core&)>& task) {
    take_part(race, [&] { task(worker_.core()); });
}

void Member::take_part(Race& race, const std::function<void()>& body) {
    Core& core = worker_.core();
    race_ = &race;
    seat_ = race.take_seat(index_);
    period_ = 0;
    result_ = Result::unknown;
    in_chore_ = over_ = false;
    walked_model_.reset();
    history_.clear();
    if (core.options.period_times) {
        const std::scoped_lock lock(status_mutex_);
        period_seconds_.clear();
    }
    cpu_seconds_seen_ = thread_cpu_seconds();
    core.clock.start(race.options().period, tick_limit_, [this] { return end_period(); });
    try {
        if (race.exchange() != nullptr)
            port_.emplace(*race.exchange(), index_, core.counters, [&core](Lits refused) {
                core.proof.remove_permanent(refused, Custody::shared);
            });
        try {
            body();
        } catch (const Stopped&) {  // a simplification round was cut short, and is dropped
        }
        finish();
    } catch (...) {
        race.abandon(std::current_exception());
    }
    if (race.exchange() != nullptr) race.exchange()->close(index_);
    port_.reset();
    seat_ = {};
}

void Member::search(Ticks until, const Chore& chore, Walker* walker) {
    Core& core = worker_.core();
    while ((result_ = worker_.search(conflict_limit_)) == Result::unknown) {
        if (core.counters.conflicts >= conflict_limit_ || !core.clock.keep_going()) return;
        if (walker != nullptr && (walked_model_ = walker->take_turn())) {
            result_ = Result::satisfiable;
            return;
        }
        if (!over_) catch_up(chore);
        if (over_ || core.clock.now() >= until) return;
    }
}

/// Does what waits between two periods: the chore, a new generation, imports and the memory cap.
void Member::catch_up(const Chore& chore) {
    Core& core = worker_.core();
    in_chore_ = true;
    std::shared_ptr<const Generation> next = chore ? chore(worker_) : nullptr;
    in_chore_ = false;
    if (next) {
        newest_generation_ = next->number;
        race_->publish(std::move(next));
    }
    if (newest_generation_ != core.generation->number)
        worker_.adopt(race_->move_to(index_, newest_generation_));
    if (port_) port_->drain([this](Lits lemma, Lbd lbd) { worker_.import(lemma, lbd); });
    if (core.clauses.bytes() <= clause_allowance_) return;
    worker_.shed();
    // If that is not enough, doing it in every period would not be either.
    clause_allowance_ =
        std::max<std::uint64_t>(clause_allowance_, core.clauses.bytes() + core.clauses.bytes() / 8);
}

Model Member::model(std::uint32_t ids) const {
    if (!walked_model_) return worker_.core().generation->extend(worker_.model(), ids);
    Model model = *walked_model_;
    model.grow(std::max(ids, model.variables()), false);
    return model;
}

bool Member::offer(Lits lemma, Lbd lbd) {
    Core& core = worker_.core();
    const bool for_user = callbacks_ != nullptr && lemma.size() <= callbacks_->longest_lemma;
    const bool for_peers = port_ && core.options.share && port_->wants(lemma.size(), lbd);
    if (!for_user && !for_peers) return false;
    scratch_.clear();
    for (const Lit lit : lemma) scratch_.push_back(core.generation->map.permanent(lit));
    if (for_user) callbacks_->on_lemma(scratch_);
    if (!for_peers) return false;
    port_->put(scratch_, lbd);
    if (lemma.size() <= 2) return false;  // never deleted, so its holders are not counted
    core.proof.share(scratch_, race_->workers());
    return true;
}

bool Member::end_period() {
    over_ = !exchange_batches() || over_;
    // If another call may follow, it will profit from a round that has been begun.
    return !over_ || (in_chore_ && !race_->options().one_shot && !race_->aborted());
}

/// Returns whether the race goes on.
bool Member::exchange_batches() {
    Core& core = worker_.core();
    ++core.counters.periods;
    // Lemmas reach the proof before a peer can import them, and a worker seals before it waits.
    if (race_->proof() != nullptr) race_->proof()->submit(index_, core.proof.take_chunk());
    if (port_) port_->seal({newest_generation_, false});
    update_status();
    if (callbacks_ != nullptr && callbacks_->on_period) callbacks_->on_period();
    if (race_->over_after(index_, period_++)) return false;
    if (!port_) return true;

    const double before = wall_seconds();
    if (seat_ && !port_->ready()) seat_.unlock();
    const News news = port_->collect();
    if (!seat_) seat_ = race_->take_seat(index_);
    if (race_->options().deterministic) unreported_wait_ += wall_seconds() - before;
    newest_generation_ = std::max(newest_generation_, news.generation);
    return !news.answered;
}

void Member::finish() {
    const bool answered = result_ != Result::unknown;
    if (race_->proof() != nullptr)
        race_->proof()->submit_last(index_, worker_.core().proof.take_chunk(),
                                    answered && race_->rewinds());
    if (answered) race_->claim({period_, index_});
    if (answered && port_) port_->seal({newest_generation_, true});
    update_status();
    ++period_;
}

void Member::update_status() {
    Core& core = worker_.core();
    core.counters.ticks = core.clock.now();
    const double cpu_seconds = thread_cpu_seconds();

    const std::scoped_lock lock(status_mutex_);
    status_.counters = core.counters;
    status_.generation = core.generation ? core.generation->number : 0;
    status_.open_variables = core.trail.variables() - core.trail.root_size();
    status_.clause_bytes = core.clauses.bytes();
    if (core.options.period_times) period_seconds_.push_back(cpu_seconds - cpu_seconds_seen_);
    status_.busy_seconds += cpu_seconds - std::exchange(cpu_seconds_seen_, cpu_seconds);
    status_.wait_seconds += std::exchange(unreported_wait_, 0);
    if (!race_->rewinds()) return;
    history_.push_back(status_);
    if (history_.size() > race_->options().margin + 4) history_.pop_front();
}

void Member::rewind_to(std::uint64_t period) {
    if (period + 1 >= period_ || history_.empty()) return;  // it stopped no later than that
    const std::size_t later = std::min<std::size_t>(period_ - 1 - period, history_.size() - 1);
    const MemberStatus& then = history_[history_.size() - 1 - later];
    const std::scoped_lock lock(status_mutex_);
    status_.counters = then.counters;
    status_.generation = then.generation;
    status_.open_variables = then.open_variables;
    status_.clause_bytes = then.clause_bytes;
}

void Member::note_cpu(std::optional<std::uint32_t> cpu) {
    const std::scoped_lock lock(status_mutex_);
    status_.cpu = cpu;
}

std::vector<double> Member::period_seconds() const {
    const std::scoped_lock lock(status_mutex_);
    return period_seconds_;
}

MemberStatus Member::status() const {
    const std::scoped_lock lock(status_mutex_);
    return status_;
}

}  // namespace tutti
