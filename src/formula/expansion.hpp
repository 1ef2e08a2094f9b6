#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "formula/input.hpp"

namespace tutti {

/// The clauses that a proof speaks of if the input has other constraints: the user's clauses, and
/// then the encoded ones. The variables that join a constraint's pieces are numbered above
/// all that are known by then or, if they do not fit there, with the lowest numbers not in use. If
/// the user later names one of those numbers, that variable gets another.
class Expansion {
public:
    /// Numbers the input's new variables for good.
    void update(const Input& input);

    /// Valid until the next update, like the rest.
    [[nodiscard]] Numbering numbering() const { return {numbers_, largest_}; }
    [[nodiscard]] PackedClauses clauses(const Input& input) const;
    /// The user's variables that have another number here, each with that number.
    [[nodiscard]] const std::vector<std::pair<std::uint32_t, std::uint32_t>>& renamed() const {
        return renamed_;
    }

private:
    void give_numbers(std::span<const Var> ids);

    std::vector<std::uint32_t> numbers_;  // by id
    std::vector<std::uint32_t> taken_;    // ascending
    std::vector<std::pair<std::uint32_t, std::uint32_t>> renamed_;
    std::uint32_t largest_ = 0;
    std::size_t encoded_words_ = 0;  // how far those clauses have been numbered
};

}  // namespace tutti
