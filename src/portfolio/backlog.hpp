#pragma once

#include <array>
#include <utility>

#include "search/core.hpp"
#include "share/batch.hpp"

namespace tutti {

/// The best of what the first worker has learnt alone, until its peers next join a call. Of a long
/// stream of easy calls it keeps the newest lemmas.
class Backlog {
public:
    /// Takes a new lemma of that worker if it is good. A long one gets a second copy in the proof,
    /// which is never deleted, since the worker may drop its own before the peers have theirs.
    void offer(Core& core, Lits lemma, Lbd lbd) {
        if (lbd == replacement_lbd) lbd = size32(lemma);
        if (lemma.size() > longest || (lemma.size() > 2 && lbd > highest_lbd)) return;
        if (lemma.size() > 2) core.proof.add(lemma);
        if (newer_.words.size() > most_words) older_ = std::exchange(newer_, {});
        std::array<Lit, longest> permanent{};
        for (std::size_t i = 0; i < lemma.size(); ++i)
            permanent[i] = core.generation->map.permanent(lemma[i]);
        newer_.add(Lits(permanent).first(lemma.size()), lbd);
    }

    /// Calls `visit(permanent, lbd)` for each lemma. Any number of threads may do so at once.
    template <typename Visit>
    void for_each(const Visit& visit) const {
        older_.for_each(visit);
        newer_.for_each(visit);
    }

private:
    static constexpr std::size_t longest = 30;
    static constexpr Lbd highest_lbd = 4;
    static constexpr std::size_t most_words = 100'000;

    Lemmas older_;
    Lemmas newer_;
};

}  // namespace tutti
