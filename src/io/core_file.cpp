#include "io/core_file.hpp"

#include "base/text.hpp"
#include "io/output_kind.hpp"

namespace tutti {

void write_core(std::span<const PackedClauses> formula, std::uint32_t variables,
                std::span<const std::uint64_t> chosen, ProofSink& file) {
    file.write(concat(core_banner, "p cnf ", variables, ' ', chosen.size(), '\n'));
    std::uint64_t number = 1;
    const auto wanted = [&] { return !chosen.empty() && chosen.front() == number; };
    std::string text;
    const auto on_literal = [&](std::uint32_t variable, bool negative) {
        if (wanted()) text.append(negative ? "-" : "").append(std::to_string(variable)) += ' ';
    };
    const auto on_end = [&] {
        if (wanted()) {
            text += "0\n";
            chosen = chosen.subspan(1);
        }
        ++number;
    };
    for (const PackedClauses& piece : formula) {
        unpack(piece, on_literal, on_end);
        file.write(text);
        text.clear();
    }
    file.flush();
}

}  // namespace tutti
