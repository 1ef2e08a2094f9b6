#pragma once

#include <optional>
#include <span>
#include <tuple>
#include <utility>

#include "base/maps.hpp"
#include "base/packed_clauses.hpp"
#include "base/stop_signal.hpp"
#include "formula/cnf.hpp"
#include "formula/gaps.hpp"
#include "formula/parity_clauses.hpp"
#include "formula/user_variables.hpp"

namespace tutti {

/// A value for each permanent variable.
using Model = VarMap<Flag>;

/// Every clause that the user has given, kept as it was given so that models can be checked
/// against it and not against anything that the solver derived. Only a clause that one of the
/// user's own units satisfies may go, since a model that is right for the unit is right for it.
class Input {
public:
    /// How far a reader has come.
    struct Cursor {
        std::size_t bytes = 0;
        std::size_t xor_words = 0;
        std::uint64_t edition = 0;
    };

    /// Its clauses as plain data. Checkpoints store it.
    struct Contents {
        std::vector<PackedClauses> pieces;
        std::size_t taken_pieces = 0;
        PackedClauses xors;
        Parities new_xors;
        ClauseList xor_clauses;
        std::size_t taken_xor_clauses = 0;

        static auto fields(auto& self) {
            return std::tie(self.pieces, self.taken_pieces, self.xors, self.new_xors,
                            self.xor_clauses, self.taken_xor_clauses);
        }
    };

    /// No gap may be open.
    [[nodiscard]] Contents contents() const;
    /// Their variables must have their ids. Unless it is to `keep_taken`, all of them are new.
    void replace(Contents stored, bool keep_taken);
    /// For clauses that the workers get by another way.
    void count_as_taken();
    [[nodiscard]] bool empty() const { return bytes_ == 0 && xors_.empty(); }

    void add(std::span<const int> clause);
    /// An odd number of the literals is true. Readers get clauses that say so.
    void add_xor(std::span<const int> literals);
    void add(PackedFormula formula, TaskPool& pool);

    /// The clauses added since the last call, in permanent variables and without tautologies.
    /// If `Stopped` is thrown, they are kept for the next call.
    ClausePieces take_new(TaskPool& pool, const StopSignal& stop);
    [[nodiscard]] bool has_new() const {
        return taken_pieces_ < pieces_.size() || taken_xor_words_ < xor_clauses_.end_offset();
    }
    /// The XOR constraints added since the last call, in permanent variables.
    Parities take_new_xors() { return std::exchange(new_xors_, {}); }

    /// Frees the taken clauses that a unit among them satisfies, if they are many. It looks only
    /// once the input has doubled, and not the first time, so it may follow every `take_new`.
    void drop_satisfied();
    /// Puts a tautology in the place of each clause that was dropped, so that the others have the
    /// numbers again that the user knows them by.
    void fill_gaps();

    /// Whether one of those two has moved the clauses, so that a reader must start afresh.
    [[nodiscard]] bool outdates(const Cursor& cursor) const {
        return cursor.bytes > 0 && cursor.edition != edition_;
    }
    /// The clauses for another reader, whose cursor is moved to the end.
    [[nodiscard]] ClauseList clauses_since(Cursor& cursor) const;
    /// The same without the clauses that encode XOR constraints.
    ClauseList own_clauses_since(Cursor& cursor) const;

    [[nodiscard]] bool satisfied_by(const Model& model, TaskPool& pool) const;
    [[nodiscard]] bool xors_satisfied_by(const Model& model) const;

    /// About the number of literals.
    [[nodiscard]] std::size_t size() const { return bytes_ / 3 + xor_clauses_.literals(); }
    [[nodiscard]] const PackedClauses& xors() const { return xors_; }
    [[nodiscard]] const ClauseList& xor_clauses() const { return xor_clauses_; }
    /// No gap may be open.
    [[nodiscard]] const std::vector<PackedClauses>& pieces() const {
        assert(gaps_.empty());
        return pieces_;
    }
    UserVariables& variables() { return variables_; }
    [[nodiscard]] const UserVariables& variables() const { return variables_; }

private:
    [[nodiscard]] std::span<const PackedClauses> taken() const {
        return std::span(pieces_).first(taken_pieces_);
    }
    void replace_taken(std::vector<PackedClauses> pieces, Gaps gaps);
    void unpack_into(std::string_view packed, ClauseList& list) const;
    void copy_xor_clauses(std::size_t& words_read, ClauseList& list) const;

    UserVariables variables_;
    std::vector<PackedClauses> pieces_;
    std::size_t bytes_ = 0;
    std::size_t taken_pieces_ = 0;
    Gaps gaps_;  // in the numbers of the taken clauses
    std::uint64_t edition_ = 0;
    std::optional<std::size_t> bytes_at_last_look_;
    PackedClauses xors_;
    Parities new_xors_;
    ClauseList xor_clauses_;
    std::size_t taken_xor_words_ = 0;
};

}  // namespace tutti
