#include "portfolio/peer_seat.hpp"

#include <utility>

namespace tutti {

void PeerSeat::begin_turn() {
    constexpr std::size_t most_literals = 400'000;  // in each list
    release(taken_);
    link_.drain([&](Lits lemma, Lbd lbd) {
        const bool replaces = lbd == replacement_lbd && replacements_.literals() < most_literals;
        (lemma.size() <= 2 ? short_lemmas : replaces ? replacements_ : newer_).add(lemma);
    });
    if (newer_.literals() >= most_literals) {
        release(older_);
        std::swap(older_, newer_);
    }
    for (Glimpse& glimpse : mail_.glimpses.take(link_.heard_from(mail_.worker)))
        glimpse_ = std::move(glimpse);
}

void PeerSeat::release(ClauseList& lemmas) {
    for (const Lits lemma : lemmas) link_.proof().remove_permanent(lemma, Custody::shared);
    lemmas.clear();
}

ClauseList PeerSeat::take_lemmas() {
    for (ClauseList* list : {&replacements_, &newer_, &older_})
        taken_.append(std::exchange(*list, {}));
    ClauseList all = std::exchange(short_lemmas, {});
    all.append(taken_);
    return all;
}

void PeerSeat::share(Lits permanent) {
    if (!link_.wants(permanent.size(), size32(permanent))) return;
    link_.put(permanent, size32(permanent));
    // The batch is sealed even if the job is dropped, so the steps may not wait for its end.
    link_.proof().append_steps(desk_.proof);
    if (permanent.size() <= 2) return;
    link_.proof().add(permanent);
    link_.proof().remove_permanent(permanent, Custody::shared);
}

}  // namespace tutti
