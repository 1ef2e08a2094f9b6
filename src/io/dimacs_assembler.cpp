#include "io/dimacs_assembler.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "base/text.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

std::optional<std::uint64_t> count_in(std::string_view word) {
    std::uint64_t count = UINT64_MAX;  // kept if the number is larger still
    const char* const end = word.data() + word.size();
    if (std::from_chars(word.data(), end, count).ptr != end) return {};
    return count;
}

/// What a line that is not DIMACS CNF says about the file.
std::string diagnose(const std::string& line) {
    const std::string_view word = words_of(line).front();
    if (word == "a" || word == "e")
        return "a quantifier line: this is QDIMACS, and Tutti reads plain CNF";
    if (word == "h") return "a hard-clause line: this is WCNF (MaxSAT), and Tutti reads plain CNF";
    if (word == "w" && line.find('*') != std::string::npos)
        return "a weighted constraint, and Tutti reads only those that count literals";
    if (line.starts_with("version https://git-lfs"))
        return "this is a Git LFS pointer, not the file itself";
    return "expected a literal, a comment or a header, found " + quote(word);
}

}  // namespace

std::string DimacsAssembler::place(const Remark& remark) const {
    return concat(name_, ':', lines_ + remark.line + 1, ':', remark.column);
}

void DimacsAssembler::fail(const Remark& remark) const {
    const bool zero_byte = remark.text.find("\\x00") != std::string::npos;
    throw InputError(concat(place(remark), ": ", remark.text,
                            zero_byte ? "; if this is UTF-16, it needs its byte-order mark" : ""));
}

void DimacsAssembler::irregular(const Remark& remark) const {
    if (settings_.strict)
        fail({remark.line, remark.column, remark.text + " is not competition DIMACS"});
}

void DimacsAssembler::warn(const std::string& where, const std::string& problem,
                           const std::string& remedy) {
    if (settings_.strict) throw InputError(where + ": " + problem);
    note(where, problem, remedy);
}

void DimacsAssembler::note(const std::string& where, const std::string& problem,
                           const std::string& remedy) {
    file_.warnings.push_back(concat(where, ": warning: ", problem, "; ", remedy));
}

void DimacsAssembler::add(ScannedBlock block, bool last_line_open) {
    last_line_open_ = last_line_open;
    for (const ScannedBlock::Directive& directive : block.directives) {
        if (block.irregular && block.irregular->line < directive.remark.line)
            irregular(*block.irregular);
        follow(block, directive);
    }
    if (block.irregular) irregular(*block.irregular);
    if (block.error) {
        if (last_line_open && block.error->line == block.lines &&
            block.error->text.ends_with("'-'"))
            block.error->text = "the file is truncated: it ends inside a literal";
        fail(*block.error);
    }
    if (trailer_offset_) {
        check_trailer(block, *trailer_offset_);
        block.zeros -= block.numbers.size() - *trailer_offset_;
        block.numbers.resize(*trailer_offset_);
        trailer_offset_ = 0;
    }

    PackedFormula& formula = file_.formula;
    lines_ += block.lines;
    formula.clauses += block.zeros;
    formula.largest_variable = std::max(formula.largest_variable, block.largest_variable);
    if (block.numbers.empty()) return;
    bytes_ += block.numbers.size();
    formula.pieces.push_back(std::move(block.numbers));
    open_lines_ += block.open_line_ends.size();
    open_line_ends_.push_back(std::move(block.open_line_ends));
}

void DimacsAssembler::follow(const ScannedBlock& block, const ScannedBlock::Directive& directive) {
    using Kind = ScannedBlock::Directive::Kind;
    if (directive.kind == Kind::projection) read_projection(directive);
    else if (directive.kind == Kind::parity) read_xor(block, directive);
    else if (directive.kind == Kind::at_least || directive.kind == Kind::at_most)
        read_bound(block, directive);
    else if (directive.kind == Kind::query && incremental_) read_query(block, directive);
    else read_line(block, directive);
}

