#include "formula/cnf.hpp"

namespace tutti {
namespace {

bool has_repeated_variable(const std::vector<Lit>& clause) {
    for (std::size_t i = 1; i < clause.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
            if (clause[i].var() == clause[j].var()) return true;
    return false;
}

}  // namespace

bool normalize(std::vector<Lit>& clause) {
    constexpr std::size_t short_clause = 16;
    if (clause.size() <= short_clause && !has_repeated_variable(clause)) return true;
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    return std::adjacent_find(clause.begin(), clause.end(), [](Lit a, Lit b) { return a == ~b; }) ==
           clause.end();
}

}  // namespace tutti
