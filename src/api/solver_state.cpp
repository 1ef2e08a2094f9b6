#include "api/solver_state.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include "base/text.hpp"
#include "io/dimacs.hpp"
#include "io/output_file.hpp"
#include "platform/resources.hpp"

namespace tutti {

Solver::State::State() : born_(wall_seconds()) {
    configuration_.set(find_option("pin"), "off");
    stop_.watch_memory([this] { return memory_watch_.is_short(); });
}

void Solver::State::require_unstarted(std::string_view what) const {
    if (portfolio_) throw UsageError(concat(what, " must be set before the first call of solve"));
}

void Solver::State::require_idle() const {
    if (condition_ == Condition::solving)
        throw UsageError("a callback may only interrupt the solver or ask for its report");
    if (condition_ == Condition::broken)
        throw UsageError("an earlier call failed half way, and this solver cannot go on");
}

void Solver::State::set_options(const std::vector<std::pair<std::string, std::string>>& options) {
    require_idle();
    Configuration changed = configuration_;
    for (const auto& [name, value] : options) {
        const OptionRow& row = find_option(name);
        if (row.group != OptionGroup::limits || row.identifier == "memory")
            require_unstarted("option '" + row.name() + "'");
        changed.set(row, value);
    }
    const Options& before = configuration_.common();
    if (changed.common().threads != before.threads || changed.common().pin != before.pin)
        machine_.reset();
    configuration_ = std::move(changed);
}

void Solver::State::on_poll(std::function<bool()> should_stop) {
    require_idle();
    callbacks_.on_period = nullptr;
    if (should_stop)
        callbacks_.on_period = [this, asks = std::move(should_stop)] {
            if (asks()) stop_.request();
        };
}

void Solver::State::on_learnt(std::size_t longest,
                              std::function<void(std::span<const int>)> listener) {
    require_idle();
    callbacks_.longest_lemma = listener ? longest : 0;
    callbacks_.on_lemma = [this, tell = std::move(listener)](Lits lemma) {
        if (const std::vector<int> clause = formula_.to_user(lemma); clause.size() == lemma.size())
            tell(clause);
    };
}

void Solver::State::require_provable() const {
    require_idle();
    require_unstarted("a proof");
    outputs_.require_provable_replay(configuration_.common());
    if (verifies()) require_checkable_format(configuration_.common());
}

void Solver::State::note_input(const std::string& path) {
    std::error_code ignored;
    inputs_.push_back(std::filesystem::absolute(path == "-" ? "/dev/stdin" : path, ignored));
}

std::unique_ptr<ProofSink> Solver::State::open_output(const std::string& path, OutputKind kind) {
    for (const std::string& input : inputs_)
        if (is_same_file(input, path))
            throw OutputError(path + ": the solver has read this file, and will not overwrite it");
    return std::make_unique<OutputFile>(path, kind, configuration_.common().force, stop_);
}

void Solver::State::write_proof(const std::string& path) {
    require_provable();
    outputs_.write_proof(open_output(path, OutputKind::proof));
}

void Solver::State::write_proof(ProofSink& sink) {
    require_provable();
    outputs_.write_proof(sink);
}

Machine& Solver::State::machine() {
    if (!machine_)
        machine_ = std::make_unique<Machine>(configuration_.common(),
                                             leader_ != nullptr ? leader_->network().sharers() : 1);
    return *machine_;
}

void Solver::State::tell_how_to_repeat() {
    const std::uint32_t workers = machine().workers();
    if (!configuration_.common().deterministic && (workers > 1 || leader_ != nullptr)) return;
    const std::string cluster = leader_ == nullptr
                                    ? ""
                                    : concat(" --epoch=", leader_->epoch(), " on ",
                                             leader_->network().tree().ranks, " ranks");
    outputs_.log(0, "repeat this run with --deterministic " +
                        configuration_.command_line(workers, true) + cluster);
}

Portfolio& Solver::State::portfolio() {
    if (portfolio_) return *portfolio_;
    const Options& options = configuration_.common();
    const auto log = [this](int level, std::string_view line) { outputs_.log(level, line); };
    if (leader_ != nullptr && !options.one_shot) {
        log(0, "assumptions, enumeration and incremental input run on rank 0 alone");
        std::exchange(leader_, nullptr)->dismiss();
    }
    tell_how_to_repeat();
    ProofSink* proof = verifies() ? &certifier_.keep_proof(outputs_.proof()) : outputs_.proof();
    if (proof != nullptr) outputs_.log_what_a_proof_rules_out(options);
    if (leader_ != nullptr) proof = leader_->enlist(configuration_, machine(), proof, log);
    auto portfolio = std::make_unique<Portfolio>(
        Portfolio::Surroundings{configuration_, machine(), stop_, proof, formula_.freezes(),
                                callbacks_, outputs_.recording(), log, leader_});
    const std::scoped_lock lock(report_mutex_);
    portfolio_ = std::move(portfolio);
    return *portfolio_;
}

void Solver::State::prepare_for_change() {
    require_idle();
    if (portfolio_ && configuration_.common().one_shot)
        throw UsageError(
            "option 'one-shot' promised a single call of solve, and that has been made");
    if (portfolio_) formula_.input().variables().skip_to(portfolio_->permanent_variables());
}

std::vector<Lit> Solver::State::to_permanent(std::span<const int> literals) {
    check_literals(literals);
    prepare_for_change();
    return formula_.to_permanent(literals);
}

void Solver::State::prepare_to_add() {
    prepare_for_change();
    answer_.forget();
}

void Solver::State::add_clause(std::span<const int> literals) {
    check_literals(literals);
    prepare_to_add();
    formula_.input().add(literals);
}

void Solver::State::add_clauses(std::span<const int> clauses) {
    if (const auto bad = std::ranges::find(clauses, INT_MIN); bad != clauses.end())
        throw UsageError(
            concat(INT_MIN, ", at index ", bad - clauses.begin(), ", is not a literal"));
    if (!clauses.empty() && clauses.back() != 0)
        throw UsageError("the last clause lacks its closing 0");
    prepare_to_add();
    for (auto begin = clauses.begin(); begin != clauses.end();) {
        const auto end = std::find(begin, clauses.end(), 0);
        formula_.input().add(std::span(begin, end));
        begin = end + 1;
    }
}

void Solver::State::add_xor(std::span<const int> literals) {
    check_literals(literals);
    prepare_to_add();
    formula_.input().add_xor(literals);
}

InputSummary Solver::State::read_dimacs(const std::string& path, const QueryHandler& on_query) {
    prepare_for_change();
    const std::string name = path == "-" ? "<stdin>" : path;
    stop_.stop_after(configuration_.common().time);
    DimacsFile file;
    try {
        const Options& options = configuration_.common();
        file = tutti::read_dimacs(reading(name, [&] { return open_file(path, stop_); }), name,
                                  {options.strict, options.relaxed}, machine().pool(), stop_);
    } catch (const Stopped&) {
        conclude(Result::unknown, "");
        return {};
    }
    if (!file.queries.empty() && !on_query)
        throw InputError(name +
                         ": this is incremental CNF, and no handler was given for its queries");

    note_input(path);
    InputSummary summary{true, std::max(file.declared_variables, file.formula.largest_variable),
                         file.formula.clauses, std::move(file.warnings)};
    formula_.set_projection(std::move(file.projection));
    formula_.input().variables().declare(summary.variables);
    const auto add = [&](PackedFormula& formula) {
        prepare_to_add();
        formula_.input().add(std::move(formula), machine().pool());
    };
    for (DimacsFile::Query& query : file.queries) {
        add(query.clauses_before);
        if (!on_query(query.assumptions)) return summary;
    }
    if (file.queries.empty() || !file.formula.pieces.empty() || !file.formula.xors.empty())
        add(file.formula);
    return summary;
}

void Solver::State::set_phase(int literal) { formula_.add_hint(to_permanent({&literal, 1})[0]); }

void Solver::State::freeze(int variable) { formula_.freeze(to_permanent({&variable, 1})[0]); }

void Solver::State::melt(int variable) {
    check_literals({&variable, 1});
    require_idle();
    formula_.melt(variable);
}

std::optional<std::vector<int>> Solver::State::propagate(std::span<const int> assumptions) {
    return formula_.propagate(to_permanent(assumptions));
}

std::optional<std::vector<int>> Solver::State::consequences(std::span<const int> assumptions) {
    return formula_.consequences(to_permanent(assumptions));
}

void Solver::State::constrain(std::span<const int> clause) {
    require_incremental("a constraint");
    constraint_ = to_permanent(clause);
}

Result Solver::State::solve(std::span<const int> assumptions) {
    if (configuration_.common().one_shot && (!assumptions.empty() || constraint_))
        throw UsageError("option 'one-shot' promised a call without assumptions");
    std::vector<Lit> permanent = to_permanent(assumptions);
    return call(Portfolio::Goal::solve, {std::move(permanent), std::exchange(constraint_, {})});
}

Result Solver::State::call(Portfolio::Goal goal, Query query) {
    if (!portfolio_ && verifies()) require_provable();
    if (outputs_.records_or_replays()) {
        check_recording();
        outputs_.begin_recording(recording_header());
    }
    answer_.forget();
    stop_.stop_after(configuration_.common().time);
    condition_ = Condition::solving;
    Result result = Result::unknown;
    try {
        result = run_portfolio(goal, std::move(query));
    } catch (const Stopped&) {  // before the workers started, or under a proof that nobody reads
    } catch (const std::bad_alloc&) {
        condition_ = Condition::broken;
        conclude(Result::unknown, "out of memory");
        return Result::unknown;
    } catch (...) {
        condition_ = Condition::broken;
        throw;
    }
    condition_ = Condition::idle;
    std::string refusal = portfolio_ ? portfolio_->refusal() : "";
    if (refusal.empty() && outputs_.recording() != nullptr)
        refusal = outputs_.recording()->reason_to_stop();
    const bool completed = goal == Portfolio::Goal::simplify && result == Result::unknown &&
                           refusal.empty() && !stop_.raised();
    conclude(result, completed ? "no search was asked for" : refusal);
    return result;
}

Portfolio::Request Solver::State::request(Portfolio::Goal goal, const Query& query,
                                          const StopSignal& stop) {
    Input& input = formula_.input();
    const auto for_walking = [&input, &query] {
        Input::Cursor start;
        ClauseList all = input.clauses_since(start);
        for (const Lit assumption : query.assumptions) all.add({assumption});
        if (std::optional<std::vector<Lit>> clause = query.constraint; clause && normalize(*clause))
            all.add(*clause);
        return all;
    };
    const bool proves = outputs_.proof() != nullptr || verifies();
    ClausePieces fresh = input.take_new(machine().pool(), stop);
    if (!proves) input.drop_satisfied();  // a proof refers to the clauses as they were given
    return {goal,
            std::move(fresh),
            input.take_new_xors(),
            query,
            formula_.take_newly_frozen(),
            goal == Portfolio::Goal::solve ? formula_.take_hints() : std::vector<Lit>(),
            proves ? certifier_.numbering_for(input) : input.variables().numbering(),
            {for_walking, input.size()}};
}

Result Solver::State::run_portfolio(Portfolio::Goal goal, Query query) {
    Portfolio& workers = portfolio();
    if (callbacks_.on_period) callbacks_.on_period();
    // A recording must reach its first period, to have something to say.
    const StopSignal never;
    const StopSignal& early_stop = outputs_.recording() != nullptr ? never : stop_;
    early_stop.throw_if_raised();
    const Result result = workers.serve(request(goal, query, early_stop));
    if (leader_ != nullptr) leader_->dismiss();
    if (result == Result::unsatisfiable) {
        const Query blamed = workers.blamed();
        if (verifies()) verify(blamed);
        answer_.set_failed(blamed);
    }
    if (result == Result::satisfiable) {
        answer_.set_satisfied(std::move(query));
        if (configuration_.common().one_shot) answer_.settle();
    }
    return result;
}

}  // namespace tutti
