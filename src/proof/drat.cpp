#include "proof/drat.hpp"

#include <array>
#include <charconv>

#include "base/varint.hpp"

namespace tutti {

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
