#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "formula/input.hpp"
#include "portfolio/team.hpp"
#include "tutti/solver.hpp"

namespace tutti {

/// What stands behind a `Solver`: it keeps the user's clauses and numbers, checks each call, and
/// has the team do the work.
class __attribute__((visibility("hidden"))) Solver::State {
public:
    State();

    void set_option(std::string_view name, std::string_view value);
    void write_proof(std::unique_ptr<ProofSink> owned, ProofSink& sink);
    void add_clause(std::span<const int> literals);
    InputSummary read_dimacs(const std::string& path);
    Result solve();
    [[nodiscard]] bool value(int literal) const;
    [[nodiscard]] Report report() const;
    void require_unstarted(std::string_view what) const;

    Configuration configuration;
    StopSignal stop;
    Input input;
    std::function<void(int, std::string_view)> log_listener;

private:
    Machine& machine();
    Team& team();
    void log(int level, std::string_view line);
    void prepare_for_change();
    Result run_team();
    void conclude(Result result, std::string reason);

    double born_;
    std::unique_ptr<Machine> machine_;
    std::unique_ptr<ProofSink> owned_proof_;
    ProofSink* proof_ = nullptr;
    std::optional<Model> model_;
    std::mutex log_mutex_;

    mutable std::mutex report_mutex_;  // guards the rest against `report` on another thread
    std::unique_ptr<Team> team_;
    Result result_ = Result::unknown;
    std::string reason_;
    std::optional<std::uint32_t> winner_;
};

}  // namespace tutti
