#pragma once

#include <optional>
#include <span>
#include <tuple>
#include <utility>

#include "base/maps.hpp"
#include "base/packed_clauses.hpp"
#include "base/stop_signal.hpp"
#include "formula/cardinality_clauses.hpp"
#include "formula/cnf.hpp"
#include "formula/gaps.hpp"
#include "formula/parity_clauses.hpp"
#include "formula/user_variables.hpp"

namespace tutti {

/// A value for each permanent variable.
using Model = VarMap<Flag>;

/// What the user has given besides clauses, in permanent variables.
struct Constraints {
    Parities parities;
    std::vector<Cardinality> cardinalities;
};

/// Every clause and constraint that the user has given, kept as it was given so that models can be
/// checked against it and not against anything that the solver derived. Only a clause that one of
/// the user's own units satisfies may go, since a model that is right for the unit is right for it.
class Input {
public:
    /// How far a reader has come.
    struct Cursor {
        std::size_t bytes = 0;
        std::size_t encoded_words = 0;
        std::uint64_t edition = 0;
    };

    /// Its clauses as plain data. Checkpoints store it.
    struct Contents {
        std::vector<PackedClauses> pieces;
        std::size_t taken_pieces = 0;
        PackedClauses xors;
        PackedBounds bounds;
        Parities new_xors;
        ClauseList encoded;
        std::size_t taken_encoded = 0;

        static auto fields(auto& self) {
            return std::tie(self.pieces, self.taken_pieces, self.xors, self.bounds, self.new_xors,
                            self.encoded, self.taken_encoded);
        }
    };

    /// It must be `whole`.
    [[nodiscard]] Contents contents() const;
    /// Their variables must have their ids. Unless it is to `keep_taken`, all of them are new.
    void replace(Contents stored, bool keep_taken);
    /// For clauses that the workers get by another way.
    void count_as_taken();
    [[nodiscard]] bool empty() const { return bytes_ == 0 && !has_constraints(); }
    [[nodiscard]] bool has_constraints() const { return !xors_.empty() || !bounds_.empty(); }

    void add(std::span<const int> clause);
    /// An odd number of the literals is true.
    void add_xor(std::span<const int> literals);
    void add_bounds(const PackedBounds& bounds);
    void add(PackedFormula formula, TaskPool& pool);

    /// Makes the clauses that stand for the newest constraints, first for the XORs. Readers get
    /// only those that have been made.
    void encode_constraints();
    /// Has the workers get these clauses in place of those for the newest XORs.
    void stand_in_for_xors(ClauseList clauses) { stand_in_ = std::move(clauses); }
    /// Empty if there are none.
    [[nodiscard]] const ClauseList& stand_in() const { return stand_in_; }

    /// The clauses added since the last call, in permanent variables and without tautologies.
    /// If `Stopped` is thrown, they are kept for the next call.
    ClausePieces take_new(TaskPool& pool, const StopSignal& stop);
    [[nodiscard]] bool has_new() const {
        return taken_pieces_ < pieces_.size() || taken_encoded_words_ < encoded_.end_offset() ||
               encoded_bound_bytes_ < bounds_.size() ||
               (encoded_xor_bytes_ < xors_.size() && stand_in_.empty());
    }
    /// The constraints added since they were last taken.
    [[nodiscard]] const Constraints& new_constraints() const { return new_constraints_; }
    /// All of them so far.
    std::vector<Cardinality> cardinalities();
    Constraints take_new_constraints() { return std::exchange(new_constraints_, {}); }

    /// Frees the taken clauses that a unit among them satisfies, if they are many. It looks only
    /// once the input has doubled, and not the first time, so it may follow every `take_new`.
    void drop_satisfied();
    /// Makes it **whole**: encodes its constraints, and puts a tautology in the place of each
    /// clause that was dropped, so that the others have the numbers again that the user knows them
    /// by.
    void make_whole();

    /// Whether one of those two has moved the clauses, so that a reader must start afresh.
    [[nodiscard]] bool outdates(const Cursor& cursor) const {
        return cursor.bytes > 0 && cursor.edition != edition_;
    }
    /// The clauses for another reader, whose cursor is moved to the end.
    [[nodiscard]] ClauseList clauses_since(Cursor& cursor) const;
    /// The same without the clauses that encode constraints.
    ClauseList own_clauses_since(Cursor& cursor) const;

    [[nodiscard]] bool satisfied_by(const Model& model, TaskPool& pool) const;
    [[nodiscard]] bool constraints_satisfied_by(const Model& model) const;

    /// About the number of literals.
    [[nodiscard]] std::size_t size() const { return bytes_ / 3 + encoded_.literals(); }
    [[nodiscard]] const PackedClauses& xors() const { return xors_; }
    [[nodiscard]] const PackedBounds& bounds() const { return bounds_; }
    [[nodiscard]] const ClauseList& encoded() const { return encoded_; }
    /// No clause may have been dropped since it was last whole.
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
    void copy_encoded(std::size_t& words_read, ClauseList& list) const;
    void encode_bounds();
    std::vector<Lit> to_permanent(std::span<const int> literals);

    UserVariables variables_;
    std::vector<PackedClauses> pieces_;
    std::size_t bytes_ = 0;
    std::size_t taken_pieces_ = 0;
    Gaps gaps_;  // in the numbers of the taken clauses
    std::uint64_t edition_ = 0;
    std::optional<std::size_t> bytes_at_last_look_;
    PackedClauses xors_;
    PackedBounds bounds_;
    Constraints new_constraints_;
    ClauseList encoded_;
    std::size_t encoded_xor_bytes_ = 0;
    std::size_t encoded_bound_bytes_ = 0;
    std::size_t taken_encoded_words_ = 0;
    ClauseList stand_in_;
};

}  // namespace tutti
