// How a solver has proofs checked.

#include "api/solver_state.hpp"

namespace tutti {

void Solver::State::write_lrat(const std::string& path) {
    require_provable();
    require_checkable_format(configuration_.common());
    certifier_.write_lrat(open_output(path, OutputKind::lrat));
}

void Solver::State::write_lrat(ProofSink& sink) {
    require_provable();
    require_checkable_format(configuration_.common());
    certifier_.write_lrat(sink);
}

void Solver::State::write_core(const std::string& path) {
    require_provable();
    require_checkable_format(configuration_.common());
    certifier_.write_core(open_output(path, OutputKind::core));
}

void Solver::State::write_expansion(const std::string& path) {
    require_idle();
    formula_.input().fill_gaps();
    try {
        certifier_.write_expansion(formula_.input(), *open_output(path, OutputKind::expansion));
    } catch (const Stopped&) {
        throw OutputError(path + ": stopped before the expansion was written");
    }
}

bool Solver::State::verifies() const {
    return configuration_.common().verify || certifier_.has_outputs() || certifier_.keeps_proof();
}

Certifier::Surroundings Solver::State::certifier_surroundings() {
    return {formula_.input(),
            configuration_.common(),
            machine().workers(),
            configuration_.common().deterministic || outputs_.records_or_replays(),
            machine().pool(),
            stop_,
            callbacks_.on_period,
            [this](int level, std::string_view line) { outputs_.log(level, line); }};
}

void Solver::State::verify(const Query& blamed) {
    Certifier::Premises premises;
    for (const int literal : formula_.to_user(blamed.assumptions)) premises.push_back({literal});
    if (blamed.constraint) premises.push_back(formula_.to_user(*blamed.constraint));
    certifier_.verify(premises, certifier_surroundings());
}

ProofCheck Solver::State::check_proof(const std::string& path) {
    require_idle();
    stop_.stop_after(configuration_.common().time);
    ProofCheck check;
    try {
        const Busy busy(condition_);
        formula_.input().fill_gaps();
        certifier_.check(path, certifier_surroundings());
        check = certifier_.latest();
    } catch (const Stopped&) {
        check.reason = stop_.reason();
    } catch (const std::bad_alloc&) {
        check.reason = "out of memory";
    }
    stop_.clear();
    return check;
}

}  // namespace tutti
