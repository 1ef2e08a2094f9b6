#pragma once

#include "base/literal.hpp"
#include "base/random.hpp"

namespace tutti {

/// A literal's share of a clause's hash.
constexpr std::uint64_t hash_of(Lit lit) { return scramble(lit.index() + 0x9e3779b97f4a7c15); }

/// A hash that ignores the order of the literals.
inline std::uint64_t hash_of(Lits clause) {
    std::uint64_t hash = 0;
    for (const Lit lit : clause) hash += hash_of(lit);
    return hash;
}

}  // namespace tutti
