#include "io/output_kind.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "platform/files.hpp"

namespace tutti {
namespace {

constexpr const char* proof_attribute = "user.tutti.proof";
/// Expansions from 0.5.0 begin with this.
constexpr std::string_view stored_expansion_banner =
    "c XOR constraints as clauses, written by Tutti\n";
constexpr std::string_view text_proof_letters = "-0123456789d \n";

std::string start_of(const std::string& path) { return read_part(path, 0, telling_bytes); }

std::size_t hash_of_start(std::string_view start) { return std::hash<std::string_view>()(start); }

bool is_marked_as_proof(const std::string& path, std::string_view start) {
    return attribute_of(path, proof_attribute) == hash_of_start(start);
}

bool begins_or_is_cut_in(std::string_view start, std::string_view banner) {
    return start.starts_with(banner) || banner.starts_with(start);
}

bool has_only(std::string_view text, std::string_view letters) {
    return text.find_first_not_of(letters) == std::string_view::npos;
}

/// Steps are `a` or `d` and a list that ends in a zero byte; an addition in LRAT has two lists.
/// Text has no zero byte, and so not even one whole step.
bool is_binary_proof(const std::string& path, int lists_in_addition) {
    std::ifstream file(path, std::ios::binary);
    bool has_step = false;
    for (std::size_t seen = 0; seen < telling_bytes; has_step = true) {
        const int letter = file.get();
        if (letter != 'a' && letter != 'd') return has_step && file.eof();
        for (int list = letter == 'a' ? lists_in_addition : 1; list > 0; --list) {
            file.ignore(std::numeric_limits<std::streamsize>::max(), '\0');
            if (!file.good()) return has_step;
            seen += static_cast<std::size_t>(file.gcount());
        }
    }
    return true;
}

/// The only line of an LRAT proof: an id, the empty clause, and hints that are smaller ids.
bool is_lone_lrat_step(std::string_view start) {
    const std::vector<std::string_view> words = words_of(start);
    if (words.size() < 4 || words[1] != "0" || start.find('\n') + 1 != start.size()) return false;
    const auto id_in = [](std::string_view word) { return parse_number<int>(word).value_or(0); };
    return std::all_of(words.begin() + 2, words.end() - 1, [&](std::string_view hint) {
        return id_in(hint) > 0 && id_in(hint) < id_in(words[0]);
    });
}

/// Lines of numbers that end in 0 may as well be a formula. Only a deletion, or the empty clause
/// at the very end, shows that they are not.
bool is_text_proof(const std::string& path, std::string_view start) {
    if (!has_only(start, text_proof_letters)) return false;
    std::ifstream file(path, std::ios::binary);
    bool deletes = false;
    std::size_t seen = 0;
    for (std::string line; std::getline(file, line) && !(deletes && seen > telling_bytes);) {
        seen += line.size() + 1;
        deletes = deletes || line.starts_with("d ") || line.find(" d ") != std::string::npos;
        if (file.eof()) break;  // cut inside this line
        if (line == "0") return deletes || file.peek() == std::ifstream::traits_type::eof();
        if (!line.ends_with(" 0")) return false;
    }
    return deletes || is_lone_lrat_step(start);
}

bool is_result(std::string_view start) {
    constexpr std::string_view satisfiable = "SAT\n";
    if (!start.starts_with(satisfiable))
        return std::ranges::any_of(std::array<std::string_view, 3>{"SAT", "UNSAT\n", "INDET\n"},
                                   [&](std::string_view text) { return text.starts_with(start); });
    start.remove_prefix(satisfiable.size());
    if (start.ends_with("0\n")) start.remove_suffix(1);
    return has_only(start, "-0123456789 ");
}

/// A cut document is no JSON, so this goes by the first lines.
bool is_statistics(std::string_view start) {
    constexpr std::array<std::string_view, 4> beginnings{
        "{", R"(  "version": ")", R"(  "input": ")", R"(  "deterministic": )"};
    const std::vector<std::string_view> lines = split(start, '\n');
    return lines.size() >= beginnings.size() && lines[0] == "{" &&
           std::equal(
               beginnings.begin(), beginnings.end(), lines.begin(),
               [](std::string_view a, std::string_view line) { return line.starts_with(a); });
}

}  // namespace

std::string_view name_of(OutputKind kind) {
    constexpr std::array<std::string_view, 10> names{"proof",
                                                     "proof",
                                                     "recording",
                                                     "core",
                                                     "expansion",
                                                     "result",
                                                     "file of statistics",
                                                     "checkpoint",
                                                     "simplified formula",
                                                     "file of cubes"};
    return names.at(static_cast<std::size_t>(kind));
}

bool holds_lrat(const std::string& path) {
    const std::string start = start_of(path);
    if (!has_only(start, text_proof_letters))
        return is_binary_proof(path, 2) && !is_binary_proof(path, 1);
    const std::string_view line = std::string_view(start).substr(0, start.find('\n'));
    return line.find(" d ") != std::string_view::npos || line.find(" 0 ") != std::string_view::npos;
}

bool holds_output(const std::string& path, OutputKind kind) {
    const std::string start = start_of(path);
    if (start.empty()) return false;
    if (is_proof(kind))
        return is_marked_as_proof(path, start) || is_binary_proof(path, 1) ||
               is_binary_proof(path, 2) || is_text_proof(path, start);
    if (kind == OutputKind::result) return is_result(start);
    if (kind == OutputKind::statistics) return is_statistics(start);
    if (kind == OutputKind::recording) return begins_or_is_cut_in(start, "tutti-record ");
    if (kind == OutputKind::checkpoint) return begins_or_is_cut_in(start, checkpoint_banner);
    if (kind == OutputKind::simplified) return begins_or_is_cut_in(start, simplified_banner);
    if (kind == OutputKind::cubes) return begins_or_is_cut_in(start, cubes_banner);
    if (kind == OutputKind::core) return begins_or_is_cut_in(start, core_banner);
    return begins_or_is_cut_in(start, expansion_banner) ||
           start.starts_with(stored_expansion_banner);
}

void mark_as_proof(int descriptor, std::string_view start) {
    set_attribute(descriptor, proof_attribute, hash_of_start(start));
}

}  // namespace tutti
