#include "formula/input.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <iterator>
#include <utility>

namespace tutti {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 18;

/// Visits the bytes of each clause, its closing zero included.
template <typename Visit>
void for_each_packed(std::span<const PackedClauses> pieces, const Visit& visit) {
    for (std::string_view rest : pieces)
        while (!rest.empty()) {
            const std::string_view clause = rest.substr(0, rest.find('\0') + 1);
            rest.remove_prefix(clause.size());
            visit(clause);
        }
}

bool is_packed_unit(std::string_view clause) {
    const char* at = clause.data();
    return read_varint(at) != 0 && *at == '\0';
}

void append_packed(std::string_view clause, std::vector<PackedClauses>& pieces) {
    if (pieces.empty() || pieces.back().size() >= piece_bytes) pieces.emplace_back();
    pieces.back() += clause;
}

}  // namespace

Input::Contents Input::contents() const {
    std::size_t taken_clauses = 0;
    for (auto at = xor_clauses_.begin(); at != xor_clauses_.at(taken_xor_words_); ++at)
        ++taken_clauses;
    return {pieces(), taken_pieces_, xors_, new_xors_, xor_clauses_, taken_clauses};
}

void Input::replace(Contents stored, bool keep_taken) {
    pieces_.clear();
    taken_pieces_ = taken_xor_words_ = 0;
    replace_taken(std::move(stored.pieces), {});
    taken_pieces_ = keep_taken ? stored.taken_pieces : 0;
    xors_ = std::move(stored.xors);
    new_xors_ = std::move(stored.new_xors);
    xor_clauses_ = std::move(stored.xor_clauses);
    auto at = xor_clauses_.begin();
    for (std::size_t left = keep_taken ? stored.taken_xor_clauses : 0; left > 0; --left, ++at)
        taken_xor_words_ += 1 + (*at).size();
}

void Input::count_as_taken() {
    taken_pieces_ = pieces_.size();
    taken_xor_words_ = xor_clauses_.end_offset();
    new_xors_ = {};
}

void Input::add(std::span<const int> clause) {
    for (const int literal : clause) variables_.find_or_add(variable_of(literal));
    if (pieces_.size() == taken_pieces_ || pieces_.back().size() >= piece_bytes)
        pieces_.emplace_back();
    bytes_ -= pieces_.back().size();
    pack_clause(clause, pieces_.back());
    bytes_ += pieces_.back().size();
}

void Input::add_xor(std::span<const int> literals) {
    std::vector<Lit> lits;
    for (const int literal : literals)
        lits.emplace_back(variables_.find_or_add(variable_of(literal)), literal < 0);
    encode_parity(
        lits, [this] { return variables_.add_unnamed(); }, xor_clauses_);
    pack_clause(literals, xors_);
    new_xors_.add(lits);
}

void Input::copy_xor_clauses(std::size_t& words_read, ClauseList& list) const {
    for (auto at = xor_clauses_.at(words_read); at != xor_clauses_.end(); ++at) list.add(*at);
    words_read = xor_clauses_.end_offset();
}

void Input::add(PackedFormula formula, TaskPool& pool) {
    variables_.add_all(formula, pool);
    for (PackedClauses& piece : formula.pieces)
        bytes_ += pieces_.emplace_back(std::move(piece)).size();
    for (const std::vector<int>& literals : formula.xors) add_xor(literals);
}

void Input::unpack_into(std::string_view packed, ClauseList& list) const {
    std::vector<Lit> clause;
    unpack(
        packed,
        [&](std::uint32_t number, bool negative) {
            clause.emplace_back(variables_.find(number), negative);
        },
        [&] {
            if (normalize(clause)) list.add(clause);
            clause.clear();
        });
}

ClauseList Input::own_clauses_since(Cursor& cursor) const {
    assert(!outdates(cursor));
    cursor.edition = edition_;
    ClauseList list;
    if (cursor.bytes == bytes_) return list;
    std::size_t start = 0;
    for (const std::string_view piece : pieces_) {
        if (cursor.bytes < start + piece.size())
            unpack_into(piece.substr(cursor.bytes - std::min(cursor.bytes, start)), list);
        start += piece.size();
    }
    cursor.bytes = start;
    return list;
}

ClauseList Input::clauses_since(Cursor& cursor) const {
    ClauseList list = own_clauses_since(cursor);
    copy_xor_clauses(cursor.xor_words, list);
    return list;
}

