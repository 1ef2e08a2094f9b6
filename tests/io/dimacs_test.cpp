#include "io/dimacs.hpp"

#include <gtest/gtest.h>

#include <array>
#include <utility>

#include "base/text.hpp"
#include "io/line_blocks.hpp"
#include "support/formulas.hpp"
#include "tutti/error.hpp"

namespace tutti::test {
namespace {

using namespace std::string_literals;

struct Parsed {
    Formula formula;
    std::vector<std::string> warnings;
    std::string error;
    std::optional<Literals> projection = std::nullopt;

    bool operator==(const Parsed&) const = default;
};

// The first number of a row of `Parsed::formula` that is no clause.
constexpr int query_row = INT32_MIN;
constexpr int xor_row = 0;

void append_row(int tag, Literals literals, Formula& rows) {
    literals.insert(literals.begin(), tag);
    rows.push_back(literals);
}

void append_rows(const PackedFormula& formula, Formula& rows) {
    for (const PackedClauses& piece : formula.pieces) {
        Literals clause;
        unpack(
            piece,
            [&](std::uint32_t number, bool negative) {
                clause.push_back(static_cast<int>(number) * (negative ? -1 : 1));
            },
            [&] { rows.push_back(std::exchange(clause, {})); });
        EXPECT_TRUE(clause.empty());
    }
    for (const Literals& literals : formula.xors) append_row(xor_row, literals, rows);
}

Parsed parse_in_blocks(const std::string& text, DimacsSettings settings, std::uint32_t slots) {
    TaskPool pool(slots);
    Parsed parsed;
    try {
        const DimacsFile file = read_dimacs(open_memory(text), "f", settings, pool, StopSignal());
        for (const DimacsFile::Query& query : file.queries) {
            append_rows(query.clauses_before, parsed.formula);
            append_row(query_row, query.assumptions, parsed.formula);
        }
        append_rows(file.formula, parsed.formula);
        EXPECT_EQ(file.formula.clauses + file.queries.size(), parsed.formula.size());
        parsed.projection = file.projection;
        parsed.warnings = file.warnings;
    } catch (const InputError& error) {
        parsed.error = error.what();
    }
    return parsed;
}

/// Also checks that the outcome is the same however the text is cut into blocks.
Parsed parse(const std::string& text, bool strict = false) {
    Parsed whole = parse_in_blocks(text, {strict}, 1);
    for (const std::size_t block_size : {1U, 7U, 16U})
        EXPECT_EQ(parse_in_blocks(text, {strict, false, block_size}, 2), whole) << text;
    return whole;
}

Parsed sample() { return {{{1, -2}, {2, 3}}, {}, ""}; }

std::string widened(const std::string& text, std::size_t before, std::size_t after) {
    std::string wide;
    for (const char c : text) wide.append(before, '\0').append(1, c).append(after, '\0');
    return wide;
}

TEST(Dimacs, ReadsBackWhatWasWritten) {
    Random random(1);
    for (const int variables : {9, 99'999, 123'456'789, INT32_MAX}) {
        const Formula formula = random_formula(random, variables, 60, 0, 9);
        EXPECT_EQ(parse(to_dimacs(formula), true), (Parsed{formula, {}, ""}));
    }
}

TEST(Dimacs, AcceptsAnyLayoutEvenWhenStrict) {
    for (const char* text :
         {"c p cnf 1 1\np cnf 3 2\n1\nc 0\n-2 0 2\n\n3 0", "\n p\tcnf  3 2 \n\t1 -2  0 \n2 3 0\n\n",
          "c\r\np cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n"})
        EXPECT_EQ(parse(text, true), sample()) << text;
}

TEST(Dimacs, ToleratesHarmlessDeparturesUnlessStrict) {
    const std::string plain = "p cnf 3 2\n1 -2 0\n2 3 0\n";
    for (const std::string& text :
         {"c x\rp cnf 3 2\r1 -2 0\r2 3 0\r"s, "C x\nP CNF 3 2\n1 -2 0\n2 3 0\n"s,
          plain + "%\n0\n\n",
          "p cnf 3 2 c x\n+1 -2 0 c why\n2\xc2\xa0"
          "3 0\n\x1a"s,
          "\xef\xbb\xbf" + plain, "\xff\xfe" + widened(plain, 0, 1),
          "\xfe\xff" + widened(plain, 1, 0), "p cnf 3 2\n1 -2 0c first rule\n2c or\n3 0C\n"s,
          "\xff\xfe" + widened("c ", 0, 1) + "\x3d\xd8\x00\xde"s + widened('\n' + plain, 0, 1),
          "\xff\xfe\0\0"s + widened(plain, 0, 3)}) {
        EXPECT_EQ(parse(text), sample()) << text;
        EXPECT_NE(parse(text, true).error, "") << text;
    }
}

TEST(Dimacs, WarnsOfAWrongHeaderOrMissingZerosAndDropsNothing) {
    for (const char* text :
         {"1 -2 0\n2 3 0\n", "p cnf 3 1\n1 -2 0\n2 3 0\n", "p cnf 2 2\n1 -2 0\n2 3 0\n",
          "p cnf 3 2\n1 -2 0\n2 3\n", "p cnf 3 2\n1 -2\n2 3 0\n", "p cnf 3 2\n1 -2\n2 3\n"}) {
        const Parsed parsed = parse(text);
        EXPECT_EQ(parsed.formula, sample().formula) << text;
        EXPECT_EQ(parsed.warnings.size(), 1U) << text;
        EXPECT_NE(parse(text, true).error, "") << text;
    }
}

TEST(Dimacs, RefusesFewerClausesThanTheHeaderSaysUnlessRelaxed) {
    const std::string text = "p cnf 3 4000000000000\n1 -2 0\n2 3 0\n";
    EXPECT_EQ(parse(text).error,
              "f:1:1: the header announces 4000000000000 clauses, but there are 2: the file may be "
              "cut short; if it is whole, use --relaxed");
    const Parsed relaxed = parse_in_blocks(text, {false, true}, 1);
    EXPECT_EQ(relaxed.formula, sample().formula);
    EXPECT_EQ(relaxed.warnings.size(), 1U);
}

TEST(Dimacs, NoCutCopyOfAFileIsAccepted) {
    const std::string text = "p cnf 12 3\n1 -2 0\n10 12 0\nx3 11 0";
    EXPECT_EQ(parse(text).error, "");
    for (std::size_t size = 0; size < text.size(); ++size)
        EXPECT_NE(parse(text.substr(0, size)).error, "") << size;
}

std::string repeated(std::string_view piece, int count) {
    std::string text;
    while (count-- > 0) text += piece;
    return text;
}

TEST(Dimacs, ReadsLinesThatAreLongerThanABlockAsIfTheyWereNot) {
    const std::string numbers = repeated("1 -2 +3 ", 3000);
    const std::string prose = repeated("one 1 0 ", 3000);
    const std::string blanks(20'000, ' ');
    const std::vector<std::string> texts{
        "p cnf 3 3000\n" + repeated("1 -2 3 0 ", 3000),
        "p cnf 3 2\n" + numbers + "\n2 0\n",
        "c " + prose + "\r\np cnf 3 1 c " + prose + "\r1 0 c " + prose + "\nc" + prose,
        "p cnf 3 1" + blanks + '\n' + blanks + '1' + blanks + "2 0" + blanks,
        "p cnf 3 2\n" + numbers + "0 x" + numbers + "0\n",
        "p inccnf\na " + numbers + "0\n",
        "c ind " + repeated("1 2 ", 5000) + "3 0 c " + prose + "\np cnf 3 1\n1 0\n",
        "c " + prose + "\r\n" + numbers + "oops " + numbers + "0\n",
        "p cnf 3 1\n" + numbers + 'c' + prose + "\n0\n",
        "p cnf 3 1\n" + numbers};
    for (const std::string& text : texts) {
        const Parsed whole = parse_in_blocks(text, {}, 1);
        for (const std::size_t block_size : {97U, 1000U, 4096U, 5003U})
            EXPECT_EQ(parse_in_blocks(text, {false, false, block_size}, 2), whole) << quote(text);
    }
}

/// A beginning, and then the same bytes so many times that they would not fit into memory.
class Flood final : public ByteSource {
public:
    Flood(std::string start, char filler, std::uint64_t& produced)
        : start_(std::move(start)), filler_(filler), produced_(produced) {}

private:
    std::size_t produce(std::span<char> into) override {
        if (produced_ > 200'000'000) throw std::bad_alloc();
        std::ranges::fill(into, filler_);
        if (produced_ < start_.size()) start_.copy(into.data(), into.size(), produced_);
        produced_ += into.size();
        return into.size();
    }

    std::string start_;
    char filler_;
    std::uint64_t& produced_;
};

TEST(Dimacs, RefusesAnEndlessWordAtOnce) {
    for (const char* start : {"", "p cnf 1 1\n1 ", "p cnf 1 ", "x1 ", "%"})
        for (const char filler : {'1', '0', 'z', '-', '\0'}) {
            std::uint64_t produced = 0;
            TaskPool pool(2);
            EXPECT_THROW(read_dimacs(std::make_unique<Flood>(start, filler, produced), "f",
                                     {false, false, 1000}, pool, StopSignal()),
                         InputError)
                << start << filler;
            EXPECT_LT(produced, 100'000U);
        }
}

TEST(LineBlocks, HoldsNoLongComment) {
    std::uint64_t produced = 0;
    Flood source("1 0 c ", 'z', produced);
    LineBlocks blocks(source, 1000);
    std::size_t passed_on = 0;
    for (TextBlock block; produced < 1'000'000 && blocks.next(block);) passed_on += block.size;
    EXPECT_GE(produced, 1'000'000U);
    EXPECT_LT(passed_on, 10'000U);
}

TEST(Dimacs, NamesAnotherFormatAndAWayToConvertIt) {
    const std::vector<std::array<std::string, 3>> cases{
        {"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "AIGER", "aigtocnf"},
        {"aig 3 2 0 1 1\n6\n\x02\x02", "AIGER", "write_cnf"},
        {"; a query\r\n\r\n(set-logic QF_BV)\r\n", "SMT-LIB", "tseitin-cnf"},
        {"; a model\n1 sort bitvec 8\n", "BTOR2", "btor2aiger"},
        {"* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1;\n", "OPB", "minisat+"},
        {"min: +1 x1;\n", "OPB", "minisat+"},
        {"+1 x1 -2 ~x2 >= 1 ;\n", "OPB", "minisat+"}};
    for (const auto& [text, format, tool] : cases) {
        const std::string error = parse(text).error;
        EXPECT_TRUE(error.starts_with("f:1:1: this is " + format)) << error;
        EXPECT_NE(error.find(tool), std::string::npos) << error;
    }
}

TEST(Dimacs, GuessesNoEncodingWithoutAMark) {
    for (const char* text : {"p cnf 1 1\n1 0\n", "c x\np cnf 1 1\n1 0\n", "1 0\n"})
        for (const std::size_t before : {0U, 1U})
            EXPECT_TRUE(
                parse(widened(text, before, 1 - before)).error.ends_with("byte-order mark"));
}

TEST(Dimacs, ReadsAQueryInAnyLayoutThatAClauseMayHave) {
    const Formula rows{{1, 2}, {query_row, -1, 300}, {query_row}, {2}, {query_row, 2}, {-2}};
    for (const char* text :
         {"1 2 0\na -1 300 0\na 0\n2 0\na 2 0\n-2 0\n", "1 2 0 a -1 300 0 a 0 2 0 a 2 0 -2 0",
          "1 2 0\na\n-1\nc 7 0\n\n300\n0\na\n0\n2 0\na 2\n0 -2\n0\n",
          "1 2 0\r\n  A-1 c why\r\n+300 0 c both\r\na0\r\n2 0\ra\xc2\xa0+2\t0\r-2 0\r"})
        EXPECT_EQ(parse("p inccnf\n"s + text), (Parsed{rows, {}, ""})) << text;
}

TEST(Dimacs, ReadsAnXorAsFreelyWithinItsLine) {
    const Formula rows{{3}, {xor_row, 1, -2}, {xor_row, 2, 3}};
    for (const char* text :
         {"x1 -2 0\n3 0\nx 2 3 0\n", "X+1\t-2 0 c odd\n3 0 x2 3 0", "x1 -2 0 x2 3 0 3\n0\n"})
        EXPECT_EQ(parse("p cnf 3 3\n"s + text), (Parsed{rows, {}, ""})) << text;
}

TEST(Dimacs, SaysOnceHowItReadsAnEmptyXor) {
    const Parsed parsed = parse("p cnf 1 3\n1 0\nx 0\nx0\n");
    EXPECT_EQ(parsed.formula, (Formula{{1}, {xor_row}, {xor_row}}));
    ASSERT_EQ(parsed.warnings.size(), 1U);
    EXPECT_TRUE(parsed.warnings[0].starts_with(
        "f:3:1: warning: an empty XOR constraint; reading it as false"));
}

TEST(Dimacs, JoinsTheProjectionLinesWhereverTheyStand) {
    Parsed expected = sample();
    expected.projection = {1, 3};
    for (const char* text : {"c ind 3 1 0\np cnf 3 2\n1 -2 0\n2 3 0\n",
                             "p cnf 3 2\nc p show 3 0\n1\n c\tp  show 1 3\r\n-2 0\n2 3 0\n",
                             "c ind 1 0 c inputs\np cnf 3 2\n1 -2 0\n2 3 0\nc p show 3 3 0"})
        EXPECT_EQ(parse(text, true), expected) << text;
    EXPECT_EQ(parse("p cnf 3 0\nc p show 0\n").projection, Literals{});
}

TEST(Dimacs, TakesNoOtherCommentForAProjection) {
    EXPECT_EQ(parse("c index 1 0\nc ind is short for 1\nc ind\nc p weight 1 0.5 0\nc show 1 0\n"
                    "p cnf 3 2\n1 -2 0 c ind 1 0\n2 3 0\n"),
              sample());
}

TEST(Dimacs, WarnsOfAFaultyProjectionAndAcceptsTheFormulaEvenWhenStrict) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"c ind 1 2x 0", "expected a variable in the projection, found '2x'"},
        {"c p show -1 0", "expected a variable in the projection, found '-1'"},
        {"c ind 2147483648 0", "expected a variable in the projection, found '2147483648'"},
        {"c ind 1 0 2 0", "'2' follows the projection's closing 0"},
        {"c ind 1 4 0", "the projection names variable 4, but the formula has 3"}};
    for (const auto& [line, problem] : cases) {
        const Parsed parsed = parse("p cnf 3 2\n" + line + "\n1 -2 0\n2 3 0\n", true);
        EXPECT_EQ(parsed.formula, sample().formula);
        ASSERT_EQ(parsed.warnings.size(), 1U) << line;
        EXPECT_TRUE(parsed.warnings[0].starts_with("f:2:1: warning: " + problem)) << line;
    }
}

TEST(Dimacs, NamesThePlaceAndTheCauseOfAnError) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"p cnf 3 2\n1 2 0\n-2 O\n", "f:3:4: expected a literal or 0, found 'O'"},
        {"p cnf 3 1\n1 2x 0\n", "f:2:3: expected a literal or 0, found '2x'"},
        {"p cnf 3 1\n1 -0 0\n", "f:2:3: expected a literal or 0, found '-0'"},
        {"p cnf 3 1\n1 \0 0\n"s, "f:2:3: expected a literal or 0, found '\\x00'"},
        {"p cnf 3 1\n1 2147483648 0\n",
         "f:2:3: variable '2147483648' is above the limit of 2147483647"},
        {"p cnf 3 2\n1 2 0\n1 -", "f:3:3: the file is truncated"},
        {"p cnf 3 2\n1 2 0\n1 2", "f:3:1: the file is truncated"},
        {"p cnf 3 9\n1 2 0\n1 2\n", "f:3:1: the file is truncated"},
        {"p cnf 3 3\n1\n2\n3\n1 0\n", "f:1:1: the file is ambiguous"},
        {"", "f:1:1: the file is empty"},
        {"c only this\n", "f:1:1: the file is empty"},
        {"p cnf 3\n", "f:1:1: expected 'p cnf VARIABLES CLAUSES'"},
        {"p cnf -3 1\n", "f:1:1: expected 'p cnf VARIABLES CLAUSES'"},
        {"p cnf 1 1\n1 0\np cnf 1 1\n", "f:3:1: a second header"},
        {"1 0\np cnf 1 1\n", "f:2:1: the header must come before"},
        {"p wcnf 2 1 9\n9 1 0\n", "f:1:1: this is WCNF"},
        {"p cnf 2 1\ne 1 0\n1 0\n", "f:2:1: a quantifier line"},
        {"p cnf 2 1\na 1 0\n1 0\n", "f:2:1: a quantifier line"},
        {"p inccnf\n1 0\na 1\n2\n", "f:3:1: the query lacks its closing 0"},
        {"p inccnf\n1 0\na\n", "f:3:1: the query lacks its closing 0"},
        {"p inccnf\na 1 0\n2\n", "f:3:1: the file is truncated"},
        {"p inccnf\n1\na 1 0\n", "f:3:1: the clause before this query lacks"},
        {"p inccnf\na 1\na 2 0\n", "f:3:1: the clause or query before this query lacks"},
        {"p inccnf\na\nx1 0\n2 0\n", "f:3:1: the clause or query before this XOR"},
        {"p inccnf\na one 0\n", "f:2:3: expected a literal or 0, found 'one'"},
        {"p inccnf\n1 a 2 0\n", "f:2:3: expected a literal or 0, found 'a'"},
        {"p inccnf\n%\na 0\n", "f:3:1: this query follows the '%' line"},
        {"p cnf 3 2\nx1 2\n3 0\n", "f:2:1: the XOR constraint lacks its closing 0"},
        {"p cnf 3 1\nx x 1 0\n", "f:2:3: expected a literal or 0, found 'x'"},
        {"p cnf 2 2\n1 0\n%\n-1 0\n", "f: literals follow the '%' line"},
        {"p cnf 3 1\n1 2cc 0\n", "f:2:3: expected a literal or 0, found '2cc'"},
        {"\xff\xfe" + widened("1 0\n", 0, 1) + '1', "f: truncated in the middle of a character"},
        {"\xff\xfe" + widened("c ", 0, 1) + "\x01\xdc\n\0"s, "f: byte 6 is not UTF-16LE"},
        {"\x1f\x8b\x08", "f: the gzip data is truncated"},
    };
    for (const auto& [text, message] : cases)
        EXPECT_EQ(parse(text).error.substr(0, message.size()), message);
}

}  // namespace
}  // namespace tutti::test
