#include "cluster/escrow.hpp"

#include <utility>

namespace tutti {

ProofChunk Escrow::settle(Lemmas exported, const Lemmas& delivered, std::uint64_t taken,
                          std::uint32_t oldest_generation) {
    release(std::exchange(originals_, std::move(exported)));
    for (; released_ < taken && !copies_.empty(); ++released_, copies_.pop_front())
        release(copies_.front());

    copies_.push_back(delivered);
    delivered.for_each([this](Lits lemma, Lbd /*lbd*/) {
        if (lemma.size() > 2) log_.add(lemma);  // a shorter original is never deleted
    });
    log_.enter_generation(oldest_generation);
    return log_.take_chunk();
}

void Escrow::release(const Lemmas& lemmas) {
    lemmas.for_each([this](Lits lemma, Lbd /*lbd*/) {
        if (lemma.size() > 2) log_.hand_over(lemma);
    });
}

}  // namespace tutti
