#include "tutti/solver.hpp"

#include <algorithm>

#include "api/solver_state.hpp"
#include "base/settings.hpp"
#include "io/destination.hpp"
#include "platform/resources.hpp"

namespace tutti {

Solver::Solver() : state_(std::make_unique<State>()) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solver::State& Solver::state() const {
    if (!state_) throw UsageError("this solver has been moved from");
    return *state_;
}

void Solver::set_option(std::string_view name, std::string_view value) {
    state().set_options({{std::string(name), std::string(value)}});
}
void Solver::set_options(std::string_view options) { state().set_options(parse_settings(options)); }
std::string Solver::option(std::string_view name) const {
    return state().configuration().value_of(find_option(name));
}

void Solver::on_log(std::function<void(int, std::string_view)> listener) {
    state().on_log(std::move(listener));
}

void Solver::on_poll(std::function<bool()> should_stop) { state().on_poll(std::move(should_stop)); }
void Solver::on_learnt(std::size_t longest, std::function<void(std::span<const int>)> listener) {
    state().on_learnt(longest, std::move(listener));
}

void Solver::write_proof(const std::string& path) { state().write_proof(path); }
void Solver::write_proof(ProofSink& sink) { state().write_proof(sink); }

void Solver::write_lrat(const std::string& path) { state().write_lrat(path); }
void Solver::write_lrat(ProofSink& sink) { state().write_lrat(sink); }
void Solver::write_core(const std::string& path) { state().write_core(path); }
void Solver::write_expansion(const std::string& path) { state().write_expansion(path); }

ProofCheck Solver::check_proof(const std::string& path) { return state().check_proof(path); }
ProofCheck Solver::latest_check() const { return state().certifier().latest(); }
bool Solver::checking() const { return state().certifier().busy(); }

void Solver::record(const std::string& path) { state().record(path); }
void Solver::replay(const std::string& path) { state().replay(path); }
void Solver::check_recording() { state().check_recording(); }

void Solver::add_clause(std::span<const int> literals) { state().add_clause(literals); }
void Solver::add_clause(std::initializer_list<int> literals) {
    add_clause(std::span(literals.begin(), literals.size()));
}
void Solver::add_clauses(std::span<const int> clauses) { state().add_clauses(clauses); }
void Solver::add_xor(std::span<const int> literals) { state().add_xor(literals); }
InputSummary Solver::read_dimacs(const std::string& path, const QueryHandler& on_query) {
    return state().read_dimacs(path, on_query);
}
std::optional<std::vector<int>> Solver::projection() const {
    return state().formula().projection();
}

void Solver::set_phase(int literal) { state().set_phase(literal); }
void Solver::freeze(int variable) { state().freeze(variable); }
void Solver::melt(int variable) { state().melt(variable); }

void Solver::constrain(std::span<const int> clause) { state().constrain(clause); }
void Solver::constrain(std::initializer_list<int> clause) {
    constrain(std::span(clause.begin(), clause.size()));
}
Result Solver::solve(std::span<const int> assumptions) { return state().solve(assumptions); }
Result Solver::solve(std::initializer_list<int> assumptions) {
    return solve(std::span(assumptions.begin(), assumptions.size()));
}
std::optional<std::vector<int>> Solver::propagate(std::span<const int> assumptions) {
    return state().propagate(assumptions);
}
std::optional<std::vector<int>> Solver::consequences(std::span<const int> assumptions) {
    return state().consequences(assumptions);
}

Result Solver::simplify() { return state().simplify(); }
int Solver::fixed(int literal) { return state().fixed(literal); }
void Solver::for_each_clause(const std::function<void(std::span<const int>)>& visit) {
    state().for_each_clause(visit);
}

void Solver::interrupt() noexcept {
    if (state_) state_->interrupt();
}

void Solver::clear_interrupt() noexcept {
    if (state_) state_->clear_interrupt();
}

bool Solver::value(int literal) const { return state().answer().value(literal); }
std::vector<int> Solver::model() const { return state().answer().model(); }
bool Solver::constraint_failed() const { return state().answer().constraint_failed(); }
std::vector<int> Solver::failed_assumptions() const {
    return state().answer().failed_assumptions();
}
bool Solver::failed(int assumption) const {
    const std::vector<int>& all = state().answer().failed_assumptions();
    return std::binary_search(all.begin(), all.end(), assumption);
}
int Solver::variables() const {
    return static_cast<int>(state().formula().input().variables().largest());
}
int Solver::used_variables() const {
    const std::span<const std::uint32_t> numbers =
        state().formula().input().variables().numbering().user_numbers;
    return static_cast<int>(std::ssize(numbers) - std::ranges::count(numbers, 0U));
}
Report Solver::report() const { return state().report(); }

double memory_in_use_mb() { return static_cast<double>(resident_bytes()) / (1 << 20); }
double memory_limit_mb() { return static_cast<double>(memory_limit_bytes()) / (1 << 20); }

void check_output_path(const std::string& path) { check_output(path, OutputKind::proof, false); }
void check_core_path(const std::string& path) { check_output(path, OutputKind::core, false); }
void check_expansion_path(const std::string& path) {
    check_output(path, OutputKind::expansion, false);
}

}  // namespace tutti
