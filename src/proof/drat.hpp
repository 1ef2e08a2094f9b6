#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "base/literal.hpp"

namespace tutti {

/// The DIMACS number of each permanent variable. Variables that simplification added come after
/// the user's, and are numbered upwards from above the largest number that the user has named.
struct Numbering {
    std::span<const std::uint32_t> user_numbers;
    std::uint32_t largest = 0;

    [[nodiscard]] std::uint32_t operator()(Var var) const {
        return var.index() < user_numbers.size()
                   ? user_numbers[var.index()]
                   : largest + 1 + (var.index() - size32(user_numbers));
    }
};

/// Encodes steps of a DRAT proof (Wetzler, Heule and Hunt 2014) over permanent variables.
struct DratFormat {
    enum class Step { add, remove };

    bool binary = true;
    Numbering numbering;

    void append(Step step, Lits clause, std::string& bytes) const;
};

}  // namespace tutti
