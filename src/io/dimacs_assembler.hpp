#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/dimacs.hpp"
#include "io/dimacs_scanner.hpp"

namespace tutti {

/// Puts scanned blocks together in order, and judges the file as a whole: its header, its counts
/// and its end. A file that has one sensible reading is accepted, with a warning if it may not be
/// what was meant. One that is ambiguous or cut short is refused.
class DimacsAssembler {
public:
    DimacsAssembler(std::string name, const DimacsSettings& settings)
        : name_(std::move(name)), settings_(settings) {}

    /// `last_line_open`: the file ends with this block, in the middle of a line.
    void add(ScannedBlock block, bool last_line_open);
    DimacsFile finish() &&;

    /// Reports a harmless departure from competition DIMACS, in the current block.
    void irregular(const Remark& remark) const;
    /// Reports what may not be as it was meant, and how it is read. Strict reading refuses it.
    void warn(const std::string& where, const std::string& problem, const std::string& remedy);

private:
    struct Header {
        std::uint64_t variables;
        std::uint64_t clauses;
        std::string place;
    };

    void read_line(const ScannedBlock& block, const ScannedBlock::Directive& directive);
    void follow(const ScannedBlock& block, const ScannedBlock::Directive& directive);
    void read_header(const Remark& remark);
    void read_query(const ScannedBlock& block, const ScannedBlock::Directive& directive);
    void read_xor(const ScannedBlock& block, const ScannedBlock::Directive& directive);
    void read_bound(const ScannedBlock& block, const ScannedBlock::Directive& directive);
    std::vector<int> take_open_clause();
    void count_constraint(std::span<const int> literals);
    void read_projection(const ScannedBlock::Directive& directive);
    /// Refuses a query or a constraint, called `kind`, where no clause could begin.
    void check_start(const ScannedBlock& block, const ScannedBlock::Directive& directive,
                     std::string_view kind) const;
    void check_last_query() const;
    void settle_projection();
    void split_at_queries();
    void check_trailer(const ScannedBlock& block, std::size_t offset) const;
    void settle_clause_ends();
    void check_counts(const Header& header);
    void close_open_lines();
    void join_pieces();

    [[nodiscard]] bool ends_inside_clause() const;
    [[nodiscard]] std::string place(const Remark& remark) const;
    [[noreturn]] void fail(const Remark& remark) const;
    void note(const std::string& where, const std::string& problem, const std::string& remedy);

    std::string name_;
    DimacsSettings settings_;
    DimacsFile file_;
    std::optional<Header> header_;
    std::vector<std::vector<std::size_t>> open_line_ends_;  // for each piece
    std::uint64_t open_lines_ = 0;
    std::uint64_t lines_ = 0;  // before the current block
    std::optional<std::size_t>
        trailer_offset_;  // where a `%` ended the formula, in the current block
    bool last_line_open_ = false;
    bool incremental_ = false;
    std::size_t bytes_ = 0;                   // of the pieces before the current block
    std::vector<std::size_t> query_offsets_;  // the bytes before each query
    std::string last_query_place_;
    std::string projection_place_;  // of the first such line
    // Each of these is told once, however many lines have it.
    bool told_of_empty_xor_ = false;
    bool told_of_faulty_projection_ = false;
};

}  // namespace tutti
