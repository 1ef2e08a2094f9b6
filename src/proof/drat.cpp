#include "proof/drat.hpp"

#include <array>
#include <charconv>
#include <mutex>

#include "base/fresh_numbers.hpp"
#include "base/varint.hpp"

namespace tutti {

/// Found on first use, since each call of a solver has a numbering and few write such a proof.
struct Numbering::Gaps {
    std::once_flag found;
    FreshNumbers numbers{{}, 0, 0};
};

Numbering::Numbering(std::span<const std::uint32_t> numbers, std::uint32_t its_largest)
    : user_numbers(numbers), largest(its_largest) {
    if (!FreshNumbers::fit_above(largest, max_variables)) gaps_ = std::make_shared<Gaps>();
}

std::uint32_t Numbering::added(std::uint32_t index) const {
    if (!gaps_) return largest + 1 + index;
    std::call_once(gaps_->found, [this] {
        gaps_->numbers = {user_numbers, largest, max_variables};
    });
    return gaps_->numbers[index];
}

void DratFormat::append(Step step, Lits clause, std::string& bytes) const {
    if (binary) {
        bytes += step == Step::add ? 'a' : 'd';
        for (const Lit lit : clause)
            write_varint(2 * numbering(lit.var()) + (lit.negative() ? 1 : 0),
                         std::back_inserter(bytes));
        bytes += '\0';
        return;
    }
    if (step == Step::remove) bytes += "d ";
    for (const Lit lit : clause) {
        if (lit.negative()) bytes += '-';
        std::array<char, 10> digits{};
        bytes.append(digits.data(),
                     std::to_chars(digits.begin(), digits.end(), numbering(lit.var())).ptr);
        bytes += ' ';
    }
    bytes += "0\n";
}

}  // namespace tutti
