#include "io/formula_files.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/output_kind.hpp"

namespace tutti {
namespace {

/// Writes each list as a line that begins with `mark`, if `is_wanted` says so when its turn comes.
template <typename IsWanted>
void write_lines(std::string_view packed, std::string_view mark, ProofSink& file,
                 const IsWanted& is_wanted) {
    std::string line(mark);
    unpack(
        packed,
        [&](std::uint32_t variable, bool negative) {
            line.append(negative ? "-" : "").append(std::to_string(variable)) += ' ';
        },
        [&] {
            if (is_wanted()) file.write(line += "0\n");
            line = mark;
        });
}

void write_lines(std::string_view packed, std::string_view mark, ProofSink& file) {
    write_lines(packed, mark, file, [] { return true; });
}

}  // namespace

void write_core(std::span<const std::string_view> formula, std::uint32_t variables,
                std::span<const std::uint64_t> chosen, ProofSink& file) {
    file.write(concat(core_banner, "p cnf ", variables, ' ', chosen.size(), '\n'));
    std::uint64_t number = 0;
    for (const std::string_view piece : formula)
        write_lines(piece, "", file, [&] { return std::ranges::binary_search(chosen, ++number); });
    file.flush();
}

void write_expansion(const PackedClauses& clauses, std::uint32_t variables,
                     std::span<const std::pair<std::uint32_t, std::uint32_t>> renamed,
                     ProofSink& file) {
    file.write(expansion_banner);
    for (const auto& [from, to] : renamed)
        file.write(concat("c variable ", from, " is called ", to, " here\n"));
    file.write(concat("p cnf ", variables, ' ', std::ranges::count(clauses, '\0'), '\n'));
    write_lines(clauses, "", file);
    file.flush();
}

void write_cubes(std::span<const PackedClauses> clauses, const PackedClauses& xors,
                 const PackedBounds& bounds, std::span<const std::vector<int>> cubes,
                 ProofSink& file) {
    file.write(concat(cubes_banner, "p inccnf\n"));
    for (const PackedClauses& piece : clauses) write_lines(piece, "", file);
    write_lines(xors, "x ", file);
    for_each_bound(bounds, [&](std::span<const int> literals, std::int64_t bound) {
        std::string line = concat("k ", std::ssize(literals) - bound);
        for (const int literal : literals) line += ' ' + std::to_string(-literal);
        file.write(line + " 0\n");
    });
    PackedClauses packed;
    for (const std::vector<int>& cube : cubes) pack_clause(cube, packed);
    write_lines(packed, "a ", file);
    file.flush();
}

}  // namespace tutti
