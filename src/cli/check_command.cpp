#include "cli/check_command.hpp"

#include <cstdlib>

#include "cli/monitor.hpp"
#include "cli/setup.hpp"

namespace tutti::cli {
namespace {

ProofCheck stopped_by(std::string reason) {
    ProofCheck check;
    check.reason = std::move(reason);
    return check;
}

}  // namespace

int CheckCommand::run() {
    try {
        return watch_and_check();
    } catch (...) {
        files_.abandon_unopened();
        throw;
    }
}

int CheckCommand::watch_and_check() {
    const Monitor::Limits limits = configure(solver_, arguments_, console_);
    files_.open_before_input();
    console_.comment(std::string("Tutti ") + version());

    ProofCheck check;
    try {
        Monitor monitor(solver_, console_, limits, [this](const std::string& why) {
            try {
                conclude(stopped_by(why));
            } catch (const std::exception& error) {
                complain(std::string("tutti: ") + error.what());
            }
            std::_Exit(1);
        });
        check = read_and_check();
        if (check.verdict == ProofCheck::Verdict::stopped && !monitor.reason().empty())
            check.reason = monitor.reason();
    } catch (const std::bad_alloc&) {
        check = stopped_by("out of memory");
    } catch (const Monitor::NoThread&) {
        check = stopped_by(Monitor::NoThread::reason);
    }
    return conclude(check);
}

ProofCheck CheckCommand::read_and_check() {
    const auto on_query = [](const Cubes& /*queries*/, bool /*last*/) -> bool {
        throw UsageError("--check does not apply to incremental CNF");
    };
    if (!read_formula(solver_, arguments_, console_, on_query)) return stopped_by("interrupted");
    files_.open_after_input();
    return solver_.check_proof(arguments_.check);
}

int CheckCommand::conclude(const ProofCheck& check) {
    files_.abandon_unopened();
    for (const std::string& warning : check.warnings) complain(warning);
    if (check.verdict == ProofCheck::Verdict::rejected) complain(check.reason);
    if (check.verdict == ProofCheck::Verdict::stopped)
        complain("tutti: the check was stopped: " + check.reason);
    console_.verdict(check.verified() ? "VERIFIED" : "NOT VERIFIED");
    return check.verified() ? 0 : 1;
}

}  // namespace tutti::cli