void DimacsAssembler::read_line(const ScannedBlock& block,
                                const ScannedBlock::Directive& directive) {
    const Remark& remark = directive.remark;
    if (words_of(remark.text) == std::vector<std::string_view>{"%"} && !trailer_offset_) {
        irregular({remark.line, remark.column, "a '%' line"});
        trailer_offset_ = directive.offset;
        return check_trailer(block, directive.offset);
    }
    if (lower_case(words_of(remark.text).front()) != "p")
        fail({remark.line, remark.column, diagnose(remark.text)});
    if (header_)
        fail({remark.line, remark.column, "a second header; the first is at " + header_->place});
    if (directive.offset > 0 || !file_.formula.empty())
        fail({remark.line, remark.column, "the header must come before the clauses"});
    read_header(remark);
}

/// SATLIB files end in `%` and `0`. Clauses after that would be dropped silently by one reader and
/// kept by another.
void DimacsAssembler::check_trailer(const ScannedBlock& block, std::size_t offset) const {
    if (block.numbers.find_first_not_of('\0', offset) != std::string::npos)
        throw InputError(name_ + ": literals follow the '%' line that ends the formula");
}

void DimacsAssembler::read_header(const Remark& remark) {
    std::string line = lower_case(remark.text);
    if (line != remark.text) irregular({remark.line, remark.column, "an upper-case header"});
    for (std::size_t at = 0; (at = line.find("\xc2\xa0")) != std::string::npos;)
        line.replace(at, 2, " ");
    const std::vector<std::string_view> words = words_of(line);
    const auto refuse = [&](const std::string& cause) {
        fail({remark.line, remark.column, cause});
    };

    incremental_ = words.size() == 2 && words[1] == "inccnf";
    if (incremental_) {
        irregular({remark.line, remark.column, "incremental CNF"});
        header_ = {0, UINT64_MAX, place(remark)};
        return;
    }
    if (words.size() > 1 && words[1].starts_with("wcnf"))
        refuse("this is WCNF (MaxSAT), and Tutti reads plain CNF");
    if (words.size() > 1 && words[1] != "cnf" && words[1] != "knf" && words[1] != "cnf+")
        refuse("the format is " + quote(words[1]) + ", and Tutti reads 'cnf', 'knf' and 'cnf+'");
    if (words.size() > 1 && words[1] != "cnf")
        irregular({remark.line, remark.column, "this format"});
    const bool complete = words.size() == 4 || (words.size() > 4 && words[4] == "c");
    if (!complete || !count_in(words[2]) || !count_in(words[3]))
        refuse("expected 'p cnf VARIABLES CLAUSES', found " + quote(remark.text));
    if (words.size() > 4) irregular({remark.line, remark.column, "a comment after the header"});
    header_ = {*count_in(words[2]), *count_in(words[3]), place(remark)};
    if (header_->variables > largest_dimacs_variable)
        refuse(
            concat(quote(words[2]), " variables are above the limit of ", largest_dimacs_variable));
    file_.declared_variables = static_cast<std::uint32_t>(header_->variables);
}

void DimacsAssembler::check_start(const ScannedBlock& block,
                                  const ScannedBlock::Directive& directive,
                                  std::string_view kind) const {
    const Remark& remark = directive.remark;
    const auto refuse = [&](const std::string& cause) {
        fail({remark.line, remark.column, cause});
    };
    if (trailer_offset_)
        refuse(concat("this ", kind, " follows the '%' line that ends the formula"));
    const bool after_tag =
        !query_offsets_.empty() && query_offsets_.back() == bytes_ + directive.offset;
    if (after_tag ||
        (directive.offset > 0 ? block.numbers[directive.offset - 1] != '\0' : ends_inside_clause()))
        refuse(concat(query_offsets_.empty() ? "the clause" : "the clause or query",
                      " before this ", kind, " lacks its closing 0"));
}

/// The query's literals stay among the clauses until `split_at_queries`, since they may go on in a
/// later block.
void DimacsAssembler::read_query(const ScannedBlock& block,
                                 const ScannedBlock::Directive& directive) {
    check_start(block, directive, "query");
    PackedFormula& before = file_.queries.emplace_back().clauses_before;
    before.xors = std::exchange(file_.formula.xors, {});
    before.bounds = std::exchange(file_.formula.bounds, {});
    query_offsets_.push_back(bytes_ + directive.offset);
    last_query_place_ = place(directive.remark);
}

