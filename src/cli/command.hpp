#pragma once

#include "cli/arguments.hpp"
#include "cli/company.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/queries.hpp"
#include "cli/run_files.hpp"
#include "tutti/solver.hpp"

namespace tutti::cli {

/// One run of the command: reads the input, puts its questions to the solver, and answers.
class Command {
public:
    Command(Arguments arguments, Company& company)
        : arguments_(std::move(arguments)), company_(company), console_(arguments_.verbosity) {}

    /// Returns the exit code.
    int run();

private:
    int watch_and_solve();
    void read_and_solve();
    void note_formula();
    void extend_model();
    void choose_projection();
    void prepare_to_solve();
    bool answer_queries(const Cubes& cubes, bool last);
    void split();
    void enumerate();
    bool list_model(std::span<const int> model);
    void set_result(Result result);
    int conclude(const std::string& reason);
    void give_up(const std::string& reason);
    void write_statistics(const Report& report);
    void write_result(ProofSink& file);
    void print_verdict();
    [[nodiscard]] bool owes_models() const;

    Arguments arguments_;
    Company& company_;
    Console console_;
    Solver solver_;
    RunFiles files_{arguments_, solver_};
    std::optional<std::vector<int>> projection_;

    // `give_up` reads these on the monitor's thread, so they change only while the console is held.
    Result result_ = Result::unknown;
    Queries queries_{arguments_, solver_, console_};
    std::optional<std::uint64_t> formula_hash_;
    bool answer_printed_ = false;
    std::optional<Listed> listed_ = arguments_.models ? std::optional(Listed()) : std::nullopt;
};

}  // namespace tutti::cli
