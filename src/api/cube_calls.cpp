#include "api/cube_calls.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "checkpoint/codec.hpp"
#include "cubes/even_split.hpp"

namespace tutti {

struct Enumeration::State {
    std::vector<int> variables;
    std::vector<int> assumptions;
    Agenda agenda;
    const CubeCalls* owner = nullptr;
};

Enumeration::Enumeration(std::vector<int> variables, std::vector<int> assumptions, bool proved)
    : state_(std::make_unique<State>(State{std::move(variables), std::move(assumptions),
                                           Agenda{Aim::all_models, proved, {}, Book(1, 0)}})) {
    check_literals(state_->variables);
    check_literals(state_->assumptions);
}
Enumeration::Enumeration(Enumeration&& other) noexcept = default;
Enumeration& Enumeration::operator=(Enumeration&& other) noexcept = default;
Enumeration::~Enumeration() = default;

bool Enumeration::complete() const { return state_ && state_->agenda.closed(); }
std::uint64_t Enumeration::models() const { return state_ ? state_->agenda.listing.visited : 0; }

namespace {

Coverage coverage_in(const Book& book, bool refuted) {
    if (!refuted) return book.witness ? Coverage::model_outside : Coverage::gaps_open;
    if (book.status[book.rest()] != Book::Status::closed) return Coverage::no_model;
    return book.leaves_gaps ? Coverage::gaps_refuted : Coverage::whole;
}

}  // namespace

CubeOutcome CubeCalls::solve(std::span<const std::vector<int>> cubes) {
    for (const std::vector<int>& cube : cubes) check_literals(cube);
    if (parts_.outputs.records_or_replays())
        throw UsageError("only a single call without assumptions can be recorded or replayed");
    engine_.prepare_for_change();
    Agenda agenda;
    for (const std::vector<int>& cube : cubes)
        agenda.cubes.push_back(parts_.formula.to_permanent(cube));
    agenda.book = Book(cubes.size(), crc64(encode(agenda.cubes)) | 1);
    agenda.book.allowance = {options().cube_conflicts,
                             options().cube_time > 0 ? ticks_in(options().cube_time) : no_limit};

    CubeOutcome outcome;
    outcome.result = engine_.solve(agenda);
    const Book& book = agenda.book;
    if (outcome.result == Result::unsatisfiable) {
        outcome.coverage = coverage_in(book, engine_.refuted());
        return outcome;
    }
    if (outcome.result == Result::satisfiable && book.witness)
        outcome.satisfied = book.witness->origin;
    // How far the later cubes have come is a matter of timing.
    for (std::size_t index = 0; index < cubes.size(); ++index)
        if (index != outcome.satisfied && (book.status[index] != Book::Status::closed ||
                                           index > outcome.satisfied.value_or(SIZE_MAX)))
            outcome.open.push_back(index);
    return outcome;
}

Result CubeCalls::conquer() {
    Agenda agenda{Aim::any_model, true, std::vector<std::vector<Lit>>(1), Book(1, 0)};
    return engine_.solve(agenda);
}

std::optional<Cubes> CubeCalls::split(std::size_t count) {
    parts_.guard.require_incremental("split");
    engine_.prepare_for_change();
    const UserVariables& variables = parts_.formula.input().variables();
    std::optional<std::vector<std::vector<Lit>>> permanent;
    const Result result = engine_.simplify([&](Worker& worker) {
        permanent =
            split_evenly(worker, count, [&](Var id) { return variables.number_of(id) != 0; });
    });
    if (result == Result::unsatisfiable) return Cubes(1);
    if (!permanent) return std::nullopt;
    Cubes cubes;
    for (const std::vector<Lit>& cube : *permanent) cubes.push_back(parts_.formula.to_user(cube));
    return cubes;
}

void CubeCalls::begin(Enumeration::State& state) {
    Agenda& agenda = state.agenda;
    agenda.cubes.assign(1, parts_.formula.to_permanent(state.assumptions));
    for (const Lit lit : parts_.formula.to_permanent(state.variables))
        agenda.listing.shown.push_back(lit.var());
    agenda.listing.input = &parts_.formula.input();
    state.owner = this;
    for (const Lit lit : agenda.cubes[0])
        if (agenda.proves) parts_.certifier.extend_formula({&lit, 1});
}

Result CubeCalls::enumerate(Enumeration& enumeration, const ModelVisitor& visit, Ticks patience) {
    parts_.guard.require_incremental("an enumeration");
    if (!enumeration.state_) throw UsageError("this enumeration has been moved from");
    Enumeration::State& state = *enumeration.state_;
    if (state.owner != nullptr && state.owner != this)
        throw UsageError("this enumeration belongs to another solver");
    if (engine_.keeps_checkpoint()) throw UsageError("an enumeration keeps no checkpoint");
    engine_.prepare_for_change();
    if (state.owner == nullptr) begin(state);

    std::vector<int> model(state.variables.size());
    std::vector<Lit> negation(model.size());
    state.agenda.listing.patience = patience;
    state.agenda.listing.visit = [&](std::span<const Flag> values) {
        for (std::size_t at = 0; at < model.size(); ++at)
            model[at] = (2 * static_cast<int>(values[at].set) - 1) * std::abs(state.variables[at]);
        if (state.agenda.proves) {
            for (std::size_t at = 0; at < model.size(); ++at)
                negation[at] = Lit(state.agenda.listing.shown[at], values[at]);
            parts_.certifier.extend_formula(negation);
        }
        return visit(model);
    };
    const Result result = engine_.solve(state.agenda);
    if (state.agenda.proves) parts_.guard.note_last_call();
    return result;
}

}  // namespace tutti