/// CryptoMiniSat's `x1 -2 3 0`. The header counts it as a clause.
void DimacsAssembler::read_xor(const ScannedBlock& block,
                               const ScannedBlock::Directive& directive) {
    const Remark& remark = directive.remark;
    irregular({remark.line, remark.column, "an XOR constraint"});
    check_start(block, directive, "XOR constraint");
    if (directive.literals.empty() && !std::exchange(told_of_empty_xor_, true))
        warn(place(remark), "an empty XOR constraint",
             "reading it as false, like an empty clause, though some solvers skip it");
    file_.formula.xors.push_back(directive.literals);
    count_constraint(directive.literals);
}

/// KNF's `k 2 1 -2 3 0` (Reeves, Heule and Bryant 2024), or a comparison.
void DimacsAssembler::read_bound(const ScannedBlock& block,
                                 const ScannedBlock::Directive& directive) {
    irregular({directive.remark.line, directive.remark.column, "a cardinality constraint"});
    std::vector<int> literals = directive.continues ? take_open_clause() : std::vector<int>();
    literals.insert(literals.end(), directive.literals.begin(), directive.literals.end());
    check_start(block, directive, "cardinality constraint");
    const bool at_most = directive.kind == ScannedBlock::Directive::Kind::at_most;
    (at_most ? pack_at_most : pack_at_least)(literals, directive.bound, file_.formula.bounds);
    count_constraint(literals);
}

/// That of the last line of the blocks so far.
std::vector<int> DimacsAssembler::take_open_clause() {
    std::vector<PackedClauses>& pieces = file_.formula.pieces;
    PackedClauses open;
    while (ends_inside_clause()) {
        const std::vector<std::size_t>& line_ends = open_line_ends_.back();
        const std::size_t start =
            std::max(pieces.back().rfind('\0') + 1, line_ends.empty() ? 0 : line_ends.back());
        open.insert(0, pieces.back(), start);
        pieces.back().resize(start);
        if (start > 0) break;
        pieces.pop_back();
        open_line_ends_.pop_back();
    }
    bytes_ -= open.size();
    return literals_of(open);
}

void DimacsAssembler::count_constraint(std::span<const int> literals) {
    for (const int literal : literals)
        file_.declared_variables = std::max(file_.declared_variables, variable_of(literal));
    ++file_.formula.clauses;
}

/// To DIMACS this is a comment, so even strict reading lets a faulty one pass.
void DimacsAssembler::read_projection(const ScannedBlock::Directive& directive) {
    const Remark& remark = directive.remark;
    if (!remark.text.empty()) {
        if (!std::exchange(told_of_faulty_projection_, true))
            note(place(remark), remark.text, "reading such lines as plain comments");
        return;
    }
    if (!file_.projection) projection_place_ = place(remark);
    std::vector<int>& variables = file_.projection ? *file_.projection : file_.projection.emplace();
    variables.insert(variables.end(), directive.literals.begin(), directive.literals.end());
}

void DimacsAssembler::settle_projection() {
    if (!file_.projection || file_.projection->empty()) return;
    std::vector<int>& variables = *file_.projection;
    std::sort(variables.begin(), variables.end());
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    const std::uint32_t known = std::max(file_.declared_variables, file_.formula.largest_variable);
    if (variable_of(variables.back()) > known)
        note(projection_place_,
             concat("the projection names variable ", variables.back(), ", but the formula has ",
                    known),
             "it may take either value");
}

void DimacsAssembler::check_last_query() const {
    if (query_offsets_.empty()) return;
    std::size_t start = bytes_;
    const std::vector<PackedClauses>& pieces = file_.formula.pieces;
    for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
        start -= piece->size();
        const std::size_t zero = piece->rfind('\0');
        if (zero != std::string::npos && start + zero >= query_offsets_.back()) return;
    }
    throw InputError(last_query_place_ +
                     ": the query lacks its closing 0, or the file is truncated");
}

/// No clause or query spans pieces by now.
void DimacsAssembler::split_at_queries() {
    const std::vector<PackedClauses> pieces = std::exchange(file_.formula.pieces, {});
    std::size_t offset = 0;
    std::size_t next = 0;
    for (std::string_view piece : pieces) {
        const auto take = [&](std::size_t size) {
            const std::string_view front = piece.substr(0, size);
            piece.remove_prefix(front.size());
            offset += front.size();
            return front;
        };
        while (!piece.empty() && next < query_offsets_.size()) {
            DimacsFile::Query& query = file_.queries[next];
            if (offset == query_offsets_[next]) {
                query.assumptions = literals_of(take(piece.find('\0') + 1));
                ++next;
            } else {
                query.clauses_before.largest_variable = file_.formula.largest_variable;
                query.clauses_before.pieces.emplace_back(take(query_offsets_[next] - offset));
            }
        }
        if (!piece.empty()) file_.formula.pieces.emplace_back(piece);
    }
    file_.formula.clauses -= file_.queries.size();
}

