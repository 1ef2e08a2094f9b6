#include "base/spelling.hpp"

#include <algorithm>
#include <numeric>

#include "base/text.hpp"

namespace tutti {
namespace {

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, replaced});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::string hint_for(std::string_view word, const std::vector<std::string>& known) {
    constexpr std::size_t longest = 64;
    const std::string typed = lower_case(word.substr(0, longest));
    const std::size_t letters = typed.size() - std::min(typed.find_first_not_of('-'), typed.size());
    const std::string* nearest = nullptr;
    std::size_t least = SIZE_MAX;
    for (const std::string& candidate : known) {
        // However much is missing from a name that was cut short, that is one slip.
        const bool cut = letters >= 3 && candidate.starts_with(typed);
        const std::size_t distance =
            std::min<std::size_t>(edit_distance(typed, candidate), cut ? 1 : SIZE_MAX);
        if (distance >= least || distance > (letters + 1) / 3) continue;
        least = distance;
        nearest = &candidate;
    }
    return nearest == nullptr ? "" : "; did you mean " + quote(*nearest) + '?';
}

}  // namespace tutti
