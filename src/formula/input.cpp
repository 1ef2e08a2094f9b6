#include "formula/input.hpp"

#include <atomic>
#include <utility>

namespace tutti {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 18;

}  // namespace

void Input::add(std::span<const int> clause) {
    for (const int literal : clause) variables_.find_or_add(variable_of(literal));
    if (pieces_.size() == taken_pieces_ || pieces_.back().size() >= piece_bytes)
        pieces_.emplace_back();
    pack_clause(clause, pieces_.back());
}

void Input::add(PackedFormula formula, TaskPool& pool) {
    variables_.add_all(formula, pool);
    for (PackedClauses& piece : formula.pieces) pieces_.push_back(std::move(piece));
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

ClauseList Input::clauses_since(std::size_t& bytes_read) const {
    ClauseList list;
    std::size_t start = 0;
    for (const std::string_view piece : pieces_) {
        if (bytes_read < start + piece.size())
            unpack_into(piece.substr(bytes_read - std::min(bytes_read, start)), list);
        start += piece.size();
    }
    bytes_read = start;
    return list;
}

ClausePieces Input::take_new(TaskPool& pool, const StopSignal& stop) {
    ClausePieces result(pieces_.size() - taken_pieces_);
    pool.run(result.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        stop.throw_if_raised();
        ClauseList list;
        unpack_into(pieces_[taken_pieces_ + index], list);
        result[index] = std::move(list);
    });

    // Many calls that add a few clauses each must not leave many tiny pieces.
    if (result.size() == 1 && taken_pieces_ > 0 &&
        pieces_[taken_pieces_ - 1].size() < piece_bytes) {
        pieces_[taken_pieces_ - 1] += pieces_.back();
        pieces_.pop_back();
    }
    taken_pieces_ = pieces_.size();
    return result;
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
    return all_satisfied.load(std::memory_order_relaxed);
}

}  // namespace tutti
