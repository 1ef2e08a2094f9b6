#include "portfolio/bequest.hpp"

namespace tutti {

/// The proof has lost the last steps of a worker that has retired, and the clauses that it shared.
Bequest collect_bequest(const Workers& workers, ProofLog& proof) {
    Bequest bequest;
    for (std::uint32_t index = 0; index < workers.size(); ++index) {
        if (workers[index].retired()) continue;
        bequest.recollections.push_back(workers[index].worker().recollect(bequest.short_lemmas));
        for (const Lits lemma : bequest.recollections.back().lemmas) proof.add(lemma);
    }
    return bequest;
}

void wind_up(Workers& workers, ProofLog& proof) {
    for (std::uint32_t index = 0; index < workers.size(); ++index) {
        if (!workers[index].retired()) workers[index].worker().strike_out(proof);
        workers[index].worker().core().unload();
    }
    release_free_heap();
}

void deal_out(std::span<const Recollection> recollections, Workers& workers) {
    for (std::uint32_t index = 0; index < workers.size() && !recollections.empty(); ++index)
        workers[index].worker().recall(
            recollections[(workers.first_number() + index) % recollections.size()]);
}

void copy_for_heirs(std::span<const Recollection> recollections, std::uint32_t heirs,
                    ProofLog& proof) {
    if (!proof.enabled() || recollections.empty()) return;
    for (std::size_t heir = recollections.size(); heir < heirs; ++heir)
        for (const Lits lemma : recollections[heir % recollections.size()].lemmas) proof.add(lemma);
    for (std::size_t unclaimed = heirs; unclaimed < recollections.size(); ++unclaimed)
        for (const Lits lemma : recollections[unclaimed].lemmas)
            proof.remove(lemma, Custody::worker);
}

}  // namespace tutti
