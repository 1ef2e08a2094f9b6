#pragma once

#include <cstdint>

#include "formula/input.hpp"

namespace tutti {

inline constexpr const char* wrong_model =
    "internal error: the model does not satisfy the input; please report this with the formula";

/// Checks one model after another against the input. For a solver that is called often, each clause
/// is listed under one of its true literals. Then only the lists of the variables that have changed
/// their values need another look.
class ModelChecker {
public:
    /// Models may grow from call to call, but not shrink.
    bool accepts(const Model& model, const Input& input, TaskPool& pool);

private:
    static constexpr std::size_t no_clause = SIZE_MAX;

    struct Entry {
        std::size_t offset;  ///< in `clauses_`
        std::size_t next;    ///< in the same list
    };

    bool follow(const Model& model, const Input& input);
    bool enlist(std::size_t clause, const Model& model);

    std::uint64_t checks_ = 0;
    Input::Cursor cursor_;
    ClauseList clauses_;
    BigVector<Entry> entries_;
    LitMap<std::size_t> lists_;  // empty for each literal that `last_` makes false
    Model last_;
};

}  // namespace tutti
