#include "api/engine.hpp"

#include <utility>

#include "api/linear_presolve.hpp"
#include "api/recorded_run.hpp"
#include "base/call_policy.hpp"
#include "base/text.hpp"

namespace tutti {
namespace {

using Condition = CallGuard::Condition;

constexpr const char* proof_beside_checkpoint =
    "with a checkpoint, name the proof to keep_checkpoint, and not to write_proof";

}  // namespace

Machine& Engine::machine() {
    if (!machine_)
        machine_ = std::make_unique<Machine>(options(),
                                             leader_ != nullptr ? leader_->network().sharers() : 1);
    return *machine_;
}

void Engine::prepare_for_change() {
    parts_.guard.require_open_formula();
    UserVariables& variables = parts_.formula.input().variables();
    if (portfolio_) variables.skip_to(portfolio_->permanent_variables());
    if (const auto& known = parts_.inheritance.knowledge) variables.skip_to(known->ids());
    kept_path_.clear();
}

bool Engine::verifies() const {
    return options().verify || parts_.certifier.has_outputs() || parts_.certifier.keeps_proof();
}

void Engine::require_provable() const {
    parts_.guard.require_idle();
    parts_.guard.require_unstarted("a proof");
    parts_.outputs.require_provable_replay();
    if (parts_.certifier.has_outputs()) require_drat(options());
}

void Engine::require_own_proof() const {
    require_provable();
    if (to_keep_) throw UsageError(proof_beside_checkpoint);
}

void Engine::keep_checkpoint(Keeper::Paths paths) {
    parts_.guard.require_idle();
    parts_.guard.require_unstarted("a checkpoint");
    if (parts_.outputs.proof() != nullptr) throw UsageError(proof_beside_checkpoint);
    to_keep_ = std::move(paths);
}

Purpose Engine::purpose_of(const Call& asked) const {
    return {CallPolicy::of(options()).formula_is_final && parts_.callbacks.longest_lemma == 0,
            asked.agenda != nullptr ? asked.agenda->book.fingerprint : 0};
}

void Engine::require_startable(const Call& asked) const {
    if (proof_) return;
    if (verifies()) require_provable();
    if (to_keep_ && asked.goal != Portfolio::Goal::solve)
        throw UsageError("a solver that keeps a checkpoint must begin with a call of solve");
    const Inheritance& inheritance = parts_.inheritance;
    if ((to_keep_ || inheritance.knowledge) && parts_.outputs.records_or_replays())
        throw UsageError("a run with a checkpoint can be neither recorded nor replayed");
    if (!inheritance.knowledge) return;
    Purpose purpose = purpose_of(asked);
    purpose.plain &= !parts_.formula.input().has_new();
    require_fit(*inheritance.knowledge, inheritance.source, purpose);
    if (verifies() || parts_.outputs.proof() != nullptr || (to_keep_ && !to_keep_->proof.empty()))
        throw InputError(inheritance.source +
                         ": what has been loaded from this checkpoint has no "
                         "proof, so none can be written or verified");
}

/// A proof that only the checker sees may be SR, so that verifying costs no symmetry breaking.
/// With a checkpoint that must not depend on the options, since a resumed run may have others.
void Engine::choose_proof_format() {
    const bool is_shown = parts_.outputs.proof() != nullptr || parts_.certifier.has_outputs() ||
                          (to_keep_ && !to_keep_->proof.empty()) ||
                          parts_.outputs.records_or_replays();
    const bool may_need_it =
        to_keep_ || (options().simplify && options().structure && options().symmetry);
    if (!proof_ && options().verify && !is_shown && may_need_it &&
        CallPolicy::of(options()).formula_is_final)
        parts_.configuration.set(find_option("sr"), "true");
}

/// A few cubes are rather the queries of an incremental file, each of which needs the portfolio.
void Engine::choose_preset(const Agenda* agenda) {
    constexpr std::size_t many_cubes = 100;
    if (!proof_ && agenda != nullptr && options().preset == "default" &&
        (agenda->aim == Aim::any_model || agenda->cubes.size() >= many_cubes))
        parts_.configuration.set(find_option("preset"), "cubes");
}

/// The proof that is to be verified must outlast the process, also if the user wants none.
void Engine::open_checkpoint(const Call& asked, std::optional<Keeper>& keeper) {
    if (!to_keep_) return;
    Keeper::Paths paths = *to_keep_;
    if (paths.proof.empty() && verifies()) paths.proof = paths.checkpoint + ".proof";
    parts_.outputs.require_unread(paths.checkpoint);
    keeper.emplace(paths, options(), purpose_of(asked), parts_.formula.input(), parts_.inheritance,
                   parts_.outputs);
    if (verifies()) parts_.certifier.find_proof_in(paths.proof);
    kept_path_ = paths.checkpoint;
    to_keep_.reset();
}

Recording::Header Engine::identity() {
    return identify_run(parts_.configuration, machine().workers(), parts_.formula.input());
}

void Engine::check_recording() {
    parts_.guard.require_recordable();
    if (parts_.outputs.recording() != nullptr) parts_.outputs.check_recording(identity());
    if (verifies()) parts_.outputs.require_provable_replay();
}

void Engine::tell_how_to_repeat() {
    const std::uint32_t workers = machine().workers();
    if (!options().deterministic && (workers > 1 || leader_ != nullptr)) return;
    const std::string cluster = leader_ == nullptr
                                    ? ""
                                    : concat(" --epoch=", leader_->epoch(), " on ",
                                             leader_->network().tree().ranks, " ranks");
    parts_.outputs.log(0, "repeat this run with --deterministic " +
                              parts_.configuration.command_line(workers, true) + cluster +
                              (kept_path_.empty() ? "" : ", and a new checkpoint"));
}

void Engine::start() {
    const auto log = [this](int level, std::string_view line) { parts_.outputs.log(level, line); };
    if (leader_ != nullptr && !CallPolicy::of(options()).workers_are_spent) {
        log(0, "assumptions, enumeration and incremental input run on rank 0 alone");
        std::exchange(leader_, nullptr)->dismiss();
    }
    tell_how_to_repeat();
    ProofSink* proof = parts_.outputs.proof();
    if (verifies() && !parts_.certifier.keeps_proof()) proof = &parts_.certifier.keep_proof(proof);
    if (proof != nullptr) parts_.outputs.log_what_a_proof_rules_out();
    if (leader_ != nullptr) proof = leader_->enlist(parts_.configuration, machine(), proof, log);
    proof_ = proof;
    parts_.guard.note_start();
}

Portfolio& Engine::portfolio() {
    if (portfolio_) return *portfolio_;
    if (!proof_) start();
    portfolio_ = std::make_unique<Portfolio>(Portfolio::Surroundings{
        parts_.configuration, machine(), parts_.stop, proof_.value_or(nullptr),
        parts_.formula.freezes(), parts_.callbacks, parts_.outputs.recording(),
        [this](int level, std::string_view line) { parts_.outputs.log(level, line); },
        parts_.reporter.gauge(), leader_, parts_.inheritance.number});
    parts_.reporter.watch(*portfolio_, leader_);
    return *portfolio_;
}

Result Engine::solve(Agenda& agenda) {
    Query named;
    VarMap<Flag> seen(parts_.formula.input().variables().ids(), false);
    const auto name = [&](Var var) {
        if (!std::exchange(seen[var], true)) named.assumptions.emplace_back(var);
    };
    for (const std::vector<Lit>& cube : agenda.cubes)
        for (const Lit lit : cube) name(lit.var());
    std::ranges::for_each(agenda.listing.shown, name);
    agenda.concluded = false;
    return call({Portfolio::Goal::solve, std::move(named), &agenda});
}

Result Engine::call(Call asked) {
    const Portfolio::Goal goal = asked.goal;
    const Agenda* const agenda = asked.agenda;
    require_startable(asked);
    choose_proof_format();
    choose_preset(agenda);
    std::optional<Keeper> keeper;
    open_checkpoint(asked, keeper);
    if (std::optional<Knowledge>& known = parts_.inheritance.knowledge; known && known->cubes)
        if (Book book = *std::exchange(known->cubes, {}); keeper && asked.agenda != nullptr)
            asked.agenda->book.go_on_from(std::move(book));
    // A list of models may be made in many calls.
    if (asked.agenda == nullptr || asked.agenda->listing.visited == 0)
        parts_.reporter.gauge().clear();
    if (parts_.outputs.records_or_replays()) {
        check_recording();
        parts_.outputs.begin_recording(identity());
    }
    parts_.answer.forget();
    parts_.stop.stop_after(options().time);
    parts_.guard.enter(Condition::busy);
    Result result = Result::unknown;
    try {
        result = run_portfolio(std::move(asked), keeper ? &*keeper : nullptr);
    } catch (const Stopped&) {  // before the workers started, or under a proof that nobody reads
    } catch (const std::bad_alloc&) {
        parts_.guard.enter(Condition::broken);
        conclude(Result::unknown, "out of memory");
        return Result::unknown;
    } catch (...) {
        parts_.guard.enter(Condition::broken);
        throw;
    }
    parts_.guard.enter(Condition::idle);
    std::string refusal = portfolio_ ? portfolio_->refusal() : "";
    if (refusal.empty() && parts_.outputs.recording() != nullptr)
        refusal = parts_.outputs.recording()->reason_to_stop();
    if (refusal.empty() && agenda != nullptr && agenda->concluded && !parts_.stop.raised())
        refusal = result == Result::unknown ? "some cubes have reached their limit" : "";
    const bool completed = goal == Portfolio::Goal::simplify && result == Result::unknown &&
                           refusal.empty() && !parts_.stop.raised();
    conclude(result, completed ? "no search was asked for" : refusal);
    return result;
}

void Engine::conclude(Result result, std::string reason) {
    StopSignal& stop = parts_.stop;
    if (result == Result::unknown && reason.empty())
        reason = stop.raised() ? stop.reason() : "conflict or tick limit";
    stop.clear();
    parts_.reporter.note_outcome(result, std::move(reason));
}

Portfolio::Request Engine::request(const Call& asked, const StopSignal& stop) {
    const auto& [goal, query, agenda, afterwards] = asked;
    Input& input = parts_.formula.input();
    const auto without_query = [&input] {
        Input::Cursor start;
        ClauseList all = input.clauses_since(start);
        all.append(input.stand_in());
        return all;
    };
    const auto hints = [&input] {
        const auto numbers = input.variables().numbering().user_numbers;
        return CountingHints{input.cardinalities(), {numbers.begin(), numbers.end()}};
    };
    const auto with_query = [without_query, &query = asked.query] {
        ClauseList all = without_query();
        for (const Lit assumption : query.assumptions) all.add({assumption});
        if (std::optional<std::vector<Lit>> clause = query.constraint; clause && normalize(*clause))
            all.add(*clause);
        return all;
    };
    const bool proves = parts_.outputs.proof() != nullptr || verifies();
    ClausePieces fresh = input.take_new(machine().pool(), stop);
    if (!proves) input.drop_satisfied();  // a proof refers to the clauses as they were given
    return {goal,
            std::move(fresh),
            input.take_new_constraints(),
            query,
            parts_.formula.take_newly_frozen(),
            goal == Portfolio::Goal::solve ? parts_.formula.take_hints() : std::vector<Lit>(),
            proves ? parts_.certifier.numbering_for(input) : input.variables().numbering(),
            {with_query, input.size(), without_query, hints},
            {options().conflicts, options().ticks},
            no_limit,
            false,
            std::exchange(parts_.inheritance.knowledge, {}),
            nullptr,
            agenda,
            afterwards};
}

/// Each leg is made from the knowledge that was saved, just as in a new process. So a deterministic
/// run passes through the same states whether it is stopped or not, if it saves only whole legs.
/// Without a checkpoint a new leg begins only to bring back workers that memory was too short for.
Result Engine::serve_in_legs(const Call& asked, Keeper* keeper, const StopSignal& early_stop) {
    Inheritance& inheritance = parts_.inheritance;
    Portfolio::Work left{options().conflicts, options().ticks};
    for (bool opens = !inheritance.knowledge || parts_.formula.input().has_new();; opens = false) {
        Portfolio& leg = portfolio();
        const Ticks length = keeper != nullptr ? keeper->interval() : no_limit;
        Portfolio::Request next = request(asked, early_stop);
        next.limits = left;
        next.leg_ticks = length;
        next.stops_early = opens && keeper != nullptr;
        const Result result = leg.serve(std::move(next));
        const bool concluded = asked.agenda != nullptr && asked.agenda->concluded;
        if (result != Result::unknown || concluded || !leg.refusal().empty()) return result;
        if (keeper == nullptr && !leg.understaffed()) return result;

        const Portfolio::Work done = leg.work_done();
        left = {left.conflicts - std::min(left.conflicts, done.conflicts),
                left.ticks - std::min(left.ticks, done.ticks)};
        const bool stopped = parts_.stop.raised();
        const bool at_limit = left.conflicts == 0 || left.ticks == 0;
        if (options().deterministic && (stopped || (at_limit && !leg.stopped_early())))
            return result;
        inheritance.knowledge = leg.bequeath();
        if (!inheritance.knowledge) return result;
        if (asked.agenda != nullptr) inheritance.knowledge->cubes = asked.agenda->book;
        parts_.reporter.stop_watching();
        if (leader_ != nullptr) leader_->forget_colleagues();
        portfolio_.reset();
        if (keeper != nullptr) keeper->save();
        else parts_.outputs.log(0, "the formula has shrunk, and more workers fit");
        if (at_limit || parts_.stop.raised()) return result;
    }
}

Result Engine::run_portfolio(Call asked, Keeper* keeper) {
    const bool is_fresh = !proof_ && keeper == nullptr && !parts_.inheritance.knowledge;
    portfolio();
    if (parts_.callbacks.on_period) parts_.callbacks.on_period();
    // A recording must reach its first period, to have something to say.
    const StopSignal never;
    const StopSignal& early_stop = parts_.outputs.recording() != nullptr ? never : parts_.stop;
    early_stop.throw_if_raised();
    if (is_fresh && options().simplify && options().structure && options().parity)
        presolve_xors(
            parts_.formula, asked.query,
            {proof_.value_or(nullptr) != nullptr, CallPolicy::of(options()).formula_is_final},
            early_stop);
    Agenda* const agenda = asked.agenda;
    if (agenda != nullptr && agenda->aim == Aim::all_models && !find_first_model(*agenda))
        return Result::unknown;
    const Result result = serve_in_legs(asked, keeper, early_stop);
    if (leader_ != nullptr) leader_->dismiss();
    if (result == Result::unsatisfiable) {
        const Query blamed = portfolio_->blamed();
        refuted_ = blamed.assumptions.empty() && !blamed.constraint;
        if (verifies()) verify(blamed);
        parts_.answer.set_failed(blamed);
    }
    if (result == Result::satisfiable) {
        if (agenda != nullptr)
            asked.query = {agenda->cubes[agenda->book.witness ? agenda->book.witness->origin : 0]};
        parts_.answer.set_satisfied(std::move(asked.query));
        if (CallPolicy::of(options()).formula_is_final) parts_.answer.settle();
    }
    return agenda != nullptr ? settle(*agenda, result) : result;
}

/// Until a model is known there is nothing to divide by, and the whole portfolio looks for one.
/// Returns false if that was stopped.
bool Engine::find_first_model(Agenda& agenda) {
    if (agenda.book.status[0] != Book::Status::waiting) return true;
    const Call first{Portfolio::Goal::solve, {agenda.cubes[0]}};
    const Result result = portfolio_->serve(request(first, parts_.stop));
    if (result != Result::satisfiable) return result == Result::unsatisfiable;
    const Model found = portfolio_->model();
    for (const Var var : all_vars(found.variables())) agenda.hints.emplace_back(var, !found[var]);
    return true;
}

/// The portfolio's result speaks of the formula. This gives that of the cubes.
Result Engine::settle(Agenda& agenda, Result result) {
    if (result == Result::unsatisfiable && !agenda.closed())
        std::fill(agenda.book.status.begin(), agenda.book.status.end() - 1, Book::Status::closed);
    if (agenda.aim == Aim::all_models) {
        if (result == Result::unknown && agenda.closed() && agenda.proves && verifies()) verify({});
        if (!agenda.closed() && !agenda.concluded) return Result::unknown;
        return agenda.listing.visited > 0 ? Result::satisfiable : Result::unsatisfiable;
    }
    if (result != Result::unknown || !agenda.concluded || !agenda.closed()) return result;
    if (verifies()) {
        const std::uint32_t ids = parts_.formula.input().variables().ids();
        parts_.certifier.verify_cubes(agenda.cubes, std::max(ids, portfolio_->ids_used()),
                                      certifier_surroundings());
    }
    return Result::unsatisfiable;
}

std::optional<Knowledge> Engine::knowledge() const {
    if (parts_.inheritance.knowledge || !portfolio_) return parts_.inheritance.knowledge;
    return portfolio_->knowledge();
}

std::optional<StoredGeneration> Engine::simplified() {
    parts_.guard.require_idle();
    if (refuted_) {
        StoredGeneration refutation;
        refutation.clauses.emplace_back().add(Lits());
        return refutation;
    }
    if (parts_.formula.input().has_new() && !CallPolicy::of(options()).formula_is_final)
        loaded_core();
    std::optional<Knowledge> known;
    if (kept_path_.empty()) known = knowledge();
    else if (std::optional<Checkpoint> kept = find_checkpoint(kept_path_))
        known = std::move(kept->knowledge);
    if (!known || parts_.formula.input().has_new()) return std::nullopt;
    return std::move(known->generation);
}

void Engine::accept_model(StoredGeneration formula, const VarMap<Flag>& values) {
    parts_.answer.forget();
    accepted_ = revive(std::move(formula), machine().pool())
                    ->extend(values, parts_.formula.input().variables().ids());
    parts_.answer.set_satisfied({});
    parts_.answer.settle();
    conclude(Result::satisfiable, "");
}

const Core* Engine::loaded_core() {
    if (portfolio_ && portfolio_->refuted()) return nullptr;
    if (!portfolio_ || portfolio_->current_core() == nullptr || parts_.formula.has_news()) {
        require_startable({Portfolio::Goal::load});
        prepare_for_change();
        parts_.answer.settle();  // while its worker is as the call has left it
        parts_.guard.enter(Condition::broken);
        portfolio().serve(request({Portfolio::Goal::load}, StopSignal()));
        parts_.guard.enter(Condition::idle);
    }
    if (portfolio_->refuted()) return nullptr;
    if (portfolio_->current_core() == nullptr) throw Error(portfolio_->refusal());
    return portfolio_->current_core();
}

Certifier::Surroundings Engine::certifier_surroundings() {
    return {parts_.formula.input(),
            options(),
            machine().workers(),
            options().deterministic || parts_.outputs.records_or_replays(),
            machine().pool(),
            parts_.stop,
            parts_.callbacks.on_period,
            [this](int level, std::string_view line) { parts_.outputs.log(level, line); }};
}

void Engine::verify(const Query& blamed) {
    ClauseList premises;
    for (const Lit lit : blamed.assumptions) premises.add({lit});
    if (blamed.constraint) premises.add(*blamed.constraint);
    parts_.certifier.verify(premises, certifier_surroundings());
}

ProofCheck Engine::check_proof(const std::string& path) {
    parts_.guard.require_idle();
    parts_.stop.stop_after(options().time);
    ProofCheck check;
    try {
        const CallGuard::Busy busy(parts_.guard);
        parts_.formula.input().make_whole();
        parts_.certifier.check(path, certifier_surroundings());
        check = parts_.certifier.latest();
    } catch (const Stopped&) {
        check.reason = parts_.stop.reason();
    } catch (const std::bad_alloc&) {
        check.reason = "out of memory";
    }
    parts_.stop.clear();
    return check;
}

}  // namespace tutti
