#include "formula/query.hpp"

#include "formula/cnf.hpp"

namespace tutti {

ClauseList refutation_of(const Query& query) {
    ClauseList lemmas;
    const auto refute = [&](Lits further) {
        std::vector<Lit> lemma;
        for (const Lits lits : {Lits(query.assumptions), further})
            for (const Lit lit : lits) lemma.push_back(~lit);
        if (normalize(lemma)) lemmas.add(lemma);
    };
    if (!query.constraint) refute({});
    else
        for (const Lit lit : *query.constraint) refute({&lit, 1});
    return lemmas;
}

}  // namespace tutti
