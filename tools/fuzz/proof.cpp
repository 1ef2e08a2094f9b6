// Fuzzes the DRAT reader and the checker behind it. The input is a formula, then '|', then a proof.
// Besides crashes, it looks for a proof whose reading depends on where the buffer ends, and for one
// that is accepted although its LRAT is not.

#include <cstdlib>
#include <utility>

#include "base/packed_clauses.hpp"
#include "certify/certify.hpp"
#include "certify/drat_reader.hpp"
#include "support/lrat_checker.hpp"
#include "support/solving.hpp"

namespace {

using namespace tutti;

std::string steps_of(const std::string& proof, std::size_t buffer_size) {
    const std::unique_ptr<ByteSource> source = open_memory(proof);
    certify::DratReader reader(*source, "proof", buffer_size);
    std::string steps;
    try {
        for (certify::ProofStep step; reader.next(step); pack_clause(step.literals, steps))
            steps += std::to_string(step.place.position) + (step.deletion ? 'd' : 'a');
    } catch (const certify::MalformedProof& error) {
        steps += error.what();
    }
    return steps;
}

/// A letter is a variable, negated if it is a capital. Any other byte ends a clause.
test::Formula formula_in_letters(std::string_view letters) {
    test::Formula formula;
    test::Literals clause;
    for (const char letter : letters) {
        if (letter >= 'a' && letter <= 'z') clause.push_back(letter - 'a' + 1);
        else if (letter >= 'A' && letter <= 'Z') clause.push_back('A' - letter - 1);
        else formula.push_back(std::exchange(clause, {}));
    }
    return formula;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
    const std::string_view bytes(data, size);
    const std::size_t bar = bytes.find('|');
    const std::string proof(bytes.substr(bar + 1));
    if (steps_of(proof, 4096) != steps_of(proof, 1 + size % 7)) std::abort();

    const test::Formula formula = formula_in_letters(bytes.substr(0, bar));
    PackedClauses packed;
    for (const test::Literals& clause : formula) pack_clause(clause, packed);
    const std::string_view piece = packed;
    test::StringSink lrat;
    certify::Settings settings;
    settings.most_checkers = 1 + static_cast<std::uint32_t>(size % 3);
    settings.round_ticks = 500;
    settings.lrat = &lrat;
    settings.binary_lrat = size % 2 == 0;
    TaskPool pool;
    const ProofCheck check = certify::check_proof({&piece, 1}, *open_memory(proof), "proof",
                                                  settings, pool, StopSignal());
    if (check.verified() &&
        !test::check_lrat(formula, lrat.bytes, settings.binary_lrat).error.empty())
        std::abort();

    settings.lrat = nullptr;
    settings.reads_witnesses = true;
    if (certify::check_proof({&piece, 1}, *open_memory(proof), "proof", settings, pool,
                             StopSignal())
            .verified() &&
        test::brute_force(formula))
        std::abort();
    return 0;
}
