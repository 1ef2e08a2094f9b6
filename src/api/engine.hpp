#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "api/answer.hpp"
#include "api/call_guard.hpp"
#include "api/certifier.hpp"
#include "api/inheritance.hpp"
#include "api/keeper.hpp"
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
        Configuration& configuration;
        CallGuard& guard;
        StopSignal& stop;
        UserFormula& formula;
        Answer& answer;
        Outputs& outputs;
        Certifier& certifier;
        const Callbacks& callbacks;
        Reporter& reporter;
        Inheritance& inheritance;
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
    /// The same as the first, for a proof that the user names apart from a checkpoint.
    void require_own_proof() const;

    /// Has the first call keep a checkpoint.
    void keep_checkpoint(Keeper::Paths paths);
    [[nodiscard]] bool keeps_checkpoint() const { return to_keep_.has_value(); }
    /// What the workers know, or would go on from. Nothing before there is a generation.
    [[nodiscard]] std::optional<Knowledge> knowledge() const;
    /// The formula as it stands: after a call that kept a checkpoint, as it stands in that.
    std::optional<StoredGeneration> simplified();
    /// Takes values of that formula's variables for the answer.
    void accept_model(StoredGeneration formula, const VarMap<Flag>& values);

    Result solve(Query query) { return call({Portfolio::Goal::solve, std::move(query)}); }
    /// `unsatisfiable` says that the cubes have no model, and `satisfiable` for a list of models
    /// that it has at least one, and was not stopped.
    Result solve(Agenda& agenda);
    /// `afterwards` is as for `Portfolio::Request`.
    Result simplify(std::function<void(Worker&)> afterwards = nullptr) {
        return call({Portfolio::Goal::simplify, {}, nullptr, std::move(afterwards)});
    }
    /// Whether the formula is known to be unsatisfiable.
    [[nodiscard]] bool refuted() const { return refuted_; }
    /// Ends a call, or the reading of a file. An unknown result gets a reason if it has none.
    void conclude(Result result, std::string reason);
    /// After a satisfiable call.
    [[nodiscard]] Model model() {
        return accepted_ ? *std::exchange(accepted_, {}) : portfolio_->model();
    }
    /// The worker that holds every clause so far, or null if they are unsatisfiable.
    const Core* loaded_core();
    ProofCheck check_proof(const std::string& path);

private:
    struct Call {
        Portfolio::Goal goal;
        Query query{};
        Agenda* agenda = nullptr;
        std::function<void(Worker&)> afterwards{};
    };

    Result call(Call asked);
    [[nodiscard]] const Options& options() const { return parts_.configuration.common(); }
    [[nodiscard]] bool verifies() const;
    void require_startable(const Call& asked) const;
    void open_checkpoint(const Call& asked, std::optional<Keeper>& keeper);
    [[nodiscard]] Purpose purpose_of(const Call& asked) const;
    void choose_proof_format();
    void choose_preset(const Agenda* agenda);
    void start();
    Portfolio& portfolio();
    void tell_how_to_repeat();
    Recording::Header identity();
    Portfolio::Request request(const Call& asked, const StopSignal& stop);
    Result run_portfolio(Call asked, Keeper* keeper);
    Result serve_in_legs(const Call& asked, Keeper* keeper, const StopSignal& early_stop);
    bool find_first_model(Agenda& agenda);
    Result settle(Agenda& agenda, Result result);
    Certifier::Surroundings certifier_surroundings();
    void verify(const Query& blamed);

    Parts parts_;
    Leader* leader_ = nullptr;  // only in a cluster
    std::unique_ptr<Machine> machine_;
    std::optional<ProofSink*> proof_;       // set at the start; null if there is no proof
    std::unique_ptr<Portfolio> portfolio_;  // also null between two legs
    bool refuted_ = false;

    std::optional<Keeper::Paths> to_keep_;
    std::string kept_path_;  // of the last call's checkpoint, until anything changes
    std::optional<Model> accepted_;
};

}  // namespace tutti
