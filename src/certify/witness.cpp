#include "certify/witness.hpp"

#include <algorithm>

#include "base/packed_clauses.hpp"

namespace tutti::certify {

std::optional<Witness> Witness::read(std::span<const int> words, VariableNames& names) {
    const auto lit_for = [&](int word) { return names.intern(variable_of(word), word < 0); };
    Witness witness;
    std::vector<std::pair<Var, Lit>>& images = witness.images_;
    const auto map = [&](Lit lit, Lit image) {
        images.emplace_back(lit.var(), image ^ lit.negative());
    };
    auto word = std::find(words.begin() + 1, words.end(), words[0]);
    std::for_each(words.begin(), word, [&](int each) { map(lit_for(each), truth); });
    if (word != words.end() && (words.end() - ++word) % 2 != 0) return std::nullopt;
    for (; word != words.end(); word += 2) {
        const Lit lit = lit_for(word[0]);
        map(lit, lit_for(word[1]));
        if (lit.var() != images[0].first) continue;
        images[0] = images.back();
        images.pop_back();
    }
    std::ranges::sort(images);
    if (std::ranges::adjacent_find(images, {}, &std::pair<Var, Lit>::first) != images.end())
        return std::nullopt;
    return witness;
}

Lit Witness::image_of(Lit lit) const {
    const auto entry =
        std::ranges::lower_bound(images_, lit.var(), {}, &std::pair<Var, Lit>::first);
    return entry != images_.end() && entry->first == lit.var() ? entry->second ^ lit.negative()
                                                               : lit;
}

}  // namespace tutti::certify
