#include "api/engine.hpp"

#include <utility>

#include "api/recorded_run.hpp"
#include "base/call_policy.hpp"
#include "base/text.hpp"

namespace tutti {
namespace {

using Condition = CallGuard::Condition;

}  // namespace

Machine& Engine::machine() {
    if (!machine_)
        machine_ = std::make_unique<Machine>(options(),
                                             leader_ != nullptr ? leader_->network().sharers() : 1);
    return *machine_;
}

void Engine::prepare_for_change() {
    parts_.guard.require_open_formula();
    if (portfolio_) parts_.formula.input().variables().skip_to(portfolio_->permanent_variables());
}

bool Engine::verifies() const {
    return options().verify || parts_.certifier.has_outputs() || parts_.certifier.keeps_proof();
}

void Engine::require_provable() const {
    parts_.guard.require_idle();
    parts_.guard.require_unstarted("a proof");
    parts_.outputs.require_provable_replay();
    if (verifies()) require_checkable_format(options());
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
                              parts_.configuration.command_line(workers, true) + cluster);
}

Portfolio& Engine::portfolio() {
    if (portfolio_) return *portfolio_;
    const auto log = [this](int level, std::string_view line) { parts_.outputs.log(level, line); };
    if (leader_ != nullptr && !CallPolicy::of(options()).workers_are_spent) {
        log(0, "assumptions, enumeration and incremental input run on rank 0 alone");
        std::exchange(leader_, nullptr)->dismiss();
    }
    tell_how_to_repeat();
    ProofSink* proof =
        verifies() ? &parts_.certifier.keep_proof(parts_.outputs.proof()) : parts_.outputs.proof();
    if (proof != nullptr) parts_.outputs.log_what_a_proof_rules_out();
    if (leader_ != nullptr) proof = leader_->enlist(parts_.configuration, machine(), proof, log);
    portfolio_ = std::make_unique<Portfolio>(Portfolio::Surroundings{
        parts_.configuration, machine(), parts_.stop, proof, parts_.formula.freezes(),
        parts_.callbacks, parts_.outputs.recording(), log, leader_});
    parts_.guard.note_start();
    parts_.reporter.watch(*portfolio_, leader_);
    return *portfolio_;
}

Result Engine::call(Portfolio::Goal goal, Query query) {
    if (!portfolio_ && verifies()) require_provable();
    if (parts_.outputs.records_or_replays()) {
        check_recording();
        parts_.outputs.begin_recording(identity());
    }
    parts_.answer.forget();
    parts_.stop.stop_after(options().time);
    parts_.guard.enter(Condition::busy);
    Result result = Result::unknown;
    try {
        result = run_portfolio(goal, std::move(query));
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

Portfolio::Request Engine::request(Portfolio::Goal goal, const Query& query,
                                   const StopSignal& stop) {
    Input& input = parts_.formula.input();
    const auto for_walking = [&input, &query] {
        Input::Cursor start;
        ClauseList all = input.clauses_since(start);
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
            input.take_new_xors(),
            query,
            parts_.formula.take_newly_frozen(),
            goal == Portfolio::Goal::solve ? parts_.formula.take_hints() : std::vector<Lit>(),
            proves ? parts_.certifier.numbering_for(input) : input.variables().numbering(),
            {for_walking, input.size()}};
}

Result Engine::run_portfolio(Portfolio::Goal goal, Query query) {
    Portfolio& workers = portfolio();
    if (parts_.callbacks.on_period) parts_.callbacks.on_period();
    // A recording must reach its first period, to have something to say.
    const StopSignal never;
    const StopSignal& early_stop = parts_.outputs.recording() != nullptr ? never : parts_.stop;
    early_stop.throw_if_raised();
    const Result result = workers.serve(request(goal, query, early_stop));
    if (leader_ != nullptr) leader_->dismiss();
    if (result == Result::unsatisfiable) {
        const Query blamed = workers.blamed();
        if (verifies()) verify(blamed);
        parts_.answer.set_failed(blamed);
    }
    if (result == Result::satisfiable) {
        parts_.answer.set_satisfied(std::move(query));
        if (CallPolicy::of(options()).formula_is_final) parts_.answer.settle();
    }
    return result;
}

const Core* Engine::loaded_core() {
    if (portfolio_ && portfolio_->refuted()) return nullptr;
    if (!portfolio_ || portfolio_->current_core() == nullptr || parts_.formula.has_news()) {
        if (!portfolio_ && verifies()) require_provable();
        prepare_for_change();
        parts_.answer.settle();  // while its worker is as the call has left it
        parts_.guard.enter(Condition::broken);
        portfolio().serve(request(Portfolio::Goal::load, {}, StopSignal()));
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
    Certifier::Premises premises;
    for (const int literal : parts_.formula.to_user(blamed.assumptions))
        premises.push_back({literal});
    if (blamed.constraint) premises.push_back(parts_.formula.to_user(*blamed.constraint));
    parts_.certifier.verify(premises, certifier_surroundings());
}

ProofCheck Engine::check_proof(const std::string& path) {
    parts_.guard.require_idle();
    parts_.stop.stop_after(options().time);
    ProofCheck check;
    try {
        const CallGuard::Busy busy(parts_.guard);
        parts_.formula.input().fill_gaps();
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
