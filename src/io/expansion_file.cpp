#include "io/expansion_file.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/output_kind.hpp"

namespace tutti {

void write_expansion(const PackedClauses& clauses, std::uint32_t variables,
                     std::span<const std::pair<std::uint32_t, std::uint32_t>> renamed,
                     ProofSink& file) {
    file.write(expansion_banner);
    for (const auto& [from, to] : renamed)
        file.write(concat("c variable ", from, " is called ", to, " here\n"));
    file.write(concat("p cnf ", variables, ' ', std::ranges::count(clauses, '\0'), '\n'));
    std::string line;
    unpack(
        clauses,
        [&](std::uint32_t variable, bool negative) {
            line.append(negative ? "-" : "").append(std::to_string(variable)) += ' ';
        },
        [&] {
            file.write(line += "0\n");
            line.clear();
        });
    file.flush();
}

}  // namespace tutti
