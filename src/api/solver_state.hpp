#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "api/answer.hpp"
#include "api/certifier.hpp"
#include "api/outputs.hpp"
#include "api/user_formula.hpp"
#include "cluster/leader.hpp"
#include "io/output_kind.hpp"
#include "platform/resources.hpp"
#include "portfolio/portfolio.hpp"
#include "tutti/solver.hpp"

namespace tutti {

/// What stands behind a `Solver`: it checks that each call may be made now, and passes it on to the
/// formula, the answer, the outputs, the certifier or the portfolio.
class __attribute__((visibility("hidden"))) Solver::State {
public:
    State();

    void set_options(const std::vector<std::pair<std::string, std::string>>& options);
    void write_proof(const std::string& path);
    void write_proof(ProofSink& sink);
    void write_lrat(const std::string& path);
    void write_lrat(ProofSink& sink);
    void write_core(const std::string& path);
    void write_expansion(const std::string& path);
    void record(const std::string& path);
    void replay(const std::string& path);
    void check_recording();
    void join(Leader& leader) { leader_ = &leader; }
    void on_log(Outputs::LogListener listener) { outputs_.on_log(std::move(listener)); }
    void on_poll(std::function<bool()> should_stop);
    void on_learnt(std::size_t longest, std::function<void(std::span<const int>)> listener);

    void add_clause(std::span<const int> literals);
    void add_clauses(std::span<const int> clauses);
    void add_xor(std::span<const int> literals);
    InputSummary read_dimacs(const std::string& path, const QueryHandler& on_query);
    void set_phase(int literal);
    void freeze(int variable);
    void melt(int variable);

    void constrain(std::span<const int> clause);
    Result solve(std::span<const int> assumptions);
    Result simplify();
    int fixed(int literal);
    void for_each_clause(const std::function<void(std::span<const int>)>& visit);
    std::optional<std::vector<int>> propagate(std::span<const int> assumptions);
    std::optional<std::vector<int>> consequences(std::span<const int> assumptions);
    ProofCheck check_proof(const std::string& path);
    void interrupt() noexcept { stop_.request(); }
    void clear_interrupt() noexcept {
        if (condition_ != Condition::solving) stop_.clear();
    }

    [[nodiscard]] const Configuration& configuration() const { return configuration_; }
    [[nodiscard]] const UserFormula& formula() const { return formula_; }
    Answer& answer() { return answer_; }
    [[nodiscard]] const Certifier& certifier() const { return certifier_; }
    [[nodiscard]] Report report() const;

private:
    /// After `broken`, the workers may be in any state: memory ran out, or a callback threw.
    enum class Condition { idle, solving, broken };

    /// Keeps callbacks out during a call that leaves the solver whole, however it ends.
    class Busy {
    public:
        explicit Busy(Condition& condition) : condition_(condition) {
            condition_ = Condition::solving;
        }
        Busy(const Busy&) = delete;
        Busy& operator=(const Busy&) = delete;
        ~Busy() { condition_ = Condition::idle; }

    private:
        Condition& condition_;
    };

    Machine& machine();
    Portfolio& portfolio();
    void note_input(const std::string& path);
    std::unique_ptr<ProofSink> open_output(const std::string& path, OutputKind kind);
    void tell_how_to_repeat();
    Recording::Header recording_header();
    void require_idle() const;
    void require_unstarted(std::string_view what) const;
    void require_incremental(std::string_view what) const;
    void require_provable() const;
    [[nodiscard]] bool verifies() const;
    Certifier::Surroundings certifier_surroundings();
    void prepare_for_change();
    void prepare_to_add();
    std::vector<Lit> to_permanent(std::span<const int> literals);
    Result call(Portfolio::Goal goal, Query query);
    Portfolio::Request request(Portfolio::Goal goal, const Query& query, const StopSignal& stop);
    Result run_portfolio(Portfolio::Goal goal, Query query);
    void verify(const Query& blamed);
    const Core* loaded_host();
    void conclude(Result result, std::string reason);

    double born_;
    Condition condition_ = Condition::idle;
    Configuration configuration_;
    MemoryWatch memory_watch_;
    StopSignal stop_;
    UserFormula formula_;
    std::optional<std::vector<Lit>> constraint_;  // for the next call
    Answer answer_{formula_, [this] { return portfolio_->model(); },
                   [this]() -> TaskPool& { return machine().pool(); }};
    std::vector<std::string> inputs_;  // the files that it has read, which no output may replace
    Outputs outputs_;
    Certifier certifier_;
    Callbacks callbacks_;
    std::unique_ptr<Machine> machine_;
    Leader* leader_ = nullptr;  // only in a cluster

    mutable std::mutex report_mutex_;  // guards the rest against `report` on another thread
    std::unique_ptr<Portfolio> portfolio_;
    Result result_ = Result::unknown;
    std::string reason_;
    std::optional<std::uint32_t> winner_;
};

}  // namespace tutti
