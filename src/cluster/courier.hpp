#pragma once

#include <functional>
#include <optional>

#include "cluster/escrow.hpp"
#include "cluster/merge.hpp"
#include "cluster/messages.hpp"
#include "cluster/network.hpp"
#include "portfolio/remote.hpp"

namespace tutti {

/// Takes one rank through the epochs of a search, on a thread beside its workers.
///
/// In each epoch the ranks merge their **offers** up the tree, and the root's **verdict** comes
/// down with the best lemmas, any new generation, and whether the search is over. The next epoch is
/// cut only after that, so what is in an epoch never depends on how long the last one travelled.
class Courier {
public:
    struct Outcome {
        std::optional<message::Claim> claim;  ///< the winner's, on the root
        /// The one that the claim names.
        std::shared_ptr<const Generation> generation;
        message::Traffic traffic;
    };

    /// `proof` is null if none is written. `pool` builds the generations that arrive.
    Courier(Network& network, const Remote::Search& search, ProofPart* proof, TaskPool& pool);

    /// Calls `work`, and returns when both that and the last epoch are over. On the courier's
    /// thread, `prologue` comes before the first. The workers' counters are then as of the winner's
    /// period.
    Outcome run_beside(const std::function<void()>& work, const std::function<void()>& prologue);

private:
    void shut();
    bool exchange(std::uint64_t epoch);
    message::Offer own_offer(std::uint64_t epoch, const Gateway::Harvest& harvest);
    [[nodiscard]] message::Claim claim_of(Finish finish) const;
    Lemmas merge_subtree(message::Offer& offer, const Lemmas& own);
    message::Verdict decide(message::Offer& offer, const Gateway::Harvest& harvest);
    message::Verdict ask_parent(const message::Offer& offer);
    void conclude(const message::Verdict& verdict);

    Network& network_;
    const RankTree tree_;
    Portfolio& portfolio_;
    Run& run_;
    Gateway& gateway_;
    ProofPart* proof_;
    TaskPool& pool_;
    LemmaMerger merger_;
    Escrow escrow_;
    std::uint32_t generation_;  // the newest that has been broadcast
    std::optional<message::Finish> winner_;
    Outcome outcome_;
};

}  // namespace tutti
