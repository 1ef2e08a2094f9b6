#include "portfolio/team.hpp"

#include <thread>

namespace tutti {

Team::Team(Surroundings surroundings) : surroundings_(std::move(surroundings)), format_{options().binary, {}}, simplifier_(options(), surroundings_.log) {
    const std::uint32_t workers = surroundings_.machine.workers();
    if (surroundings_.proof != nullptr) proof_ = std::make_unique<ProofStream>(*surroundings_.proof, workers);
    for (std::uint32_t index = 0; index < workers; ++index)
        members_.emplace_back(index, surroundings_.configuration.for_worker(index, workers), proof_ ? &format_ : nullptr);
}

Result Team::solve(Request request) {
    winner_.reset();
    format_.numbering = request.numbering;
    for (Member& member : members_) member.set_limits(options().conflicts, options().ticks);
    if (generation_) take_in(request);
    if (generation_ || start(std::move(request.new_clauses), size32(request.numbering.user_numbers)))
        race(size32(members_), request.assumptions, no_limit);
    if (proof_) proof_->flush();
    return winner_ ? winning_member().result() : Result::unknown;
}

/// Makes the first generation. Returns false if that was stopped.
///
/// A solver that may be called again searches first: its calls may be easy, and would then only
/// restore what a round had eliminated.
bool Team::start(ClausePieces clauses, std::uint32_t ids) {
    TaskPool& pool = surroundings_.machine.pool();
    if (!options().simplify || !options().one_shot) {
        generation_ = std::make_shared<Generation>(0, VariableMap::identity(ids), std::move(clauses), Reconstruction(), pool);
        return true;
    }
    const Generation base(0, VariableMap::identity(ids), {}, Reconstruction(), pool);
    Race alone(1, options(), nullptr, proof_.get(), surroundings_.stop);
    lead().run_task(alone, [&](Core& owner) {
        Simplifier::FirstRound round = simplifier_.first_round(owner, pool, base, std::move(clauses));
        generation_ = std::move(round.generation);
        hints_ = std::move(round.lucky_model);
    });
    alone.rethrow();
    return generation_ != nullptr;
}

/// Runs on the lead's thread, the only one that touches the simplifier and `generation_` in a race.
std::shared_ptr<const Generation> Team::simplify_if_due(Worker& owner) {
    std::shared_ptr<Generation> next = simplifier_.due(owner.core()) ? simplifier_.next_round(owner) : nullptr;
    if (next) generation_ = next;
    return next;
}

void Team::take_in(const Request& request) {
    const std::uint32_t ids = size32(request.numbering.user_numbers);
    ProofLog log(proof_ ? &format_ : nullptr);
    log.set_variables(&generation_->map.to_permanent);
    log.enter_generation(lead().status().generation);
    generation_->append(request.new_clauses, request.assumptions, [&](Lits changed) { log.add(changed); });
    if (proof_) proof_->write_now(0, log.take_chunk());
    generation_->map.images.grow(std::max(ids, permanent_variables()), Image::gone());
}

void Team::race(std::uint32_t workers, const std::vector<Lit>& assumptions, Ticks stint) {
    Race race(workers, options(), generation_, proof_.get(), surroundings_.stop);
    const Member::Brief brief{generation_->number, assumptions, hints_};
    const Member::Chore chore = [this](Worker& owner) { return simplify_if_due(owner); };
    const auto body = [&](std::uint32_t index) { members_[index].run(race, brief, stint, index == 0 ? chore : nullptr); };
    // The caller's own thread is never pinned.
    if (workers == 1 && !surroundings_.machine.pins()) body(0);
    else run_threads(race, body);
    race.rethrow();

    const std::optional<Race::Finish> finish = race.winner();
    if (!finish) return;
    winner_ = finish->worker;
    if (race.rewinds())
        for (std::uint32_t index = 0; index < workers; ++index) members_[index].rewind_to(finish->period);
}

void Team::run_threads(Race& race, const std::function<void(std::uint32_t)>& body) {
    std::vector<std::jthread> threads;
    try {
        threads.reserve(race.workers());
        for (std::uint32_t index = 0; index < race.workers(); ++index)
            threads.emplace_back([this, &body, index] {
                members_[index].note_cpu(surroundings_.machine.pin(index));
                body(index);
            });
    } catch (...) {  // the system has no more threads to give
        race.abandon(std::current_exception());
        for (std::size_t index = threads.size(); race.exchange() != nullptr && index < race.workers(); ++index)
            race.exchange()->buffers[index].close();
    }
}

Model Team::model() {
    const Worker& worker = winning_member().worker();
    return worker.core().generation->extend(worker.model(), permanent_variables());
}

std::vector<Lit> Team::failed_assumptions() { return winning_member().worker().failed_assumptions(); }

std::uint32_t Team::permanent_variables() const { return generation_ ? generation_->map.images.variables() : 0; }

}  // namespace tutti
