#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "base/literal.hpp"

namespace tutti {

/// The DIMACS number of each permanent variable. Variables that simplification added come after
/// the user's. They are numbered upwards from above the largest number that the user has named,
/// unless that could reach the limit: then they take the lowest numbers that are not in use.
class Numbering {
public:
    Numbering() = default;
    Numbering(std::span<const std::uint32_t> numbers, std::uint32_t its_largest);

    [[nodiscard]] std::uint32_t operator()(Var var) const {
        return var.index() < user_numbers.size() ? user_numbers[var.index()]
                                                 : added(var.index() - size32(user_numbers));
    }

    std::span<const std::uint32_t> user_numbers;
    std::uint32_t largest = 0;

private:
    struct Gaps;
    [[nodiscard]] std::uint32_t added(std::uint32_t index) const;

    std::shared_ptr<Gaps> gaps_;  // null if there is room above
};

/// Encodes steps of a DRAT proof (Wetzler, Heule and Hunt 2014) over permanent variables.
struct DratFormat {
    enum class Step { add, remove };

    bool binary = true;
    Numbering numbering;

    void append(Step step, Lits clause, std::string& bytes) const;
};

}  // namespace tutti
