#pragma once

#include <memory>

#include "api/answer.hpp"
#include "api/call_guard.hpp"
#include "api/certifier.hpp"
#include "api/outputs.hpp"
#include "api/reporter.hpp"
#include "api/user_formula.hpp"

namespace tutti {

/// Carries out the calls that need workers or a checker. It starts those when they are first
/// needed, brings them what the user has added since, and takes their answer back.
class Engine {
public:
    /// What it borrows from its solver.
    struct Parts {
        const Configuration& configuration;
        CallGuard& guard;
        StopSignal& stop;
        UserFormula& formula;
        Answer& answer;
        Outputs& outputs;
        Certifier& certifier;
        const Callbacks& callbacks;
        Reporter& reporter;
    };

    explicit Engine(Parts parts) : parts_(parts) {}

    void join(Leader& leader) { leader_ = &leader; }
    Machine& machine();
    /// For when the options that it rests on have changed.
    void forget_machine() { machine_.reset(); }

    /// Throws unless the formula may change now. Else keeps the user's next variables clear of
    /// those that simplification has added.
    void prepare_for_change();
    /// These throw what the next call would, for its proof or for its recording.
    void require_provable() const;
    void check_recording();

    Result call(Portfolio::Goal goal, Query query);
    /// Ends a call, or the reading of a file. An unknown result gets a reason if it has none.
    void conclude(Result result, std::string reason);
    /// After a satisfiable call.
    [[nodiscard]] Model model() { return portfolio_->model(); }
    /// The worker that holds every clause so far, or null if they are unsatisfiable.
    const Core* loaded_core();
    ProofCheck check_proof(const std::string& path);

private:
    [[nodiscard]] const Options& options() const { return parts_.configuration.common(); }
    [[nodiscard]] bool verifies() const;
    Portfolio& portfolio();
    void tell_how_to_repeat();
    Recording::Header identity();
    Portfolio::Request request(Portfolio::Goal goal, const Query& query, const StopSignal& stop);
    Result run_portfolio(Portfolio::Goal goal, Query query);
    Certifier::Surroundings certifier_surroundings();
    void verify(const Query& blamed);

    Parts parts_;
    Leader* leader_ = nullptr;  // only in a cluster
    std::unique_ptr<Machine> machine_;
    std::unique_ptr<Portfolio> portfolio_;
};

}  // namespace tutti
