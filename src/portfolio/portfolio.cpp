#include "portfolio/portfolio.hpp"

#include "base/text.hpp"
#include "platform/resources.hpp"

namespace tutti {

Portfolio::Portfolio(Surroundings surroundings)
    : surroundings_(std::move(surroundings)),
      pacing_(Pacing::of(options(), surroundings_.recording)),
      format_{options().binary, {}},
      workers_(surroundings_.configuration, surroundings_.machine, place(),
               surroundings_.proof != nullptr ? &format_ : nullptr, surroundings_.callbacks,
               surroundings_.leg),
      services_(options(), workers_, surroundings_.freezes,
                surroundings_.proof != nullptr ? &format_ : nullptr, surroundings_.gauge) {
    if (surroundings_.proof == nullptr) return;
    // The simplifier has the lane after the workers', and holds nothing between runs.
    proof_ = std::make_unique<ProofStream>(*surroundings_.proof, size() + 1);
    proof_->dismiss(size());
    pacing_->connect(*proof_, size() + 1);
}

Result Portfolio::serve(Request request) {
    if (refuted_) return Result::unsatisfiable;
    winner_.reset();
    refusal_.clear();
    format_.numbering = request.numbering;
    hints_ = std::move(request.hints);
    user_clauses_ = std::move(request.user_clauses);
    agenda_ = request.agenda;
    leg_ticks_ = request.leg_ticks;
    stops_early_ = request.stops_early && hints_.empty();
    services_.enumeration = {};
    simplifier().serve_paths(agenda_ == nullptr ? workers_.paths() : 0);
    if (request.goal != Goal::load)
        simplifier().begin_call(workers_[0].worker().core().search_ticks(), request.query,
                                leg_ticks_);
    workers_.begin_call(request.limits.conflicts, request.limits.ticks);

    const std::uint32_t ids = size32(request.numbering.user_numbers);
    const bool is_closed = request.knowledge && request.knowledge->is_final;
    if (request.knowledge)
        resume(std::move(*request.knowledge), std::move(request.generation), ids);
    simplifier().give_hints(std::move(request.new_constraints.cardinalities),
                            request.numbering.user_numbers);
    if (!generation()) start(std::move(request.new_clauses), ids);
    else if (!is_closed) take_in(request);
    // A single call recovers them from the clauses, and solves for what it can.
    if (!request.new_constraints.parities.empty() && !policy().formula_is_final && !proof_ &&
        options().structure)
        simplifier().give_parities(request.new_constraints.parities);
    if (generation() && !winner_ && !stops_early_ && fit_into_memory()) pursue(request);
    // Freeing takes time, and a final answer should not wait for it.
    if (!policy().formula_is_final) simplifier().drop_workspace();
    winner_ = pacing_->settle_winner(winner_);
    if (proof_) proof_->flush();
    if (remote_answer_) return remote_answer_->result;
    if (winner_ && (*winner_ >= size() || winning_driver().result() == Result::unknown))
        winner_.reset();
    if (!winner_) return Result::unknown;
    refuted_ = winning_driver().worker().core().refuted;
    return winning_driver().result();
}

void Portfolio::pursue(const Request& request) {
    if (request.goal == Goal::solve) return search(agenda_ == nullptr ? request.query : Query());
    load_first();
    if (request.goal == Goal::load || winner_) return;
    if (options().simplify && memory_.fits_round(*generation(), size())) simplify();
    load_first(request.afterwards);
}

void Portfolio::search(const Query& query) {
    Ticks spent = 0;
    if (agenda_ != nullptr) {
        if (options().conquer) simplifier().keep_all_variables();
        if (agenda_->aim == Aim::all_models) simplifier().add_no_variables();
        if (!agenda_->hints.empty()) hints_ = std::exchange(agenda_->hints, {});
        spent = agenda_->book.forecast.total().ticks;
    }
    // Most of a library's calls are easy, and over before another thread could have woken.
    if (policy().expects_easy_calls && size() > 1 && spent < options().solo_ticks &&
        leg_ticks_ == no_limit) {
        run_workers(1, query, options().solo_ticks);
        if (winner_ || workers_[0].limit_reached() || surroundings_.stop.raised()) return;
        if (agenda_ != nullptr && agenda_->concluded) return;
    }
    run_workers(size(), query, leg_ticks_);
    backlog_ = {};
}

void Portfolio::load_first(const std::function<void(Worker&)>& then) {
    Run run(setting(), {1}, generation()->size);
    const Query no_query;
    conduct(run, false, [&](std::uint32_t /*index*/) {
        workers_[0].take_part(run, [&](WorkerLink& link) {
            workers_[0].load(link, generation(), {no_query, {}});
            if (then && !workers_[0].worker().core().refuted) then(workers_[0].worker());
        });
    });
}

void Portfolio::simplify() {
    const ClauseList lemmas = workers_[0].worker().core().lemmas(Port::good_lbd);
    run_round(generation()->size, nullptr, [&](Seat& seat, std::uint32_t cores) {
        simplifier().thorough_round(seat, cores, lemmas);
    });
}

/// A run that is one round, on the first worker's thread. The other threads help through oneTBB,
/// when they have no part in the opening or no longer.
void Portfolio::run_round(std::size_t clauses, Opening* opening,
                          const std::function<void(Seat&, std::uint32_t)>& round) {
    const Query no_query;
    Run run(setting(), services_.enlist(size(), false, {true, nullptr, nullptr, nullptr, no_query}),
            clauses);
    const auto helps = [&](std::uint32_t index) {
        return opening == nullptr || !opening->lasts(index);
    };
    std::uint32_t cores = 0;
    for (std::uint32_t index = 0; index < size(); ++index) cores += helps(index) ? 1U : 0U;
    const std::uint32_t threads = std::min(cores, surroundings_.machine.cores());
    TaskArena arena(threads);
    std::atomic<std::uint32_t> helpers = 0;
    Ticks elapsed = 0;
    conduct(run, opening != nullptr, [&](std::uint32_t index) {
        WorkerDriver& driver = workers_[index];
        driver.take_part(run, [&](WorkerLink& link) {
            if (opening != nullptr) opening->play(driver, link, index, hints_);
        });
        const TaskTimer timer(driver.board());
        if (index > 0 && helps(index) && ++helpers < threads) arena.serve();
        if (index > 0) return;
        elapsed = services_.run_round(run, arena, surroundings_.callbacks, driver.ticks_left(),
                                      [&](Seat& seat) {
                                          if (driver.result() == Result::unknown)
                                              round(seat, cores);
                                      });
        arena.dismiss();
    });
    for (std::uint32_t index = 0; index < size() && !winner_; ++index)
        if (helps(index)) workers_[index].sit_out(elapsed);
}

/// Sends the workers home that do not fit beside the generation. Returns whether the search can
/// begin.
bool Portfolio::fit_into_memory() {
    return keep_workers(pacing_->in_step() || !options().simplify
                            ? memory_.workers_that_fit(*generation())
                            : memory_.workers_that_fit_with_rounds(*generation(), size()));
}

/// Returns false, and keeps them all, if the run cannot do with so few.
bool Portfolio::keep_workers(std::uint64_t fit) {
    if (fit >= size()) return true;
    const std::string shortage = concat("memory limit: ", fit, " of ", size(), " workers fit");
    if (fit == 0 || pacing_->in_step()) {
        refusal_ = fit == 0
                       ? shortage
                       : shortage + ", and a deterministic run does not change its thread count";
        return false;
    }
    surroundings_.log(0, shortage + ", and only those go on");
    for (auto index = static_cast<std::uint32_t>(fit); proof_ && index < size(); ++index)
        proof_->dismiss(index);
    workers_.keep_first(static_cast<std::uint32_t>(fit));
    return true;
}

/// Whether enough of those that were sent home would fit now to be worth a new start.
bool Portfolio::has_room_for_more(const Generation& smaller) const {
    const std::uint32_t all = surroundings_.machine.workers();
    if (size() == all || !options().simplify || !policy().workers_are_spent || pacing_->repeats() ||
        surroundings_.remote != nullptr || agenda_ != nullptr)
        return false;
    return memory_.workers_that_fit_with_rounds(smaller, all) >=
           std::min(all, size() + 1 + size() / 4);
}

/// A run that must be repeatable may only go by a cap that is among its options.
void Portfolio::plan_memory(const MemoryPlan::Extent& extent) {
    const bool repeatable = pacing_->repeats() || place().all_workers == 1;
    if (options().memory > 0) memory_ = {options().memory << 20, extent};
    else if (!repeatable) memory_ = {memory_limit_bytes(), extent};
}

/// Symmetry is not broken again. A round that was never published may have sent the workers units
/// that hold only in the models which it kept.
void Portfolio::resume(Knowledge known, std::shared_ptr<Generation> given, std::uint32_t ids) {
    const bool is_first = !given;
    if (is_first) given = revive(std::move(known.generation), surroundings_.machine.pool());
    given->map.images.grow(std::max(ids, given->map.images.variables()), Image::gone());
    MemoryPlan::Extent extent(given->map.variables(), given->clauses);
    if (is_first) extent.literals = std::max<std::uint64_t>(extent.literals, user_clauses_.size);
    plan_memory(extent);
    simplifier().start_from(std::move(given));
    simplifier().resume(known.rounds);
    services_.enumeration = std::move(known.enumeration);

    deal_out(known.workers, workers_);
    if (!is_first) return;
    ProofLog log = new_log();
    copy_for_heirs(known.workers, stops_early_ ? size() : place().all_workers, log);
    if (proof_) proof_->write_now(log.take_chunk());
    if (surroundings_.remote != nullptr) recollections_ = std::move(known.workers);
}

std::optional<Knowledge> Portfolio::knowledge() const {
    if (!generation()) return std::nullopt;
    ProofLog none;
    return knowledge_with(collect_bequest(workers_, none), none);
}

std::optional<Knowledge> Portfolio::bequeath() {
    if (!generation()) return std::nullopt;
    ProofLog log = new_log();
    Bequest bequest = collect_bequest(workers_, log);
    simplifier().drop_workspace();
    tutti::wind_up(workers_, log);
    Knowledge known = knowledge_with(std::move(bequest), log);
    end_proof(log);
    return known;
}

void Portfolio::wind_up() {
    ProofLog log = new_log();
    tutti::wind_up(workers_, log);
    end_proof(log);
}

/// A round may delete a clause of the generation, so a short lemma that joins it needs a copy.
Knowledge Portfolio::knowledge_with(Bequest bequest, ProofLog& log) const {
    ClauseList news = short_news(*generation(), bequest.short_lemmas);
    log.set_variables(&generation()->map.to_permanent);
    for (const Lits clause : news) log.add(clause);
    const Simplifier& rounds = services_.simplifier();
    const Ticks searched = workers_[0].worker().core().search_ticks();
    return {policy().formula_is_final, store(*generation(), std::move(news), rounds.ids_used()),
            std::move(bequest.recollections), rounds.progress(searched), services_.enumeration};
}

void Portfolio::end_proof(ProofLog& log) {
    if (!proof_) return;
    proof_->write_now(log.take_chunk());
    proof_->wind_up();
    proof_->flush();
}

Portfolio::Work Portfolio::work_done() const {
    Work most{0, 0};
    for (std::uint32_t index = 0; index < size(); ++index) {
        const Core& core = workers_[index].worker().core();
        most = {std::max(most.conflicts, core.counters.conflicts),
                std::max(most.ticks, core.clock.now())};
    }
    return most;
}

/// Makes the first generation. Returns without one if that was stopped.
///
/// A solver that may be called again searches first: its calls may be easy, and would then only
/// restore what a round had eliminated.
void Portfolio::start(ClausePieces clauses, std::uint32_t ids) {
    TaskPool& pool = surroundings_.machine.pool();
    const MemoryPlan::Extent extent(ids, clauses);
    plan_memory(extent);

    const bool wanted = options().simplify && !policy().expects_easy_calls;
    if (!wanted || !memory_.fits_first_round(extent)) {
        if (wanted) surroundings_.log(0, "memory limit: the formula is not simplified");
        return simplifier().start_from(std::make_shared<Generation>(ids, std::move(clauses), pool));
    }
    if (!keep_workers(memory_.workers_in_first_round(extent))) return;
    if (surroundings_.callbacks.longest_lemma == 0 && wants_any_model())
        simplifier().allow_removing_models();
    const bool writes_witnesses =
        proof_ && options().sr && options().structure && options().symmetry;
    // Lemmas are not symmetric, so none may come before the witnesses of symmetry breaking. And the
    // first checkpoint must not depend on where a limit has cut the opening short.
    const std::uint64_t room = writes_witnesses || stops_early_ || !wants_any_model()
                                   ? 0
                                   : memory_.workers_beside_first_round(extent, size());
    Opening opening(options(), size(), room, std::move(clauses), ids, pool);
    std::vector<Lit> lucky;
    run_round(extent.clauses, &opening, [&](Seat& seat, std::uint32_t cores) {
        lucky = simplifier().first_round(seat, cores, ids, opening.take_input());
    });
    const auto is_refuted = [](const ClauseList& piece) { return piece.shortest() == 0; };
    if (!lucky.empty() || (generation() && std::ranges::any_of(generation()->clauses, is_refuted)))
        stops_early_ = false;
    if (!lucky.empty()) hints_ = std::move(lucky);
}

void Portfolio::take_in(Request& request) {
    const std::uint32_t ids = size32(request.numbering.user_numbers);
    ProofLog log = new_log();
    log.set_variables(&generation()->map.to_permanent);
    std::vector<Lit>& named = request.newly_frozen;
    request.query.for_each_literal([&](Lit lit) {
        if (generation()->map.image(lit).is_gone()) named.push_back(lit);
    });
    named.insert(named.end(), hints_.begin(), hints_.end());
    generation()->append(request.new_clauses, named, [&](Lits changed) { log.add(changed); });
    if (proof_) proof_->write_now(log.take_chunk());
    generation()->map.images.grow(std::max(ids, permanent_variables()), Image::gone());
}

Services::Wanted Portfolio::wanted_services(const Query& query) const {
    const bool is_first = place().first_worker == 0;
    const bool finds_models = options().structure && wants_any_model() &&
                              memory_.fits_walker(user_clauses_.size, *generation(), size());
    const bool simplifies =
        is_first && options().simplify && memory_.fits_round(*generation(), size());
    const auto source_if = [&](bool wanted) {
        return finds_models && wanted ? &user_clauses_ : nullptr;
    };
    return {simplifies, source_if(is_first && options().enumerate && !proof_),
            source_if(options().local_search),
            source_if(simplifies && !policy().formula_is_final && !proof_ &&
                      memory_.fits_round(*generation(), size() + 2)),
            query};
}

void Portfolio::run_workers(std::uint32_t workers, const Query& query, Ticks ticks) {
    Remote* const remote = surroundings_.remote;
    const Services::Wanted wanted = wanted_services(query);
    Run::Cast cast = services_.enlist(workers, workers == 1 && remote == nullptr, wanted);
    cast.hold_cubes = agenda_ != nullptr;
    Run run(setting(), cast, generation()->size, remote != nullptr ? remote->epoch() : 0);
    const std::uint32_t start = generation()->number;
    run.publish(generation());

    WorkerDriver::Task task{query, hints_, memory_.clause_allowance(*generation(), size())};
    task.enough = [this, ticks](Ticks searched, const Generation& held) {
        if (has_room_for_more(held)) understaffed_.store(true, std::memory_order_relaxed);
        return searched >= ticks || understaffed();
    };
    task.attend = [this](auto&&... arguments) { services_.attend(arguments...); };
    task.memory_alarm = memory_.alarm();
    std::optional<CubeTable> table;
    if (agenda_ != nullptr) {
        table.emplace(*agenda_, workers_, run, place(), surroundings_.gauge);
        task.play = [&table](auto&&... arguments) { return table->play(arguments...); };
    }
    WorkerDriver::Task first_task = task;
    if (options().share) {
        if (workers < size()) first_task.backlog_to_fill = &backlog_;
        task.backlog_to_import = &backlog_;
    }
    const auto work = [&] {
        if (!services_.start(run))
            refusal_ = "the system has no stack for a service: too little memory";
        // The user's visitor of models is called on the user's thread.
        const bool may_pin = ticks == leg_ticks_ && !(table && agenda_->aim == Aim::all_models);
        conduct(run, may_pin, [&](std::uint32_t index) {
            workers_[index].take_part(run, [&](WorkerLink& link) {
                if (table) table->seat(index, link);
                workers_[index].search(link, run.generations().move_to(index, start),
                                       index == 0 ? first_task : task);
            });
        });
    };
    if (remote == nullptr) {
        work();
    } else {
        const std::optional<Aim> aim = table ? std::optional(agenda_->aim) : std::nullopt;
        Remote::Outcome outcome = remote->accompany({*this,
                                                     run,
                                                     start,
                                                     hints_,
                                                     wanted.walk,
                                                     format_.numbering,
                                                     {surroundings_.leg, ticks},
                                                     recollections_,
                                                     aim},
                                                    work);
        winner_ = outcome.winner;
        remote_answer_ = std::move(outcome.answer);
    }
    if (table && place().first_worker == 0) clear_table(*table);
}

/// Workers that are spent stop where timing finds them, and so does the dealer if another has won.
void Portfolio::clear_table(CubeTable& table) {
    if (winner_.value_or(0) > 0) agenda_->book.status.back() = Book::Status::waiting;
    if (winner_ && policy().workers_are_spent) return;
    table.clear();
    if (proof_) proof_->write_now(workers_[0].worker().core().proof.take_chunk());
}

Remote::Place Portfolio::place() const {
    return surroundings_.remote != nullptr ? surroundings_.remote->place()
                                           : Remote::Place{0, surroundings_.machine.workers()};
}

Run::Setting Portfolio::setting() {
    return {options(), surroundings_.machine, proof_.get(), surroundings_.stop, *pacing_,
            exchange_, surroundings_.log};
}

/// Runs `body` for each worker of a run, and notes the winner.
void Portfolio::conduct(Run& run, bool may_pin, const Workers::Body& body) {
    if (const std::optional<std::uint32_t> left_out = workers_.conduct(run, may_pin, body))
        refusal_ = concat("the system has no thread for worker ", *left_out,
                          ": too little memory, or a limit on processes");
    services_.dismiss();
    run.rethrow();
    if (const std::optional<std::uint32_t> winner = workers_.conclude(run)) winner_ = winner;
}

Model Portfolio::model() {
    return remote_answer_ ? remote_answer_->model : winning_driver().model(permanent_variables());
}

Query Portfolio::blamed() { return remote_answer_ ? Query() : winning_driver().worker().blamed(); }

const Core* Portfolio::current_core() const {
    const Core& core = workers_[0].worker().core();
    return generation() && core.generation == generation() ? &core : nullptr;
}

std::uint32_t Portfolio::permanent_variables() const {
    return generation() ? generation()->map.images.variables() : 0;
}

}  // namespace tutti
