#include "checkpoint/hand_over.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/decompress.hpp"
#include "io/encoding.hpp"
#include "io/output_kind.hpp"

namespace tutti {
namespace {

std::string text_of(const std::string& path, const std::string& name) {
    return reading(name, [&] {
        const StopSignal never;
        std::string trailing_bytes;
        std::string encoding;
        return read_rest(*decoded(decompressed(open_file(path, never), trailing_bytes), encoding));
    });
}

/// Takes the words of one line. Returns what is wrong with them, if anything.
std::string take_line(std::span<const std::string_view> words, LitMap<Flag>& is_true) {
    if (words.empty() || words[0].starts_with('c')) return "";
    if (words[0] == "s" || words[0] == "v") words = words.subspan(1);
    for (const std::string_view word : words) {
        if (word == "SAT" || word == "SATISFIABLE" || word == "0") continue;
        const std::optional<int> literal = parse_number<int>(word);
        if (!literal) return "expected the literals of a model, found " + quote(word);
        const std::uint32_t index = variable_of(*literal) - 1;
        if (index >= is_true.variables())
            return concat("the simplified formula of this checkpoint has no variable ", index + 1);
        const Lit lit(Var(index), *literal < 0);
        if (is_true[~lit]) return concat("variable ", index + 1, " has both values");
        is_true[lit] = true;
    }
    return "";
}

}  // namespace

void write_simplified(const StoredGeneration& generation, ProofSink& file) {
    std::size_t clauses = 0;
    for (const ClauseList& piece : generation.clauses) clauses += piece.size();
    file.write(concat(simplified_banner, "p cnf ", generation.map.variables(), ' ', clauses, '\n'));
    const DratFormat as_text{false, {}};  // numbers the variables from 1
    for (const ClauseList& piece : generation.clauses) {
        std::string lines;
        for (const Lits clause : piece) as_text.append(DratFormat::Step::add, clause, lines);
        file.write(lines);
    }
    file.flush();
}

VarMap<Flag> read_model(const std::string& path, const StoredGeneration& generation) {
    const std::string name = path == "-" ? "<stdin>" : path;
    const std::string text = text_of(path, name);
    LitMap<Flag> is_true(generation.map.variables(), false);
    std::size_t number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        if (const std::string fault = take_line(words_of(line), is_true); !fault.empty())
            throw InputError(concat(name, ':', number, ": ", fault));
    }

    VarMap<Flag> values(generation.map.variables());
    for (const Var var : all_vars(values.variables())) values[var] = is_true[Lit(var)];
    const auto holds = [&](Lit lit) { return values[lit.var()] != lit.negative(); };
    number = 0;
    for (const ClauseList& piece : generation.clauses)
        for (const Lits clause : piece)
            if (++number; std::ranges::none_of(clause, holds))
                throw InputError(concat(name, ": this falsifies clause ", number,
                                        " of the checkpoint's simplified formula; a checkpoint "
                                        "that has been resumed since has another one"));
    return values;
}

}  // namespace tutti
