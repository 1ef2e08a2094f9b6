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
    for (auto at = encoded_.begin(); at != encoded_.at(taken_encoded_words_); ++at) ++taken_clauses;
    return {pieces(), taken_pieces_, xors_, bounds_, new_constraints_.parities,
            encoded_, taken_clauses};
}

void Input::replace(Contents stored, bool keep_taken) {
    pieces_.clear();
    taken_pieces_ = taken_encoded_words_ = 0;
    replace_taken(std::move(stored.pieces), {});
    taken_pieces_ = keep_taken ? stored.taken_pieces : 0;
    xors_ = std::move(stored.xors);
    new_constraints_ = {std::move(stored.new_xors), {}};
    bounds_.clear();
    add_bounds(stored.bounds);
    encoded_ = std::move(stored.encoded);
    encoded_xor_bytes_ = xors_.size();
    encoded_bound_bytes_ = bounds_.size();
    auto at = encoded_.begin();
    for (std::size_t left = keep_taken ? stored.taken_encoded : 0; left > 0; --left, ++at)
        taken_encoded_words_ += 1 + (*at).size();
}

void Input::count_as_taken() {
    taken_pieces_ = pieces_.size();
    taken_encoded_words_ = encoded_.end_offset();
    new_constraints_ = {};
}

void Input::add(std::span<const int> clause) {
    for (const int literal : clause) variables_.find_or_add(variable_of(literal));
    if (pieces_.size() == taken_pieces_ || pieces_.back().size() >= piece_bytes)
        pieces_.emplace_back();
    bytes_ -= pieces_.back().size();
    pack_clause(clause, pieces_.back());
    bytes_ += pieces_.back().size();
}

std::vector<Lit> Input::to_permanent(std::span<const int> literals) {
    std::vector<Lit> lits;
    lits.reserve(literals.size());
    for (const int literal : literals)
        lits.emplace_back(variables_.find_or_add(variable_of(literal)), literal < 0);
    return lits;
}

void Input::add_xor(std::span<const int> literals) {
    new_constraints_.parities.add(to_permanent(literals));
    pack_clause(literals, xors_);
}

void Input::add_bounds(const PackedBounds& bounds) {
    for_each_bound(bounds, [this](std::span<const int> literals, std::int64_t bound) {
        new_constraints_.cardinalities.push_back({to_permanent(literals), bound});
    });
    bounds_ += bounds;
}

void Input::encode_constraints() {
    const std::size_t first = std::exchange(encoded_xor_bytes_, xors_.size());
    for_each_list(std::string_view(xors_).substr(first), [this](std::span<const int> literals) {
        encode_parity(
            to_permanent(literals), [this] { return variables_.add_unnamed(); }, encoded_);
    });
    encode_bounds();
}

void Input::encode_bounds() {
    const std::size_t first = std::exchange(encoded_bound_bytes_, bounds_.size());
    for_each_bound(std::string_view(bounds_).substr(first), [this](std::span<const int> literals,
                                                                   std::int64_t bound) {
        encode_cardinality(
            {to_permanent(literals), bound}, [this] { return variables_.add_unnamed(); }, encoded_);
    });
}

std::vector<Cardinality> Input::cardinalities() {
    std::vector<Cardinality> all;
    for_each_bound(bounds_, [&](std::span<const int> literals, std::int64_t bound) {
        all.push_back({to_permanent(literals), bound});
    });
    return all;
}

void Input::copy_encoded(std::size_t& words_read, ClauseList& list) const {
    for (auto at = encoded_.at(words_read); at != encoded_.end(); ++at) list.add(*at);
    words_read = encoded_.end_offset();
}

void Input::add(PackedFormula formula, TaskPool& pool) {
    variables_.add_all(formula, pool);
    for (PackedClauses& piece : formula.pieces)
        bytes_ += pieces_.emplace_back(std::move(piece)).size();
    for (const std::vector<int>& literals : formula.xors) add_xor(literals);
    add_bounds(formula.bounds);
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
    copy_encoded(cursor.encoded_words, list);
    return list;
}

ClausePieces Input::take_new(TaskPool& pool, const StopSignal& stop) {
    if (stand_in_.empty()) encode_constraints();
    else encode_bounds();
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
    if (taken_encoded_words_ < encoded_.end_offset())
        copy_encoded(taken_encoded_words_, result.emplace_back());
    if (!stand_in_.empty()) result.push_back(stand_in_);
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

void Input::make_whole() {
    encode_constraints();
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
    return all_satisfied.load(std::memory_order_relaxed) && constraints_satisfied_by(model);
}

bool Input::constraints_satisfied_by(const Model& model) const {
    const auto true_among = [&](std::span<const int> literals) {
        return std::ranges::count_if(literals, [&](int literal) {
            return model[variables_.find(variable_of(literal))] == (literal > 0);
        });
    };
    bool all_hold = true;
    for_each_list(
        xors_, [&](std::span<const int> literals) { all_hold &= true_among(literals) % 2 == 1; });
    for_each_bound(bounds_, [&](std::span<const int> literals, std::int64_t bound) {
        all_hold &= true_among(literals) <= bound;
    });
    return all_hold;
}

}  // namespace tutti
