#include "portfolio/team.hpp"

#include <thread>

namespace tutti {

Team::Team(Surroundings surroundings)
    : surroundings_(std::move(surroundings)),
      format_{options().binary, {}},
      simplifier_(options(), surroundings_.freezes, surroundings_.log) {
    const std::uint32_t workers = surroundings_.machine.workers();
    if (surroundings_.proof != nullptr)
        proof_ = std::make_unique<ProofStream>(*surroundings_.proof, workers);
    for (std::uint32_t index = 0; index < workers; ++index)
        members_.emplace_back(index, surroundings_.configuration.for_worker(index, workers),
                              proof_ ? &format_ : nullptr,
                              index == 0 ? &surroundings_.callbacks : nullptr);
}

Result Team::solve(Request request) {
    if (refuted_) return Result::unsatisfiable;
    winner_.reset();
    format_.numbering = request.numbering;
    hints_ = std::move(request.hints);
    simplifier_.set_assumptions(request.assumptions);
    for (Member& member : members_) member.set_limits(options().conflicts, options().ticks);

    if (generation_) take_in(request);
    if (generation_ ||
        start(std::move(request.new_clauses), size32(request.numbering.user_numbers))) {
        // Most of a library's calls are easy, and over before another thread could have started.
        const bool solo_first = !options().one_shot && members_.size() > 1;
        if (solo_first) race(1, request.assumptions, options().solo_ticks);
        if (!solo_first || (!winner_ && !lead().limit_reached() && !surroundings_.stop.raised()))
            race(size32(members_), request.assumptions, no_limit);
    }
    if (proof_) proof_->flush();
    if (!winner_) return Result::unknown;
    refuted_ = winning_member().worker().core().refuted;
    return winning_member().result();
}

/// Makes the first generation. Returns false if that was stopped.
///
/// A solver that may be called again searches first: its calls may be easy, and would then only
/// restore what a round had eliminated.
bool Team::start(ClausePieces clauses, std::uint32_t ids) {
    TaskPool& pool = surroundings_.machine.pool();
    if (!options().simplify || !options().one_shot) {
        generation_ = std::make_shared<Generation>(0, VariableMap::identity(ids),
                                                   std::move(clauses), Reconstruction(), pool);
        return true;
    }
    const Generation base(0, VariableMap::identity(ids), {}, Reconstruction(), pool);
    Race alone(1, options(), nullptr, proof_.get(), surroundings_.stop);
    lead().run_task(alone, [&](Core& owner) {
        Simplifier::FirstRound round =
            simplifier_.first_round(owner, pool, base, std::move(clauses));
        generation_ = std::move(round.generation);
        if (!round.lucky_model.empty()) hints_ = std::move(round.lucky_model);
    });
    alone.rethrow();
    return generation_ != nullptr;
}

/// Runs on the lead's thread, the only one that touches the simplifier and `generation_` in a race.
std::shared_ptr<const Generation> Team::simplify_if_due(Worker& owner) {
    std::shared_ptr<Generation> next =
        simplifier_.due(owner.core()) ? simplifier_.next_round(owner) : nullptr;
    if (next) generation_ = next;
    return next;
}

void Team::take_in(Request& request) {
    const std::uint32_t ids = size32(request.numbering.user_numbers);
    ProofLog log(proof_ ? &format_ : nullptr);
    log.set_variables(&generation_->map.to_permanent);
    log.enter_generation(lead().status().generation);
    std::vector<Lit>& named = request.newly_frozen;
    named.insert(named.end(), request.assumptions.begin(), request.assumptions.end());
    named.insert(named.end(), hints_.begin(), hints_.end());
    generation_->append(request.new_clauses, named, [&](Lits changed) { log.add(changed); });
    if (proof_) proof_->write_now(0, log.take_chunk());
    generation_->map.images.grow(std::max(ids, permanent_variables()), Image::gone());
}

void Team::race(std::uint32_t workers, const std::vector<Lit>& assumptions, Ticks stint) {
    Race race(workers, options(), generation_, proof_.get(), surroundings_.stop);
    const Member::Brief brief{generation_->number, assumptions, hints_};
    const Member::Chore chore = [this](Worker& owner) { return simplify_if_due(owner); };
    const auto body = [&](std::uint32_t index) {
        members_[index].run(race, brief, stint, index == 0 ? chore : nullptr);
    };
    // The lead runs on the calling thread, unless it is to be pinned: that thread never is.
    const bool pin_lead =
        surroundings_.machine.pins() && stint == no_limit && !surroundings_.callbacks.any();
    run_threads(race, pin_lead ? 0 : 1, body);
    race.rethrow();

    const std::optional<Race::Finish> finish = race.winner();
    if (!finish) return;
    winner_ = finish->worker;
    if (race.rewinds())
        for (std::uint32_t index = 0; index < workers; ++index)
            members_[index].rewind_to(finish->period);
}

/// Gives each worker from `first` on a thread, runs the one before here, and waits for them all.
void Team::run_threads(Race& race, std::uint32_t first,
                       const std::function<void(std::uint32_t)>& body) {
    std::vector<std::jthread> threads;
    try {
        for (std::uint32_t index = first; index < race.workers(); ++index)
            threads.emplace_back([this, &body, index] {
                members_[index].note_cpu(surroundings_.machine.pin(index));
                body(index);
            });
    } catch (...) {  // the system has no more threads to give
        race.abandon(std::make_exception_ptr(std::bad_alloc()));
        for (std::size_t index = first + threads.size();
             race.exchange() != nullptr && index < race.workers(); ++index)
            race.exchange()->buffers[index].close();
    }
    if (first > 0) body(0);
}

Model Team::model() {
    const Worker& worker = winning_member().worker();
    return worker.core().generation->extend(worker.model(), permanent_variables());
}

std::vector<Lit> Team::failed_assumptions() {
    return winning_member().worker().failed_assumptions();
}

std::uint32_t Team::permanent_variables() const {
    return generation_ ? generation_->map.images.variables() : 0;
}

}  // namespace tutti
