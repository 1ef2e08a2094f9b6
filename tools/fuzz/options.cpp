// Fuzzes option words, numbers, comma lists and restart policies. Whatever is accepted must also
// let a worker search.

#include <cstdlib>

#include "base/settings.hpp"
#include "search/worker.hpp"
#include "setup/configuration.hpp"
#include "tutti/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
    using namespace tutti;
    Configuration configuration;
    try {
        for (const auto& [name, value] : parse_settings({data, size}))
            configuration.set(find_option(name), value);
    } catch (const UsageError&) {
        return 0;
    }
    TaskPool pool;
    ClausePieces all_clauses(1);
    constexpr std::uint32_t variables = 4;
    for (unsigned signs = 0; signs < 1U << variables; ++signs) {
        std::vector<Lit> clause;
        for (const Var var : all_vars(variables))
            clause.emplace_back(var, (signs >> var.index() & 1) != 0);
        all_clauses[0].add(clause);
    }
    Worker worker(configuration.for_worker(1, 3), 0, nullptr);
    worker.adopt(std::make_shared<Generation>(0, VariableMap::identity(variables),
                                              std::move(all_clauses), Reconstruction(), pool));
    if (worker.search(100) == Result::satisfiable) std::abort();
    return 0;
}