ClausePieces Input::take_new(TaskPool& pool, const StopSignal& stop) {
    ClausePieces result(pieces_.size() - taken_pieces_);
    pool.run(result.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        stop.throw_if_raised();
        ClauseList list;
        unpack_into(pieces_[taken_pieces_ + index], list);
        list.shrink_to_fit();
        result[index] = std::move(list);
    });

    // Many calls that add a few clauses each must not leave many tiny pieces.
    if (result.size() == 1 && taken_pieces_ > 0 &&
        pieces_[taken_pieces_ - 1].size() < piece_bytes) {
        pieces_[taken_pieces_ - 1] += pieces_.back();
        pieces_.pop_back();
    }
    taken_pieces_ = pieces_.size();
    if (taken_xor_words_ < xor_clauses_.end_offset())
        copy_xor_clauses(taken_xor_words_, result.emplace_back());
    return result;
}

void Input::drop_satisfied() {
    if (!bytes_at_last_look_) bytes_at_last_look_ = bytes_;
    if (bytes_ < 2 * *bytes_at_last_look_ + variables_.ids() + piece_bytes) return;
    bytes_at_last_look_ = bytes_;

    const auto for_each_literal = [this](std::string_view clause, const auto& visit) {
        unpack(
            clause,
            [&](std::uint32_t number, bool negative) {
                visit(Lit(variables_.find(number), negative));
            },
            [] {});
    };
    LitMap<Flag> is_unit(variables_.ids(), false);
    for_each_packed(taken(), [&](std::string_view clause) {
        if (is_packed_unit(clause)) for_each_literal(clause, [&](Lit lit) { is_unit[lit] = true; });
    });
    const auto is_retired = [&](std::string_view clause) {
        bool satisfied = false;
        for_each_literal(clause, [&](Lit lit) { satisfied |= is_unit[lit]; });
        return satisfied && !is_packed_unit(clause);
    };
    std::size_t retired_bytes = 0;
    for_each_packed(taken(), [&](std::string_view clause) {
        if (is_retired(clause)) retired_bytes += clause.size();
    });
    if (retired_bytes < bytes_ / 4) return;

    std::vector<PackedClauses> kept;
    Gaps gaps;
    std::size_t old_place = 0;
    std::size_t new_place = 0;
    for_each_packed(taken(), [&](std::string_view clause) {
        if (!is_retired(clause)) {
            gaps.note(new_place++, gaps_.origin_of(old_place));
            append_packed(clause, kept);
        }
        ++old_place;
    });
    gaps.note(new_place, gaps_.origin_of(old_place));
    replace_taken(std::move(kept), std::move(gaps));
    bytes_at_last_look_ = bytes_;
}

void Input::fill_gaps() {
    if (gaps_.empty()) return;
    // On the variable of a unit, so that the tautologies can be dropped in their turn.
    int variable = 0;
    for_each_packed(taken(), [&](std::string_view clause) {
        const char* at = clause.data();
        if (variable == 0 && is_packed_unit(clause))
            variable = static_cast<int>(read_varint(at) >> 1);
    });
    PackedClauses tautology;
    pack_clause(std::array{variable, -variable}, tautology);

    std::vector<PackedClauses> whole;
    std::size_t place = 0;
    std::size_t written = 0;
    const auto fill = [&] {
        for (const std::size_t origin = gaps_.origin_of(place); written < origin; ++written)
            append_packed(tautology, whole);
    };
    for_each_packed(taken(), [&](std::string_view clause) {
        fill();
        append_packed(clause, whole);
        ++place;
        ++written;
    });
    fill();
    replace_taken(std::move(whole), {});
}

void Input::replace_taken(std::vector<PackedClauses> pieces, Gaps gaps) {
    const std::size_t count = pieces.size();
    const std::span<PackedClauses> fresh = std::span(pieces_).subspan(taken_pieces_);
    pieces.reserve(count + fresh.size());  // the last step that can fail
    std::ranges::move(fresh, std::back_inserter(pieces));
    pieces_ = std::move(pieces);
    taken_pieces_ = count;
    gaps_ = std::move(gaps);
    ++edition_;
    bytes_ = 0;
    for (const PackedClauses& piece : pieces_) bytes_ += piece.size();
}

bool Input::satisfied_by(const Model& model, TaskPool& pool) const {
    std::atomic<bool> all_satisfied{true};  // published by the end of `run`
    pool.run(pieces_.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        bool satisfied = false;
        unpack(
            pieces_[index],
            [&](std::uint32_t number, bool negative) {
                satisfied |= model[variables_.find(number)] != negative;
            },
            [&] {
                if (!std::exchange(satisfied, false))
                    all_satisfied.store(false, std::memory_order_relaxed);
            });
    });
    return all_satisfied.load(std::memory_order_relaxed) && xors_satisfied_by(model);
}

bool Input::xors_satisfied_by(const Model& model) const {
    bool odd = false;
    bool all_odd = true;
    unpack(
        xors_,
        [&](std::uint32_t number, bool negative) {
            odd ^= model[variables_.find(number)] != negative;
        },
        [&] { all_odd &= std::exchange(odd, false); });
    return all_odd;
}

}  // namespace tutti
