// A plugin that makes Tutti the SAT solver of Yosys: docs/tools.md. It calls the library, since
// the equiv_* passes ask thousands of short questions about one growing formula.

#include <tutti/ipasir.h>

#include <memory>
#include <string>
#include <vector>

#include "kernel/satgen.h"

namespace {

class TuttiSat final : public ezSAT {
public:
    void clear() override {
        tutti_.reset(ipasir_init());
        ezSAT::clear();
    }

    bool solver(const std::vector<int>& shown, std::vector<bool>& values,
                const std::vector<int>& assumptions) override {
        preSolverCallback();
        const std::vector<int> shown_literals = literals_of(shown);
        const std::vector<int> assumed = literals_of(assumptions);
        std::vector<std::vector<int>> clauses;
        consumeCnf(clauses);
        for (const std::vector<int>& clause : clauses) {
            for (const int literal : clause) ipasir_add(tutti_.get(), literal);
            ipasir_add(tutti_.get(), 0);
        }
        for (const int literal : assumed) ipasir_assume(tutti_.get(), literal);
        tutti_set_option(tutti_.get(), "time", std::to_string(solverTimeout).c_str());

        const int answer = ipasir_solve(tutti_.get());
        // Most passes take a mere `false` for a proof.
        if (answer == 0) {
            const char* const error = tutti_last_error(tutti_.get());
            Yosys::log_error("Tutti has no answer: %s\n", error != nullptr ? error : "a limit");
        }
        if (answer != 10) return false;
        values.clear();
        for (const int literal : shown_literals)
            values.push_back(ipasir_val(tutti_.get(), literal) == literal);
        return true;
    }

private:
    /// This may add clauses.
    std::vector<int> literals_of(std::vector<int> expressions) {
        for (int& expression : expressions) expression = bind(expression);
        return expressions;
    }

    std::unique_ptr<void, void (*)(void*)> tutti_{ipasir_init(), ipasir_release};
};

struct Registration final : Yosys::SatSolver {
    Registration() : SatSolver("tutti") { Yosys::yosys_satsolver = this; }
    ezSAT* create() override { return new TuttiSat; }
} registration;

}  // namespace