bool DimacsAssembler::ends_inside_clause() const {
    return !file_.formula.pieces.empty() && file_.formula.pieces.back().back() != '\0';
}

void DimacsAssembler::settle_clause_ends() {
    std::uint64_t& clauses = file_.formula.clauses;
    const std::string end = concat(name_, ':', lines_, ":1");
    const auto header_says = [&](std::uint64_t count) {
        return header_ && header_->clauses == count;
    };
    const bool open = ends_inside_clause();
    if (open && last_line_open_ && !trailer_offset_)
        throw InputError(end + ": the file is truncated: it ends inside a clause");

    if (open && header_says(clauses + 1)) {
        warn(end, "the last clause lacks its closing 0",
             "reading it as complete, since the header's count agrees");
        file_.formula.pieces.back() += '\0';
        ++clauses;
    } else if (open_lines_ > 0 && header_says(clauses + open_lines_)) {
        warn(header_->place, concat(open_lines_, " lines lack their closing 0"),
             "reading each as one clause, since only that gives the header's count");
        close_open_lines();
    } else if (open) {
        throw InputError(end + ": the file is truncated: its last clause lacks the closing 0");
    } else if (open_lines_ > 0 && header_ && !incremental_ && header_->clauses > clauses) {
        throw InputError(concat(header_->place, ": the file is ambiguous: the header announces ",
                                header_->clauses, " clauses, but there are ", clauses, ", or ",
                                clauses + open_lines_,
                                " if the lines without a closing 0 are clauses"));
    }
}

void DimacsAssembler::close_open_lines() {
    for (std::size_t i = 0; i < open_line_ends_.size(); ++i) {
        PackedClauses& piece = file_.formula.pieces[i];
        PackedClauses closed;
        std::size_t from = 0;
        for (const std::size_t to : open_line_ends_[i]) {
            closed.append(piece, from, to - from) += '\0';
            from = to;
        }
        piece = closed.append(piece, from);
    }
    file_.formula.clauses += open_lines_;
}

/// Moves the rest of a clause that spans pieces to the piece in which it began.
void DimacsAssembler::join_pieces() {
    std::vector<PackedClauses> whole;
    for (PackedClauses& piece : file_.formula.pieces) {
        if (!whole.empty() && whole.back().back() != '\0') {
            const std::size_t rest = std::min(piece.find('\0'), piece.size() - 1) + 1;
            whole.back().append(piece, 0, rest);
            piece.erase(0, rest);
        }
        if (!piece.empty()) whole.push_back(std::move(piece));
    }
    file_.formula.pieces = std::move(whole);
}

/// A cut copy of an unsatisfiable file is usually satisfiable, and only the header can tell.
void DimacsAssembler::check_counts(const Header& header) {
    const PackedFormula& formula = file_.formula;
    const std::string counts = concat("the header announces ", header.clauses,
                                      " clauses, but there are ", formula.clauses);
    if (formula.clauses > header.clauses) warn(header.place, counts, "all of them are used");
    if (formula.clauses < header.clauses) {
        if (!settings_.relaxed)
            throw InputError(concat(header.place, ": ", counts,
                                    ": the file may be cut short; if it is whole, use --relaxed"));
        warn(header.place, counts, "the file may be cut short");
    }
    if (formula.largest_variable > header.variables)
        warn(header.place,
             concat("the header announces ", header.variables, " variables, but ",
                    formula.largest_variable, " is used"),
             "the model will cover it");
}

DimacsFile DimacsAssembler::finish() && {
    const PackedFormula& formula = file_.formula;
    if (!header_ && formula.empty())
        throw InputError(name_ + ":1:1: the file is empty: it has no header and no clause");
    check_last_query();
    settle_clause_ends();
    join_pieces();
    settle_projection();

    if (incremental_) split_at_queries();
    else if (header_) check_counts(*header_);
    else warn(name_ + ":1:1", "there is no 'p cnf' header", "reading the clauses as they stand");
    return std::move(file_);
}

}  // namespace tutti
