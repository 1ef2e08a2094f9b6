#pragma once

#include <span>

#include "portfolio/workers.hpp"

// How the workers' lemmas pass from one portfolio to the next, and stay in the proof meanwhile.
// There each stored lemma has one copy, which no worker holds. All of this is for between runs.
namespace tutti {

/// What the workers know.
struct Bequest {
    std::vector<Recollection> recollections;
    ClauseList short_lemmas;  ///< their units and binary clauses, which stay in the proof anyway
};

/// Gives the lemmas of the recollections their copies in `proof`.
Bequest collect_bequest(const Workers& workers, ProofLog& proof);
/// Takes the workers' own clauses out of the proof and frees them. They are then of no more use.
void wind_up(Workers& workers, ProofLog& proof);

/// Gives worker n of the cluster recollection n, and goes round again if those are too few.
void deal_out(std::span<const Recollection> recollections, Workers& workers);
/// Makes that one copy in the proof for each of so many workers, and none if none takes it.
void copy_for_heirs(std::span<const Recollection> recollections, std::uint32_t heirs,
                    ProofLog& proof);

}  // namespace tutti
