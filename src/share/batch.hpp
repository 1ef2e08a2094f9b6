#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "base/literal.hpp"

namespace tutti {

/// What a worker tells its peers besides clauses.
struct News {
    std::uint32_t generation = 0;  ///< the newest that it has published or heard of
    bool over = false;             ///< it has answered, or done what the run was for

    void add(const News& other) {
        generation = std::max(generation, other.generation);
        over = over || other.over;
    }
};

/// Lemmas in permanent variables, each with its LBD.
class Lemmas {
public:
    /// The words that a lemma takes besides its literals.
    static constexpr std::size_t overhead = 2;

    void add(Lits lits, Lbd lbd) {
        words.push_back(Lit::from_index(size32(lits)));
        words.push_back(Lit::from_index(lbd));
        words.insert(words.end(), lits.begin(), lits.end());
    }

    void append(const Lemmas& more) {
        words.insert(words.end(), more.words.begin(), more.words.end());
    }

    /// Calls `visit(lits, lbd)` for each lemma.
    template <typename Visit>
    void for_each(const Visit& visit) const {
        for (Lits rest(words); !rest.empty(); rest = rest.subspan(overhead + rest[0].index()))
            visit(rest.subspan(overhead, rest[0].index()), rest[1].index());
    }

    std::vector<Lit> words;
};

/// Messages between the first machine of a cluster and the others. They are never lost.
using Letters = std::vector<std::string>;

/// What a worker exported in one period.
struct Batch {
    Lemmas lemmas;
    std::uint32_t shorts = 0;  ///< the length of its short log by then
    News news;
    Letters letters{};  ///< only in a gateway's deliveries
};

}  // namespace tutti
